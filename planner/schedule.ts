/** How a schedule changes when it is edited, claimed and released, as pure functions. */

import { createHash } from 'node:crypto';
import type { Pool } from '../common/domain/lanes.js';
import { LIMITS } from '../common/domain/limits.js';
import { isLongWait, LONGEST_WAIT_MS } from '../common/domain/reading/failure.js';
import { isInBrowser, type Fetcher } from '../common/domain/reading/fetcher.js';
import { extraMsFor, usesBrowser } from '../common/domain/reading/request.js';
import { SECOND } from '../common/domain/time/duration.js';
import type { CheckEnd, Verdict } from '../common/infra/bus/messages.js';
import { hostOf } from '../common/infra/net/web-address.js';
import { jobScheduleId, jobsRequested, type OneOffJob } from '../common/models/one-off-job.js';
import type { Schedule } from '../common/models/schedule.js';
import { isRunning, lastManualCheck, type Watch } from '../common/models/watch.js';
import { fingerprintAfter } from './fingerprints.js';
import { MANUAL_CHECK_AT, nextCheck } from './next-check.js';
import { partitionOf } from './partitions.js';

/** How long a check may wait in its queue before the crawler gives it back. */
export const START_WITHIN_MS = 15 * SECOND;
export const CLAIM_MS = START_WITHIN_MS + LIMITS.fetchMs + LIMITS.readMs + 10 * SECOND;
/** A delayed message starts a confirmation. If that message is lost, it starts this much later. */
const CONFIRMATION_GRACE_MS = 5 * SECOND;

/** Schedules with the same key share a check. */
const pageKey = (request: Schedule['request'], owner = ''): string =>
  createHash('sha256')
    .update(JSON.stringify(request) + owner)
    .digest('hex')
    .slice(0, 32);

/** The fields that follow from how the page is fetched. With an `owner`, the check is not shared. */
function fetchedBy(
  request: Schedule['request'],
  chosen: Fetcher | undefined,
  owner = '',
): Pick<Schedule, 'fetcher' | 'needsBrowser' | 'page'> {
  const fetcher = chosen === 'default' ? undefined : chosen;
  return {
    fetcher,
    needsBrowser: usesBrowser(request) || isInBrowser(fetcher),
    page: pageKey(request, owner + (fetcher ?? '')),
  };
}

export const hasManualCheck = (schedule: Schedule): boolean => schedule.look > schedule.lookServed;

/** The lanes of one pool that one chat may use. */
export interface Share {
  pool: Pool;
  chatId: number;
}

/** A share as a schedule stores it. */
export const keyOf = ({ pool, chatId }: Share): string => `${pool} ${chatId}`;

/** The share that the schedule's next check uses. */
export function shareOf(schedule: Schedule): Share {
  const plain: Pool = hasManualCheck(schedule) ? 'manual' : 'routine';
  return { pool: schedule.needsBrowser ? 'browser' : plain, chatId: schedule.chatId ?? 0 };
}

export const withShare = (schedule: Schedule): Schedule => ({
  ...schedule,
  share: schedule.chatId === null ? '' : keyOf(shareOf(schedule)),
});

const unclaimed = (schedule: Schedule): Schedule =>
  withShare({ ...schedule, claim: null, lane: null });

/**
 * Drops any claim and makes the schedule due now, unless it is paused with no manual check waiting.
 */
export function dueNow(schedule: Schedule, now: number): Schedule {
  const nextAt = hasManualCheck(schedule) ? MANUAL_CHECK_AT : schedule.running ? now : null;
  // An abandoned check may still reach the comparator and change the baseline, so its fingerprint
  // is dropped.
  return {
    ...unclaimed(schedule),
    nextAt,
    isRoutine: undefined,
    known: schedule.claim ? undefined : schedule.known,
  };
}

export function afterEdit(previous: Schedule | undefined, watch: Watch, now: number): Schedule {
  const manualCheck = lastManualCheck(watch);
  const host = hostOf(watch.request.url, watch.request.via);
  const samePage =
    previous && pageKey(previous.request) === pageKey(watch.request) ? previous : undefined;
  const schedule = withShare({
    id: watch.id,
    watchId: watch.id,
    chatId: watch.chatId,
    share: '',
    lane: previous?.lane ?? null,
    ...fetchedBy(watch.request, samePage?.fetcher),
    session: watch.request.secret && previous?.session,
    edit: watch.edit,
    revision: watch.revision,
    request: watch.request,
    selection: {
      ...watch.selection,
      landmark: previous?.revision === watch.revision ? previous.selection.landmark : undefined,
    },
    intervalMs: watch.intervalMs,
    timetable: watch.timetable ?? undefined,
    running: isRunning(watch),
    host,
    partition: partitionOf(host),
    via: watch.request.via,
    redirectHost: samePage?.redirectHost ?? null,
    restUntil: samePage?.restUntil,
    look: manualCheck,
    lookServed: watch.suspended ? manualCheck : (previous?.lookServed ?? 0),
    validatorsLie: previous?.request.url === watch.request.url ? previous.validatorsLie : undefined,
    unchangedAt: previous?.revision === watch.revision ? previous.unchangedAt : undefined,
    order: previous?.order ?? 0,
    claim: previous?.claim ?? null,
    nextAt: previous?.nextAt ?? null,
  });
  // A page that is being fetched is not fetched twice: the next check starts when that one ends.
  if (samePage?.claim) return schedule;
  const keepsItsTimes =
    schedule.timetable &&
    schedule.running &&
    !hasManualCheck(schedule) &&
    previous?.revision === watch.revision;
  if (!keepsItsTimes) return dueNow(schedule, now);
  const isSame = JSON.stringify(previous.timetable) === JSON.stringify(schedule.timetable);
  const next = nextCheck(schedule, { startedAt: now, now, failures: 0 }, []);
  return { ...unclaimed(schedule), nextAt: (isSame ? previous.nextAt : null) ?? next };
}

