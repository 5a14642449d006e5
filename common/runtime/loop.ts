import { setImmediate } from 'node:timers/promises';
import { backoffMs, type Clock } from '../time/clock.js';
import { waitAtMost } from '../time/deadline.js';
import type { Logger } from './logger.js';
import type { Stoppable } from './service.js';

export interface Loop extends Stoppable {
  /** Runs another round as soon as the present one, if any, is over. */
  wake(): void;
}

/** A round may be waiting for a server that is gone, and all it does can be done again. */
const STOP_WAIT_MS = 1000;

/** Runs `round` again and again, one at a time. Each returns how long to rest before the next. */
export function startLoop(
  name: string,
  { clock, log }: { clock: Clock; log: Logger },
  round: () => Promise<number>,
): Loop {
  const stopping = new AbortController();
  let rest = new AbortController();

  async function run(): Promise<void> {
    let failures = 0;
    while (!stopping.signal.aborted) {
      rest = new AbortController();
      try {
        const restMs = await round();
        failures = 0;
        if (restMs > 0) await clock.sleep(restMs, rest.signal);
        // SQLite answers at once, so a loop that only awaits it would starve the sockets.
        await setImmediate();
      } catch (err) {
        log.error({ err, loop: name }, 'round failed');
        await clock.sleep(backoffMs(++failures, 200, 5000), stopping.signal);
      }
    }
  }

  const running = setImmediate().then(run);
  return {
    wake: () => rest.abort(),
    async stop() {
      stopping.abort();
      rest.abort();
      await waitAtMost(STOP_WAIT_MS, running);
    },
  };
}
