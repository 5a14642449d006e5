import { HOUR } from '../common/domain/time/duration.js';
import { nextRun } from '../common/domain/time/timetable.js';
import type { Schedule } from '../common/models/schedule.js';

/** The `nextAt` of a watch that a person is waiting for: it sorts before everything else. */
export const ASKED = 0;

const SLOWEST_FACTOR = 4;
const SLOWEST_MS = 6 * HOUR;
const SHORTEST_GAP = 0.1;

/**
 * Every page has its own fixed offset within the interval. That is the jitter: it spreads pages
 * evenly, and yet makes all watches of one page fall due together, so that one request serves them.
 */
export function nextSlot(page: string, intervalMs: number, after: number): number {
  const offset = parseInt(page.slice(0, 12), 16) % intervalMs;
  const earliest = after + intervalMs * SHORTEST_GAP;
  return (Math.floor((earliest - offset) / intervalMs) + 1) * intervalMs + offset;
}

interface Finished {
  startedAt: number;
  now: number;
  /** Failed checks in a row, this one included. */
  failures: number;
}

/** A failure is first retried by `retryDelaysMs`. If it lasts, the watch slows down. */
export function nextCheck(
  { page, intervalMs, timetable }: Pick<Schedule, 'page' | 'intervalMs' | 'timetable'>,
  { startedAt, now, failures }: Finished,
  retryDelaysMs: number[],
): number {
  const retryMs = retryDelaysMs[failures - 1];
  const run = timetable ? nextRun(timetable, startedAt) : Infinity;
  // A timetable that has run out falls back on the interval: a watch never stops by itself.
  if (run < Infinity) return Math.min(run, now + (retryMs ?? Infinity));

  if (failures === 0) return nextSlot(page, intervalMs, startedAt);
  if (retryMs !== undefined) return now + Math.min(retryMs, intervalMs);

  const fits = Math.max(1, Math.floor(SLOWEST_MS / intervalMs));
  const factor = Math.min(failures - retryDelaysMs.length, SLOWEST_FACTOR, fits);
  return nextSlot(page, intervalMs * factor, now);
}
