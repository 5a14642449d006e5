import { isBeforeRequest, isNoResponse, isSlowDown } from '../../domain/reading/failure.js';
import type { PictureResult, Result } from '../../domain/reading/reading.js';
import { batched } from '../runtime/batcher.js';
import type { Dependencies } from '../runtime/service.js';
import type { CheckEnd, Compare, JobResult, Verdict } from './messages.js';
import { checked } from './topology.js';

/**
 * The ends of checks are batched, because one message each would be most of the broker's work for an
 * unchanged check. Even without a broker, a batch shares one write and one round of planning.
 */
const BATCH_MS = 50;
export const MAX_ENDS = 200;

/** Tells the planner that a check has ended. Resolves once that is safe with the broker. */
export type ReportEnd = (end: CheckEnd) => Promise<void>;

export const endReporter = ({ bus }: Pick<Dependencies, 'bus'>): ReportEnd =>
  batched({ gapMs: () => BATCH_MS, most: MAX_ENDS }, (ends: CheckEnd[]) =>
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
