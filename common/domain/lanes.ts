/** How the crawlers' lanes are shared between chats. */

/** Each pool has a queue and lanes of its own. */
export type Pool = 'routine' | 'manual' | 'browser';

/** A chat leaves one lane free for every so many that it holds. */
const HELD_PER_FREE: Record<Pool, number> = { routine: 8, manual: 8, browser: 2 };

/** The lanes that a crawler opens, so that one chat can hold `lanes` and still leave some free. */
export const withSpareLanes = (pool: Pool, lanes: number): number =>
  lanes + Math.ceil(lanes / HELD_PER_FREE[pool]);

/**
 * How many more checks a chat may start. Nobody knows how long a check will take, so lanes are kept
 * free in advance. A chat that holds none may always queue one check, so busy chats take turns.
 */
export function lanesLeft(pool: Pool, free: number, held: number): number {
  const ratio = HELD_PER_FREE[pool];
  return Math.max(Math.floor((ratio * free - held) / (ratio + 1)), held === 0 ? 1 : 0);
}
