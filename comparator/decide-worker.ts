/** The entry point of the thread that compares large readings. */

import type { State } from '../common/models/state.js';
import { decide } from './decide.js';

export default (task: Parameters<typeof decide>): State | undefined => decide(...task);
