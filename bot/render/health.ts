import type { State } from '../../common/models/state.js';
import type { Watch } from '../../common/models/watch.js';

export type Health = 'stopped' | 'paused' | 'failing' | 'new' | 'watching';

/** What is stored about an earlier address or selector says nothing of the present one. */
export const currentState = (watch: Watch, state?: State): State | undefined =>
  state?.revision === watch.revision ? state : undefined;

export function healthOf(watch: Watch, state?: State): Health {
  if (watch.suspended) return 'stopped';
  if (watch.status === 'paused') return 'paused';
  if (state?.trouble && (state.trouble.told || state.trouble.outageSince !== null))
    return 'failing';
  return state?.baseline ? 'watching' : 'new';
}
