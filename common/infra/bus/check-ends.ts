import { batched } from '../runtime/batcher.js';
import type { Dependencies } from '../runtime/service.js';
import type { CheckEnd } from './messages.js';
import { checked } from './topology.js';

/** A message costs the broker and the planner more than all else that an unchanged check does there. */
const BATCH_MS = 50;

/** Tells the planner that a check has ended. Resolves once that is safe with the broker. */
export type ReportEnd = (end: CheckEnd) => Promise<void>;

export const endReporter = ({ bus, settings }: Pick<Dependencies, 'bus' | 'settings'>): ReportEnd =>
  batched(
    () => (settings.AMQP_URL ? BATCH_MS : 0),
    (ends: CheckEnd[]) => bus.publish(checked, { ends }),
  );
