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

/** A lasting failure has outlived every retry, and never fewer than two. */
export const lastingAfter = (retryDelaysMs: number[]): number =>
  Math.max(retryDelaysMs.length, 2) + 1;

/** `look` is the look that this check is to answer, if any. */
export function afterFailure(
  previous: Trouble | null,
  failure: Failure,
  look: number | null,
  { now, lastingAfter, outageSince }: Circumstances,
): { trouble: Trouble; news: News[] } {
  const before = previous ?? { since: now, count: 0, told: false, outageSince: null };
  const trouble = { ...before, failure, count: before.count + 1 };
  const isLasting = trouble.count >= lastingAfter;

  if (look !== null) {
    // Being asked to slow down for a moment is our business, even while a person waits.
    const isBrief = isSlowDown(failure) && (failure.retryAfterMs ?? 0) <= SHORT_REST_MS;
    if (isBrief && !isLasting) return { trouble, news: [] };
    const answer: News = { type: 'answer', look, answer: { type: 'failure', failure } };
    return { trouble: { ...trouble, told: true }, news: [answer] };
  }

  if (trouble.told || !isLasting) return { trouble, news: [] };
  if (outageSince !== null && isSilence(failure)) {
    const isNew = trouble.outageSince !== outageSince;
    const news: News[] = isNew ? [{ type: 'outage', since: outageSince, over: false }] : [];
    return { trouble: { ...trouble, outageSince }, news };
  }
  return { trouble: { ...trouble, told: true }, news: [{ type: 'failing', failure }] };
}

/** A recovery is told only to those who were told of the failure. */
export function afterRecovery(trouble: Trouble | null, now: number): News[] {
  if (trouble?.told) return [{ type: 'back', downMs: now - trouble.since }];
  const since = trouble?.outageSince ?? null;
  return since === null ? [] : [{ type: 'outage', since, over: true }];
}
