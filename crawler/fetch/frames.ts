import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '../../common/domain/limits.js';
import { failed, isSlowDown } from '../../common/domain/reading/failure.js';
import type { Fetched, FetchedFrames, Outcome } from '../read/page.js';
import { fetchPage, type FetchOptions } from './fetch-page.js';
import type { Redirect } from './unpack.js';

const FRAMES_PER_SELECTION = 8;
/** For all the selections that share a check. */
const FRAMES_PER_CHECK = 3 * FRAMES_PER_SELECTION;

export interface FrameOptions extends Omit<FetchOptions, 'validators' | 'timeoutMs' | 'cookies'> {
  /** The pause before each request. */
  delayMs: number;
  /** What the page itself has left of the check's time. */
  leftMs: number;
  /** The cookies that the page has set. A frame often needs its session. */
  cookies?: () => Promise<FetchOptions['cookies']>;
  /** The frames that the browser has loaded. */
  loaded?: FetchedFrames['fetched'];
}

const asksToSlowDown = (result: Fetched | Outcome['result']): boolean =>
  result !== 'unchanged' && result.type === 'failure' && isSlowDown(result.failure);

/**
 * Reads a page, fetches the frames that its selections ask for, and reads it again, until they ask
 * for no more. Frames are fetched one at a time, because a check has one place at its host.
 */
export async function readWithFrames(
  { delayMs, leftMs, cookies, loaded, ...options }: FrameOptions,
  read: (frames: FetchedFrames) => Promise<Outcome[] | Redirect>,
): Promise<Outcome[] | Redirect> {
  // The pauses may take half of the check's time. The limit does not depend on how fast the site
  // answers, or a frame would come and go between checks.
  const limit = Math.min(FRAMES_PER_SELECTION, Math.floor(LIMITS.fetchMs / 2 / delayMs));
  const fetched = new Map(loaded);
  let [requests, bytes] = [0, 0];
  let jar: FetchOptions['cookies'];

  async function fetchFrame(address: string): Promise<Fetched> {
    if (++requests > FRAMES_PER_CHECK || bytes > LIMITS.bodyBytes) return failed('too-large');
    if (leftMs <= delayMs) return failed('timeout');
    const until = performance.now() + leftMs;
    // If the check is abandoned meanwhile, the request ends before it is sent.
    await sleep(delayMs, undefined, { signal: options.signal }).catch(() => undefined);
    const frame = await fetchPage(address, {
      ...options,
      cookies: (jar ??= await cookies?.()),
      timeoutMs: leftMs - delayMs,
    });
    leftMs = until - performance.now();
    bytes += frame.type === 'page' ? frame.page.body.length : 0;
    return bytes > LIMITS.bodyBytes ? failed('too-large') : frame;
  }

  for (;;) {
    const outcomes = await read({ limit, fetched });
    if ('redirectTo' in outcomes) return outcomes;
    // The planner hears of the host from whichever part reports first, so all must tell it.
    const refused = outcomes.find(({ result }) => asksToSlowDown(result));
    if (refused) return outcomes.map(() => refused);

    const missing = outcomes
      .flatMap(({ frames = [] }) => frames)
      .filter((one) => !fetched.has(one));
    if (missing.length === 0) return outcomes;
    for (const address of new Set(missing)) {
      const frame = await fetchFrame(address);
      if (frame.type === 'failure' && asksToSlowDown(frame))
        return outcomes.map(() => ({ result: frame }));
      fetched.set(address, frame);
    }
  }
}
