import { HOUR, MINUTE } from '../../common/domain/time/duration.js';
import type { Schedule } from '../../common/models/schedule.js';
import type { State } from '../../common/models/state.js';
import type { Watch } from '../../common/models/watch.js';

export type Health = 'stopped' | 'paused' | 'failing' | 'new' | 'watching';

/** Discards a state that belongs to an earlier address or selector. */
export const currentState = (watch: Watch, state?: State): State | undefined =>
  state?.revision === watch.revision ? state : undefined;

export function healthOf(watch: Watch, state?: State): Health {
  if (watch.suspended) return 'stopped';
  if (watch.status === 'paused') return 'paused';
  if (state?.trouble && (state.trouble.told || state.trouble.outageSince !== null))
    return 'failing';
  return state?.baseline ? 'watching' : 'new';
}

/** A check is overdue once it is late by its interval, and at least by this much. */
export const OVERDUE_MS = 30 * MINUTE;

/** How late the watch's next check is, if that is far later than it should be. */
export function overdueMs(
  { nextAt, missedSince, intervalMs, running }: Schedule,
  now: number,
): number | undefined {
  const dueAt = missedSince ?? nextAt;
  const lateMs = running && dueAt ? now - dueAt : 0;
  return lateMs > Math.min(Math.max(intervalMs, OVERDUE_MS), 3 * HOUR) ? lateMs : undefined;
}
