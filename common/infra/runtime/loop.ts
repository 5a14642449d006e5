import { setImmediate } from 'node:timers/promises';
import { backoffMs, LONGEST_TIMER_MS } from './clock.js';
import { waitAtMost } from './deadline.js';
import type { Dependencies } from './service.js';
import type { Stoppable } from './stopping.js';

export interface Loop extends Stoppable {
  /** Starts the next round within `withinMs`, but not before the current one has ended. */
  wake(withinMs?: number): void;
}

/**
 * Runs `round` repeatedly, one at a time. Each round returns how long to sleep before the next. A stop
 * waits only `stopWaitMs` for a round, which may be stuck on a dead server.
 */
export function startLoop(
  name: string,
  {
    clock,
    log,
    progress,
  }: Pick<Dependencies, 'clock' | 'log'> & Partial<Pick<Dependencies, 'progress'>>,
  round: () => Promise<number>,
  stopWaitMs = 1000,
): Loop {
  const stopping = new AbortController();
  let nextAt = Infinity;
  let sleeping: { timer: NodeJS.Timeout; end: () => void } | undefined;

  function wake(withinMs = 0): void {
    const at = performance.now() + withinMs;
    if (at >= nextAt) return;
    nextAt = at;
    if (!sleeping) return;
    clearTimeout(sleeping.timer);
    sleeping.timer = setTimeout(sleeping.end, withinMs);
  }

  async function sleep(sleepMs: number): Promise<void> {
    wake(Math.min(sleepMs, LONGEST_TIMER_MS));
    const leftMs = nextAt - performance.now();
    // SQLite answers at once, so a loop that only awaits it would starve the sockets.
    if (leftMs <= 0) return setImmediate();
    await new Promise<void>((end) => (sleeping = { timer: setTimeout(end, leftMs), end }));
    sleeping = undefined;
  }

  async function run(): Promise<void> {
    let failures = 0;
    let done: (() => void) | undefined;
    while (!stopping.signal.aborted) {
      nextAt = Infinity;
      try {
        // Only a successful round counts as progress, so a loop that keeps failing shows as
        // stalled.
        done ??= progress?.expect(name);
        const sleepMs = await round();
        done?.();
        [failures, done] = [0, undefined];
        await sleep(sleepMs);
      } catch (err) {
        log.error({ err, loop: name }, 'round failed');
        await clock.sleep(backoffMs(++failures, 200, 5000), stopping.signal);
      }
    }
  }

  const running = setImmediate().then(run);
  return {
    wake,
    async stop() {
      stopping.abort();
      wake();
      await waitAtMost(stopWaitMs, running);
    },
  };
}