/**
 * The schedule of a one-off job. `look` counts the requests, and it is due only while one is
 * unanswered. `main` is the watch's own schedule.
 */
export function afterJobRequest(
  previous: Schedule | undefined,
  watch: Watch,
  jobType: OneOffJob,
  now: number,
  main?: Schedule,
): Schedule {
  const [id, requested] = [jobScheduleId(watch.id, jobType), jobsRequested(watch, jobType)];
  const schedule: Schedule = {
    ...afterEdit(undefined, watch, now),
    id,
    errand: jobType,
    page: id,
    fetcher: main?.fetcher,
    session: main?.session,
    selection: {
      ...watch.selection,
      search: (jobType === 'search' && watch.search) || undefined,
      marks: jobType === 'picture' ? watch.marks : undefined,
    },
    needsBrowser: jobType === 'picture' || usesBrowser(watch.request) || isInBrowser(main?.fetcher),
    running: false,
    edit: requested,
    look: requested,
    lookServed: previous?.lookServed ?? 0,
    order: previous?.order ?? 0,
  };
  return previous?.claim && previous.host === schedule.host
    ? withShare({
        ...schedule,
        claim: previous.claim,
        lane: previous.lane,
        nextAt: previous.nextAt,
      })
    : dueNow(schedule, now);
}

/** For a schedule whose claim, if it has one, ends without a result. */
const missedSince = (schedule: Schedule): number | undefined =>
  schedule.missedSince ?? schedule.claim?.at;

export function claimed(
  schedule: Schedule,
  checkId: string,
  now: number,
  lane: string | null = null,
): Schedule {
  return {
    ...schedule,
    lane,
    // Based on the time, so that it keeps rising even if the schedule is recreated.
    order: Math.max(schedule.order + 1, now),
    claim: {
      checkId,
      at: now,
      edit: schedule.edit,
      dueAt: (schedule.nextAt ?? 0) > now ? (schedule.nextAt ?? 0) : undefined,
    },
    known: schedule.claim ? undefined : schedule.known,
    missedSince: missedSince(schedule),
    awaitedRegion: undefined,
    isRoutine: undefined,
    nextAt: now + CLAIM_MS + extraMsFor(schedule.request),
  };
}

/** What the comparator's verdict means for the checks to come. */
function fromVerdict(
  { id, request, errand: jobType, selection, validatorsLie, fetcher }: Schedule,
  verdict: Verdict,
): Partial<Schedule> {
  return {
    ...(!jobType && fetchedBy(request, verdict.fetcher ?? fetcher, verdict.isCostly ? id : '')),
    selection: {
      ...selection,
      landmark: verdict.landmark,
      asText: selection.asText ?? verdict.isText,
    },
    validatorsLie: validatorsLie ?? verdict.validatorsLie,
  };
}

/** Notes where the check was redirected to, and any wait that now applies to the page. */
export function afterResponse(schedule: Schedule, end: CheckEnd, now: number): Schedule {
  const { contact, retryAfterMs = 0, redirectHost = null } = end;
  const restUntil = now + Math.min(retryAfterMs, LONGEST_WAIT_MS);
  if (contact === 'none') return retryAfterMs > 0 ? { ...schedule, restUntil } : schedule;
  return { ...schedule, redirectHost, restUntil: isLongWait(retryAfterMs) ? restUntil : undefined };
}

export const withSession = (schedule: Schedule, session: string | undefined): Schedule =>
  session && schedule.request.secret ? { ...schedule, session } : schedule;

/** `verdict` is missing if the crawler returned the check without running it. */
export function released(
  schedule: Schedule,
  verdict: Verdict | undefined,
  now: number,
  retryDelaysMs: number[],
): Schedule {
  const { claim } = schedule;
  const lookServed = Math.max(verdict?.lookAnswered ?? 0, schedule.lookServed);
  if (!verdict || claim?.edit !== schedule.edit)
    return dueNow(
      { ...schedule, lookServed, missedSince: verdict ? undefined : missedSince(schedule) },
      now,
    );

  const next = unclaimed({
    ...schedule,
    ...(verdict.isUnchanged ? { unchangedAt: now } : fromVerdict(schedule, verdict)),
    known: fingerprintAfter(schedule, verdict, now),
    missedSince: undefined,
    lookServed,
  });
  if (!schedule.running && !hasManualCheck(next)) return { ...next, nextAt: null };
  if (verdict.isRetry) return dueNow(next, now);
  if (verdict.secondLookMs)
    return { ...next, nextAt: now + verdict.secondLookMs + CONFIRMATION_GRACE_MS };
  const finished = { startedAt: claim.dueAt ?? claim.at, now, failures: verdict.failures };
  return {
    ...next,
    isRoutine: (verdict.failures === 0 && !schedule.timetable) || undefined,
    nextAt: Math.max(nextCheck(schedule, finished, retryDelaysMs), schedule.restUntil ?? 0),
  };
}
