import { constants, getPriority, setPriority } from 'node:os';

/**
 * Called in a worker thread, so that the main thread can answer chats promptly. Only Linux gives each
 * thread a priority of its own. Piscina's `niceIncrement` takes a resulting priority of -1 for an error.
 */
export function lowerThreadPriority(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.min(getPriority() + 5, constants.priority.PRIORITY_LOW));
  } catch {
    // A sandbox may forbid it, as systemd's `SystemCallFilter=~@resources` does.
  }
}
