/** Paces the requests to each host, and slows down when a host answers 429 Too Many Requests. */

import { isLongWait } from '../common/domain/reading/failure.js';
import { MINUTE, SECOND } from '../common/domain/time/duration.js';
import type { CheckEnd } from '../common/infra/bus/messages.js';
import { viaOf } from '../common/infra/net/web-address.js';
import type { Settings } from '../common/infra/settings/settings.js';
import type { StoredHost } from '../common/models/host.js';
import { CLAIM_MS } from './schedule.js';

export interface Host extends StoredHost {
  inFlight: { checkId: string; until: number }[];
}

export type Pace = Pick<Settings, 'HOST_DELAY' | 'HOST_CONCURRENCY'>;

const LONGEST_GAP_MS = MINUTE;
/** Each normal response shrinks the learned gap by this fraction. */
const GAP_DECAY = 0.02;
/** How often to try a host whose slots are all taken. The end of a check brings that forward. */
const FULL_RETRY_MS = 500;

export const newHost = (id: string): Host => ({
  id,
  nextAt: 0,
  restUntil: 0,
  learnedGapMs: 0,
  isShared: false,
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
  const slotAt = isFull ? Math.min(...inFlight.map(({ until }) => until)) : 0;
  return Math.max(host.nextAt, host.restUntil, slotAt);
}

/** When it is worth asking again whether a busy host is free. */
export const retryAt = (host: Host, pace: Pace, now: number): number =>
  Math.max(host.nextAt, host.restUntil, Math.min(freeAt(host, pace, now), now + FULL_RETRY_MS));

export const afterTurn = (host: Host, pace: Pace, now: number): Host => ({
  ...host,
  nextAt: Math.max(host.nextAt, now + gapMs(host, pace)),
});

export const afterStart = (
  host: Host,
  checkId: string,
  pace: Pace,
  now: number,
  extraMs = 0,
): Host => ({
  ...afterTurn(host, pace, now),
  inFlight: [...stillInFlight(host, now), { checkId, until: now + CLAIM_MS + extraMs }],
});

/** When the host may next be asked, whatever its slots. A redirect to it needs no slot. */
export const nextTurnAt = (host: Host): number => Math.max(host.nextAt, host.restUntil);

type Contact = Pick<CheckEnd, 'checkId' | 'contact' | 'retryAfterMs'>;

/**
 * The host after a check has ended. Undefined for a repeat: a check with several parts reports once
 * for each.
 */
export function afterEnd(host: Host, end: Contact, pace: Pace, now: number): Host | undefined {
  const inFlight = host.inFlight.filter(({ checkId }) => checkId !== end.checkId);
  if (inFlight.length === host.inFlight.length) return undefined;
  return afterContact({ ...host, inFlight }, end, pace, now);
}

/** The host after a request to it was answered, refused or left unanswered. */
export function afterContact(host: Host, end: Contact, pace: Pace, now: number): Host {
  const next = { ...host };
  if (end.contact === 'none') return next;

  // These two show whether our own network is up, of which a region or a proxy says nothing.
  if (viaOf(host.id) === undefined) {
    if (end.contact === 'silent') next.silentSince ||= now;
    else [next.answeredAt, next.silentSince] = [now, 0];
  }

  if (end.contact === 'slow-down') {
    Object.assign(next, afterTooManyRequests(host, end.retryAfterMs, pace, now));
  } else if (end.contact === 'answered') {
    next.learnedGapMs = Math.floor(host.learnedGapMs * (1 - GAP_DECAY));
  }
  // The gap also counts from the end of a request, in case that request started late.
  return afterTurn(next, pace, now);
}

/**
 * After a 429, or a 503 with Retry-After: widens the gap between requests by half, and pauses the
 * host for as long as Retry-After says, or else for one gap. A long wait is left to the page.
 */
function afterTooManyRequests(
  host: Host,
  retryAfterMs: number | undefined,
  pace: Pace,
  now: number,
): Pick<Host, 'learnedGapMs' | 'restUntil'> {
  // Concurrent requests are often all refused, so only the first 429 of a pause widens the gap.
  const learnedGapMs =
    now >= host.restUntil
      ? Math.min(Math.max(gapMs(host, pace) * 1.5, SECOND), LONGEST_GAP_MS)
      : host.learnedGapMs;
  const waitMs = isLongWait(retryAfterMs) ? learnedGapMs : (retryAfterMs ?? learnedGapMs);
  return { learnedGapMs, restUntil: Math.max(host.restUntil, now + waitMs) };
}
