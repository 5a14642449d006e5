import { isNoResponse, isSlowDown, type Failure } from '../../common/domain/reading/failure.js';
import { SECOND } from '../../common/domain/time/duration.js';
import type { Store } from '../../common/infra/store/store.js';
import type { News } from '../../common/models/alert.js';
import type { FailureStreak } from '../../common/models/state.js';

export interface FailureContext {
  now: number;
  /** The number of failed checks in a row that makes a failure a lasting one. */
  lastingAfter: number;
  /** When our own network went down, if it seems to be down. */
  outageSince: number | null;
}

const BRIEF_RETRY_AFTER_MS = 20 * SECOND;
const SILENT_RETRIES = 2;

/** A lasting failure has outlived every retry, and never fewer than two. */
export const lastingAfter = (retryDelaysMs: number[]): number =>
  Math.max(retryDelaysMs.length, SILENT_RETRIES) + 1;

/** The end of the outage of our own network that a trouble was put down to, if it was. */
export function outageOver(streak: FailureStreak | null): News[] {
  const since = streak?.outageSince ?? null;
  return since === null ? [] : [{ type: 'outage', since, over: true }];
}

/** Being asked to slow down for a moment is our business, even while a person waits. */
const isBriefSlowDown = ({ failure, count }: FailureStreak): boolean =>
  failure.code === 'http-status' &&
  isSlowDown(failure) &&
  (failure.retryAfterMs ?? 0) <= BRIEF_RETRY_AFTER_MS &&
  count <= SILENT_RETRIES;

/**
 * `look` is the look that this check is to answer, if any. With `maySeek`, the next check may find
 * a missing element again, and the answer waits for that.
 */
export function afterFailure(
  previous: FailureStreak | null,
  failure: Failure,
  manualCheck: number | null,
  maySeek: boolean,
  { now, lastingAfter, outageSince }: FailureContext,
): { trouble: FailureStreak; news: News[] } {
  const before = previous ?? { since: now, count: 0, told: false, outageSince: null };
  const streak = { ...before, failure, count: before.count + 1 };

  if (manualCheck !== null) {
    if (isBriefSlowDown(streak) || (maySeek && streak.count === 1))
      return { trouble: streak, news: [] };
    const answer: News = {
      type: 'answer',
      look: manualCheck,
      answer: { type: 'failure', failure },
    };
    return { trouble: { ...streak, told: true }, news: [answer] };
  }

  if (streak.told || streak.count < lastingAfter) return { trouble: streak, news: [] };
  if (outageSince !== null && isNoResponse(failure)) {
    const isNew = streak.outageSince !== outageSince;
    const news: News[] = isNew ? [{ type: 'outage', since: outageSince, over: false }] : [];
    return { trouble: { ...streak, outageSince }, news };
  }
  return {
    trouble: { ...streak, told: true, outageSince: null },
    news: [...outageOver(streak), { type: 'failing', failure }],
  };
}

/** This many hosts falling silent, with none answering, is taken for a fault at our end. */
const SILENT_HOSTS = 3;

/**
 * When our own network went down, or null if it seems to be up. The last answer from any host
 * dates the outage, and so gives every comparator the same name for it.
 */
export async function outageSince(
  store: Store,
  failingSince: number,
  now: number,
): Promise<number | null> {
  const [last] = await store.hosts.find({
    where: { answeredAt: { gte: 0 } },
    orderBy: 'answeredAt',
    descending: true,
    limit: 1,
  });
  const since = last?.answeredAt ?? 0;
  // Answers that were on their way may still arrive after the first failure, but not long after.
  if (since > (failingSince + now) / 2) return null;
  // Hosts that were dead well before say nothing about our network.
  const where = {
    silentSince: { gte: Math.max(Math.min(since, failingSince) - (now - failingSince) / 2, 1) },
  };
  const silent = await store.hosts.find({ where, limit: SILENT_HOSTS });
  return silent.length >= SILENT_HOSTS ? since : null;
}
