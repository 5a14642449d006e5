import { HOUR } from '../common/domain/time/duration.js';
import { nextRun } from '../common/domain/time/timetable.js';
import type { Schedule } from '../common/models/schedule.js';

/** The `nextAt` of a manual check, which sorts before every other time. */
export const MANUAL_CHECK_AT = 0;

const SLOWEST_FACTOR = 4;
const SLOWEST_MS = 6 * HOUR;
const SHORTEST_GAP = 0.1;

/**
 * The next slot of a page. Each page has a fixed offset within the interval, taken from its hash.
 * This spreads pages evenly, while all watches of one page fall due together and share a request.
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

/**
 * When to check next. A failure is retried after each of `retryDelaysMs`, and then the interval is
 * stretched.
 */
export function nextCheck(
  { page, intervalMs, timetable }: Pick<Schedule, 'page' | 'intervalMs' | 'timetable'>,
  { startedAt, now, failures }: Finished,
  retryDelaysMs: number[],
): number {
  const retryMs = retryDelaysMs[failures - 1];
  const run = timetable ? nextRun(timetable, startedAt) : Infinity;
  // A timetable with no further runs falls back on the interval, so a watch never stops by itself.
  if (run < Infinity) return Math.min(run, now + (retryMs ?? Infinity));

  if (failures === 0) return nextSlot(page, intervalMs, startedAt);
  if (retryMs !== undefined) return now + Math.min(retryMs, intervalMs);

  const fits = Math.max(1, Math.floor(SLOWEST_MS / intervalMs));
  const factor = Math.min(failures - retryDelaysMs.length, SLOWEST_FACTOR, fits);
  return nextSlot(page, intervalMs * factor, now);
}
