import { isBeforeRequest, isNoResponse, isSlowDown } from '../../domain/reading/failure.js';
import type { PictureResult, Result } from '../../domain/reading/reading.js';
import { batched } from '../runtime/batcher.js';
import type { Dependencies } from '../runtime/service.js';
import type { CheckEnd, Compare, JobResult, Verdict } from './messages.js';
import { checked } from './topology.js';

/** A message costs the broker and the planner more than all else that an unchanged check does there. */
const BATCH_MS = 50;
export const MAX_ENDS = 200;

/** Tells the planner that a check has ended. Resolves once that is safe with the broker. */
export type ReportEnd = (end: CheckEnd) => Promise<void>;

export const endReporter = ({ bus, settings }: Pick<Dependencies, 'bus' | 'settings'>): ReportEnd =>
  batched({ gapMs: () => (settings.AMQP_URL ? BATCH_MS : 0), most: MAX_ENDS }, (ends: CheckEnd[]) =>
    bus.publish(checked, { ends }),
  );

export const endOf = (
  { checkId, host, redirectHost, session, result }: Compare | JobResult,
  verdicts: Verdict[],
): CheckEnd => ({ checkId, host, redirectHost, session, ...contactOf(result), verdicts });

/** What a result tells the planner about the host. */
function contactOf(
  result: Result | PictureResult | null,
): Pick<CheckEnd, 'contact' | 'retryAfterMs' | 'done'> {
  if (!result) return { contact: 'none', done: false };
  if (result.type !== 'failure') return { contact: 'answered', done: true };
  const { failure } = result;
  if (isBeforeRequest(failure))
    return { contact: 'none', retryAfterMs: failure.retryAfterMs, done: true };
  if (isSlowDown(failure))
    return { contact: 'slow-down', retryAfterMs: failure.retryAfterMs, done: true };
  return { contact: isNoResponse(failure) ? 'silent' : 'answered', done: true };
}
