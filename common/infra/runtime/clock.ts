import { setTimeout } from 'node:timers/promises';

export interface Clock {
  now(): number;
  /** Resolves after `ms`, or as soon as `signal` aborts. Never rejects. */
  sleep(ms: number, signal?: AbortSignal): Promise<void>;
}

/** Node fires a timer with a longer delay at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => Date.now(),
  sleep: (ms, signal) =>
    setTimeout(Math.min(Math.max(ms, 0), LONGEST_TIMER_MS), undefined, { signal }).catch(
      () => undefined,
    ),
};

/** The wait before another try after `failures` in a row: it doubles, give or take a fifth. */
export function backoffMs(failures: number, firstMs: number, longestMs: number): number {
  return Math.min(firstMs * 2 ** (failures - 1), longestMs) * (0.8 + Math.random() * 0.4);
}

/** Returns a function that gives strictly increasing timestamps, for use as sort keys. */
export function orderStamper(clock: Clock): () => number {
  let last = 0;
  return () => (last = Math.max(last + 0.001, clock.now()));
}
