import { backoffMs, systemClock } from '../runtime/clock.js';
import type { Logger } from '../runtime/logger.js';
import { messageOf } from '../runtime/operator-error.js';

/** What a server answers while it shuts down or steps down. */
const STOPPING_CODES: unknown[] = [91, 189, 11600, 11602];

const isUnreachable = (error: unknown): boolean =>
  error instanceof Error &&
  (/ServerSelection|Network|PoolCleared/.test(error.name) ||
    ('code' in error && STOPPING_CODES.includes(error.code)));

/** Repeats a step of startup while MongoDB is down, since servers and services start in any order. */
export async function retryUntilReachable<T>(log: Logger, step: () => Promise<T>): Promise<T> {
  for (let failures = 1; ; failures++) {
    try {
      return await step();
    } catch (error) {
      if (!isUnreachable(error)) throw error;
      log.warn({ reason: messageOf(error) }, 'waiting for MongoDB');
      await systemClock.sleep(backoffMs(failures, 200, 5000));
    }
  }
}
