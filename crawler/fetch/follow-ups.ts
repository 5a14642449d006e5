/**
 * Paces the requests that a check makes after its first: for frames and for next pages. They are
 * made one at a time, because a check holds one slot at its host.
 */

import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '../../common/domain/limits.js';
import { failed, isSlowDown, type Failed } from '../../common/domain/reading/failure.js';
import type { Fetched, Outcome } from '../read/page.js';
import { fetchPage, type Cookies, type FetchOptions } from './fetch-page.js';

/** What the follow-up requests of one check share. Each request updates it. */
export interface FollowUps extends Omit<
  FetchOptions,
  'validators' | 'timeoutMs' | 'cookies' | 'post'
> {
  /** The pause before each request. */
  delayMs: number;
  /** What is left of the check's time. */
  leftMs: number;
  /** The size of the bodies so far. */
  bytes?: number;
  /** The cookies that the site has set. A frame or a next page often needs its session. */
  cookies?: Cookies;
}

/** The failure by which the site asks us to slow down, if there is one. */
export function refusalIn(outcomes: Outcome[]): Failed | undefined {
  for (const { result } of outcomes)
    if (result !== 'unchanged' && result.type === 'failure' && isSlowDown(result.failure))
      return result;
  return undefined;
}

/**
 * The pauses may take half of the check's time. This does not depend on how fast the site answers,
 * or a frame or a page would come and go between checks.
 */
export const mostFollowUps = ({ delayMs }: FollowUps): number =>
  Math.floor(LIMITS.fetchMs / 2 / delayMs);

/** Makes a request after the pause, within what is left of the check's time and size. */
export async function paced(
  followUps: FollowUps,
  request: (timeoutMs: number) => Promise<Fetched>,
): Promise<Fetched> {
  const { delayMs, leftMs, signal, bytes = 0 } = followUps;
  if (bytes > LIMITS.bodyBytes) return failed('too-large');
  if (leftMs <= delayMs) return failed('timeout');
  const until = performance.now() + leftMs;
  // If the check is abandoned meanwhile, the request ends before it is sent.
  await sleep(delayMs, undefined, { signal }).catch(() => undefined);
  const fetched = await request(leftMs - delayMs);
  followUps.leftMs = until - performance.now();
  followUps.bytes = bytes + (fetched.type === 'page' ? fetched.page.body.length : 0);
  return followUps.bytes > LIMITS.bodyBytes ? failed('too-large') : fetched;
}

export const fetchFollowUp = (followUps: FollowUps, address: string): Promise<Fetched> =>
  paced(followUps, async (timeoutMs) =>
    fetchPage(
      address,
      { ...followUps, cookies: await followUps.cookies?.(), timeoutMs },
      (cookies) => (followUps.cookies = cookies),
    ),
  );
