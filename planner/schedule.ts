import { createHash } from 'node:crypto';
import type { Verdict } from '../common/bus/messages.js';
import { LIMITS } from '../common/limits.js';
import { pictureScheduleId, type Schedule } from '../common/models/schedule.js';
import { isRunning, lastLook, type Watch } from '../common/models/watch.js';
import { hostOf } from '../common/net/web-address.js';
import { SECOND } from '../common/time/duration.js';
import { ASKED, nextCheck } from './next-check.js';

/** The life of a schedule, as pure functions: edited, claimed, released. */

/** How long a check may wait in its queue before the crawler gives it back. */
export const START_WITHIN_MS = 15 * SECOND;
export const CLAIM_MS = START_WITHIN_MS + LIMITS.fetchMs + LIMITS.readMs + 10 * SECOND;

export const isAsked = (schedule: Schedule): boolean => schedule.look > schedule.lookServed;

/** Due at once, if it is to be checked at all. */
export function dueNow(schedule: Schedule, now: number): Schedule {
  const nextAt = isAsked(schedule) ? ASKED : schedule.running ? now : null;
  return { ...schedule, claim: null, nextAt };
}

export function afterEdit(previous: Schedule | undefined, watch: Watch, now: number): Schedule {
  const look = lastLook(watch);
  const schedule: Schedule = {
    id: watch.id,
    watchId: watch.id,
    needsBrowser: watch.request.browser === true,
    edit: watch.edit,
    revision: watch.revision,
    request: watch.request,
    selection: watch.selection,
    intervalMs: watch.intervalMs,
    running: isRunning(watch),
    host: hostOf(watch.request.url),
    page: createHash('sha256').update(JSON.stringify(watch.request)).digest('hex').slice(0, 32),
    look,
    lookServed: watch.suspended ? look : (previous?.lookServed ?? 0),
    order: previous?.order ?? 0,
    claim: previous?.claim ?? null,
    nextAt: previous?.nextAt ?? null,
  };
  // A page that is being fetched is not fetched twice: the next check starts when that one ends.
  const inFlight = previous?.claim && previous.page === schedule.page;
  return inFlight ? schedule : dueNow(schedule, now);
}

/** Its looks are the pictures that were asked for, and it has no other reason to run. */
export function afterPictureRequest(
  previous: Schedule | undefined,
  watch: Watch,
  now: number,
): Schedule {
  const id = pictureScheduleId(watch.id);
  const schedule: Schedule = {
    ...afterEdit(undefined, watch, now),
    id,
    page: id,
    needsBrowser: true,
    running: false,
    edit: watch.pictures,
    look: watch.pictures,
    lookServed: previous?.lookServed ?? 0,
  };
  return previous?.claim
    ? { ...schedule, claim: previous.claim, nextAt: previous.nextAt }
    : dueNow(schedule, now);
}

export const isPicture = ({ id, watchId }: Schedule): boolean => id !== watchId;

export function claimed(schedule: Schedule, checkId: string, now: number): Schedule {
  return {
    ...schedule,
    // Based on the time, so that it keeps rising even if the schedule has to be made anew.
    order: Math.max(schedule.order + 1, now),
    claim: { checkId, at: now, edit: schedule.edit },
    nextAt: now + CLAIM_MS,
  };
}

/** `verdict` is missing when the check was given back undone. */
export function released(
  schedule: Schedule,
  verdict: Verdict | undefined,
  now: number,
  retryDelaysMs: number[],
): Schedule {
  const { claim } = schedule;
  const lookServed = Math.max(verdict?.lookAnswered ?? 0, schedule.lookServed);
  const next = { ...schedule, claim: null, lookServed };
  if (!verdict || claim?.edit !== schedule.edit) return dueNow(next, now);

  const finished = { startedAt: claim.at, now, failures: verdict.failures };
  const goesOn = schedule.running || isAsked(next);
  return { ...next, nextAt: goesOn ? nextCheck(schedule, finished, retryDelaysMs) : null };
}
