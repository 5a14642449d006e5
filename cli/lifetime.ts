import { waitAtMost } from '../common/infra/runtime/deadline.js';
import type { Logger } from '../common/infra/runtime/logger.js';
import type { Stoppable } from '../common/infra/runtime/stopping.js';

/** By default, Docker follows SIGTERM with SIGKILL after ten seconds. */
const STOP_MS = 8500;

interface ExitHandlers {
  finish: () => void;
  fail: (error: unknown) => void;
}

/** Runs the services until a signal arrives or they finish, then stops them within `STOP_MS`. */
export async function runUntilEnd(
  log: Logger,
  start: (handlers: ExitHandlers) => Promise<Stoppable>,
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
    // A signal can arrive during startup, when the first services already have work in progress.
    const stopped = starting?.then(async (running) => {
      log.info('stopping');
      await running.stop();
      log.info('stopped');
    });
    await waitAtMost(STOP_MS, Promise.resolve(stopped));
  }
}
