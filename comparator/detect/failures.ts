/** Decides when failed checks are reported, and whether the site or our own network is at fault. */

import {
  isLongWait,
  isNoResponse,
  isRouteDown,
  isSlowDown,
  type Failure,
} from '../../common/domain/reading/failure.js';
import { SECOND } from '../../common/domain/time/duration.js';
import type { Store } from '../../common/infra/store/store.js';
import type { News } from '../../common/models/alert.js';
import type { FailureStreak } from '../../common/models/state.js';

export interface FailureContext {
  now: number;
  /** A failure is reported once this many checks in a row have failed. */
  lastingAfter: number;
  /** When our own network went down, if it seems to be down. */
  outageSince: number | null;
}

const BRIEF_RETRY_AFTER_MS = 20 * SECOND;
const SILENT_RETRIES = 2;

/** If this many hosts stop responding and none responds, our own network is assumed to be down. */
const SILENT_HOSTS = 3;

/** A failure is reported after all retries have failed, and there are always at least two. */
export const lastingAfter = (retryDelaysMs: number[]): number =>
  Math.max(retryDelaysMs.length, SILENT_RETRIES) + 1;

/**
 * Extends the failure streak, and gives any alerts. `manualCheck` is the number of the manual check
 * to answer, if any. With `mayRelocate`, the next check may find a missing element by its
 * signature, so the answer waits for that.
 */
export function afterFailure(
  previous: FailureStreak | null,
  failure: Failure,
  manualCheck: number | null,
  mayRelocate: boolean,
  context: FailureContext,
): { streak: FailureStreak; news: News[] } {
  const { now } = context;
  // The site is reached again, so its failure starts a streak of its own.
  if (previous && isRouteDown(previous.failure) && !isRouteDown(failure)) {
    const fresh = { ...previous, since: now, count: 0, told: false };
    const { streak, news } = extendStreak(fresh, failure, manualCheck, mayRelocate, context);
    return {
      streak,
      news: [
        ...news.filter(isAnswer),
        ...routeBackNews(previous, now),
        ...news.filter((one) => !isAnswer(one)),
      ],
    };
  }
  const { streak, news } = extendStreak(previous, failure, manualCheck, mayRelocate, context);
  // The user still waits to hear that the site is back, whatever happens to the route meanwhile.
  const keepsCause = previous?.told && !isRouteDown(previous.failure) && isRouteDown(failure);
  return { streak: keepsCause ? { ...streak, failure: previous.failure } : streak, news };
}

const isAnswer = ({ type }: News): boolean => type === 'answer';

function extendStreak(
  previous: FailureStreak | null,
  failure: Failure,
  manualCheck: number | null,
  mayRelocate: boolean,
  { now, lastingAfter, outageSince }: FailureContext,
): { streak: FailureStreak; news: News[] } {
  const before = previous ?? { since: now, count: 0, told: false, outageSince: null };
  const streak = { ...before, failure, count: before.count + 1 };

  if (manualCheck !== null) {
    if (isBriefSlowDown(streak) || (mayRelocate && streak.count === 1)) return { streak, news: [] };
    const answer: News = {
      type: 'answer',
      look: manualCheck,
      answer: { type: 'failure', failure },
    };
    return { streak: { ...streak, told: true }, news: [answer] };
  }

  // No retry comes during a long wait, or for a refused password, so there is none to wait for.
  const hasNoRetry = isLongWait(failure.retryAfterMs) || failure.code === 'login-refused';
  const isLasting = streak.count >= lastingAfter || hasNoRetry;
  if (streak.told || !isLasting) return { streak, news: [] };
  // Our own network may still be down, so this does not end an outage.
  if (isRouteDown(failure))
    return { streak: { ...streak, told: true }, news: [{ type: 'failing', failure }] };
  if (outageSince !== null && isNoResponse(failure)) {
    const isNew = streak.outageSince !== outageSince;
    const news: News[] = isNew ? [{ type: 'outage', since: outageSince, over: false }] : [];
    return { streak: { ...streak, outageSince }, news };
  }
  return {
    streak: { ...streak, told: true, outageSince: null },
    news: [...outageEndedNews(streak), { type: 'failing', failure }],
  };
}

/** A short 429 is retried silently, even during a manual check. */
const isBriefSlowDown = ({ failure, count }: FailureStreak): boolean =>
  failure.code === 'http-status' &&
  isSlowDown(failure) &&
  (failure.retryAfterMs ?? 0) <= BRIEF_RETRY_AFTER_MS &&
  count <= SILENT_RETRIES;

/** The news that a region or a proxy is back, if the user was told that it is down. */
export const routeBackNews = (streak: FailureStreak | null, now: number): News[] =>
  streak?.told && isRouteDown(streak.failure)
    ? [{ type: 'back', downMs: now - streak.since, route: streak.failure.detail }]
    : [];

/** The news that our network is back, if this failure streak was blamed on an outage. */
export function outageEndedNews(streak: FailureStreak | null): News[] {
  const since = streak?.outageSince ?? null;
  return since === null ? [] : [{ type: 'outage', since, over: true }];
}

/**
 * When our own network went down, or null if it seems to be up. The outage is dated by the last
 * response from any host, so every comparator gets the same time.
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
  // Responses in flight can arrive just after the first failure. One in the second half of the
  // streak shows that the network is up.
  if (since > (failingSince + now) / 2) return null;
  // Hosts that were dead well before say nothing about our network.
  const where = {
    silentSince: { gte: Math.max(Math.min(since, failingSince) - (now - failingSince) / 2, 1) },
  };
  const silent = await store.hosts.find({ where, limit: SILENT_HOSTS });
  return silent.length >= SILENT_HOSTS ? since : null;
}
