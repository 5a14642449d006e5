import type { Checked } from '../common/bus/messages.js';
import { isSilence, isSlowDown, isUntried } from '../common/check/failure.js';
import type { PictureResult, Result } from '../common/check/reading.js';

/** What a result tells the planner about the host. */
export function contactOf(
  result: Result | PictureResult | null,
): Pick<Checked, 'contact' | 'retryAfterMs' | 'done'> {
  if (!result) return { contact: 'none', done: false };
  if (result.type !== 'failure') return { contact: 'answered', done: true };
  const { failure } = result;
  if (isUntried(failure)) return { contact: 'none', done: true };
  if (isSlowDown(failure))
    return { contact: 'slow-down', retryAfterMs: failure.retryAfterMs, done: true };
  return { contact: isSilence(failure) ? 'silent' : 'answered', done: true };
}
