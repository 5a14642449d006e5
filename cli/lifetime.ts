import type { Logger } from '../common/runtime/logger.js';
import type { Stoppable } from '../common/runtime/service.js';
import { waitAtMost } from '../common/time/deadline.js';

/** Docker and systemd follow SIGTERM with SIGKILL after ten seconds. */
const STOP_MS = 8500;

export interface Ending {
  finish: () => void;
  fail: (error: unknown) => void;
}

/** Runs what `start` starts until a signal comes or it ends by itself, then stops it in time. */
export async function runUntilEnd(
  log: Logger,
  start: (ending: Ending) => Promise<Stoppable>,
): Promise<void> {
  let running: Stoppable | undefined;
  try {
    await new Promise<void>((finish, fail) => {
      for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => finish());
      process.on('uncaughtException', fail);
      start({ finish, fail }).then((started) => (running = started), fail);
    });
  } finally {
    if (running) log.info('stopping');
    await waitAtMost(STOP_MS, Promise.resolve(running?.stop()));
  }
}
