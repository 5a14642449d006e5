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
