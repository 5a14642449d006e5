import { DAY, MINUTE, SECOND } from '../common/domain/time/duration.js';
import type { Checked } from '../common/infra/bus/messages.js';
import type { Settings } from '../common/infra/settings/settings.js';
import type { Host } from '../common/models/host.js';
import { CLAIM_MS } from './schedule.js';

type Pace = Pick<Settings, 'HOST_DELAY' | 'HOST_CONCURRENCY'>;

const MAX_RETRY_AFTER_MS = DAY;
const LONGEST_GAP_MS = MINUTE;
/** Each good answer takes this much off the learned gap, so that the host is tried faster again. */
const GAP_DECAY = 0.02;
/** A request may end at any moment, and another planner may be the one that hears of it. */
const FULL_RETRY_MS = 500;

export const newHost = (id: string): Host => ({
  id,
  nextAt: 0,
  restUntil: 0,
  learnedGapMs: 0,
  inFlight: [],
  answeredAt: 0,
  silentSince: 0,
});

const gapMs = (host: Host, pace: Pace): number => Math.max(pace.HOST_DELAY, host.learnedGapMs);

const stillInFlight = (host: Host, now: number): Host['inFlight'] =>
  host.inFlight.filter(({ until }) => until > now);

/** The earliest time at which another request may start, unless one ends sooner. */
export function freeAt(host: Host, pace: Pace, now: number): number {
  const inFlight = stillInFlight(host, now);
  const isFull = inFlight.length >= pace.HOST_CONCURRENCY;
  const placeAt = isFull ? Math.min(...inFlight.map(({ until }) => until)) : 0;
  return Math.max(host.nextAt, host.restUntil, placeAt);
}

/** When it is worth asking again whether a busy host is free. */
export const retryAt = (host: Host, pace: Pace, now: number): number =>
  Math.max(host.nextAt, host.restUntil, Math.min(freeAt(host, pace, now), now + FULL_RETRY_MS));

export function afterStart(host: Host, checkId: string, pace: Pace, now: number): Host {
  return {
    ...host,
    nextAt: now + gapMs(host, pace),
    inFlight: [...stillInFlight(host, now), { checkId, until: now + CLAIM_MS }],
  };
}

type Ending = Pick<Checked, 'checkId' | 'contact' | 'retryAfterMs'>;

/** Undefined if there is nothing to change: a check with several parts ends several times. */
export function afterEnd(host: Host, end: Ending, pace: Pace, now: number): Host | undefined {
  const inFlight = host.inFlight.filter(({ checkId }) => checkId !== end.checkId);
  if (inFlight.length === host.inFlight.length) return undefined;
  const next = { ...host, inFlight };
  if (end.contact === 'none') return next;

  if (end.contact === 'silent') next.silentSince ||= now;
  else [next.answeredAt, next.silentSince] = [now, 0];

  if (end.contact === 'slow-down') {
    // Requests that were out together are refused together, and teach us one lesson.
    if (now >= host.restUntil) {
      next.learnedGapMs = Math.min(Math.max(gapMs(host, pace) * 1.5, SECOND), LONGEST_GAP_MS);
    }
    const waitMs = Math.min(end.retryAfterMs ?? next.learnedGapMs, MAX_RETRY_AFTER_MS);
    next.restUntil = Math.max(host.restUntil, now + waitMs);
  } else if (end.contact === 'answered') {
    next.learnedGapMs = Math.floor(host.learnedGapMs * (1 - GAP_DECAY));
  }
  // Counted from the end too: a request that was late to start must not crowd the next one.
  next.nextAt = Math.max(host.nextAt, now + gapMs(next, pace));
  return next;
}
