import { waitAtMost } from '../common/infra/runtime/deadline.js';
import type { Logger } from '../common/infra/runtime/logger.js';
import type { Stoppable } from '../common/infra/runtime/stopping.js';

/** Docker and systemd follow SIGTERM with SIGKILL after ten seconds. */
const STOP_MS = 8500;

interface Ending {
  finish: () => void;
  fail: (error: unknown) => void;
}

/** Runs what `start` starts until a signal comes or it ends by itself, then stops it in time. */
export async function runUntilEnd(
  log: Logger,
  start: (ending: Ending) => Promise<Stoppable>,
): Promise<void> {
  let starting: Promise<Stoppable> | undefined;
  try {
    await new Promise<void>((finish, fail) => {
      for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => finish());
      process.on('uncaughtException', fail);
      starting = start({ finish, fail });
      starting.catch(fail);
    });
  } finally {
    // A signal can come while the later services are still starting, and the first have work in hand.
    const stopped = starting?.then(async (running) => {
      log.info('stopping');
      await running.stop();
      log.info('stopped');
    });
    await waitAtMost(STOP_MS, Promise.resolve(stopped));
  }
}
