import { isSilence, isSlowDown, type Failure } from '../common/check/failure.js';
import type { News } from '../common/models/alert.js';
import type { Trouble } from '../common/models/state.js';
import { SECOND } from '../common/time/duration.js';

export interface Circumstances {
  now: number;
  /** The number of failed checks in a row that makes a failure a lasting one. */
  lastingAfter: number;
  /** When our own network went down, if it seems to be down. */
  outageSince: number | null;
}

const SHORT_REST_MS = 20 * SECOND;
const SILENT_RETRIES = 2;

/** A lasting failure has outlived every retry, and never fewer than two. */
export const lastingAfter = (retryDelaysMs: number[]): number =>
  Math.max(retryDelaysMs.length, SILENT_RETRIES) + 1;

/** The end of the outage of our own network that a trouble was put down to, if it was. */
export function outageOver(trouble: Trouble | null): News[] {
  const since = trouble?.outageSince ?? null;
  return since === null ? [] : [{ type: 'outage', since, over: true }];
}

/** Being asked to slow down for a moment is our business, even while a person waits. */
const isPassing = ({ failure, count }: Trouble): boolean =>
  failure.code === 'http-status' &&
  isSlowDown(failure) &&
  (failure.retryAfterMs ?? 0) <= SHORT_REST_MS &&
  count <= SILENT_RETRIES;

/**
 * `look` is the look that this check is to answer, if any. With `maySeek`, the next check may find
 * a missing element again, and the answer waits for that.
 */
export function afterFailure(
  previous: Trouble | null,
  failure: Failure,
  look: number | null,
  maySeek: boolean,
  { now, lastingAfter, outageSince }: Circumstances,
): { trouble: Trouble; news: News[] } {
  const before = previous ?? { since: now, count: 0, told: false, outageSince: null };
  const trouble = { ...before, failure, count: before.count + 1 };

  if (look !== null) {
    if (isPassing(trouble) || (maySeek && trouble.count === 1)) return { trouble, news: [] };
    const answer: News = { type: 'answer', look, answer: { type: 'failure', failure } };
    return { trouble: { ...trouble, told: true }, news: [answer] };
  }

  if (trouble.told || trouble.count < lastingAfter) return { trouble, news: [] };
  if (outageSince !== null && isSilence(failure)) {
    const isNew = trouble.outageSince !== outageSince;
    const news: News[] = isNew ? [{ type: 'outage', since: outageSince, over: false }] : [];
    return { trouble: { ...trouble, outageSince }, news };
  }
  return {
    trouble: { ...trouble, told: true, outageSince: null },
    news: [...outageOver(trouble), { type: 'failing', failure }],
  };
}
