import { failed, isSlowDown } from '../../common/domain/reading/failure.js';
import type { Fetched, FetchedFrames, Outcome } from '../read/page.js';
import { fetchFollowUp, mostFollowUps, refusalIn, type FollowUps } from './follow-ups.js';
import type { Redirect } from './unpack.js';

const FRAMES_PER_SELECTION = 8;
/** For all the selections that share a page. */
const FRAMES_PER_PAGE = 3 * FRAMES_PER_SELECTION;

/**
 * Reads a page, fetches the frames that its selections ask for, and reads it again, until they ask
 * for no more. `loaded` are the frames that the browser has loaded.
 */
export async function readWithFrames(
  followUps: FollowUps,
  read: (frames: FetchedFrames) => Promise<Outcome[] | Redirect>,
  loaded?: FetchedFrames['fetched'],
): Promise<Outcome[] | Redirect> {
  const limit = Math.min(FRAMES_PER_SELECTION, mostFollowUps(followUps));
  const fetched = new Map(loaded);
  let requests = 0;

  const fetchFrame = async (address: string): Promise<Fetched> =>
    ++requests > FRAMES_PER_PAGE ? failed('too-large') : fetchFollowUp(followUps, address);

  for (;;) {
    const outcomes = await read({ limit, fetched });
    if ('redirectTo' in outcomes) return outcomes;
    // No more requests may follow a refusal, so no part can be completed.
    const refusal = refusalIn(outcomes);
    if (refusal) return outcomes.map(() => ({ result: refusal }));

    const missing = outcomes
      .flatMap(({ frames = [] }) => frames)
      .filter((one) => !fetched.has(one));
    if (missing.length === 0) return outcomes;
    for (const address of new Set(missing)) {
      const frame = await fetchFrame(address);
      if (frame.type === 'failure' && isSlowDown(frame.failure))
        return outcomes.map(() => ({ result: frame }));
      fetched.set(address, frame);
    }
  }
}
