/** Lets `restore` find out whether any service is running on a store, on this machine or another. */

import { randomUUID } from 'node:crypto';
import { HOUR, SECOND } from '../common/domain/time/duration.js';
import { systemClock } from '../common/infra/runtime/clock.js';
import { waitAtMost } from '../common/infra/runtime/deadline.js';
import { startLoop } from '../common/infra/runtime/loop.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { Stoppable } from '../common/infra/runtime/stopping.js';
import type { StoreAdapter } from '../common/infra/store/adapter.js';
import { retryUntilReachable } from '../common/infra/store/reachable.js';
import { processes } from '../common/models/process.js';

const BEAT_MS = 5 * SECOND;
/** A process that has written nothing for this long was killed. */
const SILENCE_MS = 3 * BEAT_MS;
const POLL_MS = 250;

/** Rewrites this process's document every few seconds, and removes it at a stop. */
export async function startHeartbeat({
  store,
  clock,
  log,
}: Pick<Dependencies, 'store' | 'clock' | 'log'>): Promise<Stoppable> {
  const id = randomUUID();
  async function beat(): Promise<number> {
    await store.processes.modify(id, () => ({ id, seenAt: clock.now() }));
    return BEAT_MS;
  }
  await retryUntilReachable(log, async () => {
    await store.processes.removeWhere({ seenAt: { lte: clock.now() - HOUR } });
    await beat();
  });
  const loop = startLoop('heartbeat', { clock, log }, beat);
  return {
    async stop() {
      // If the store is down, the document stays, as it does when the process is killed.
      const removed = loop.stop().then(() => store.processes.remove(id));
      await waitAtMost(
        SECOND,
        removed.catch(() => undefined),
      );
    },
  };
}

/**
 * Waits to see a heartbeat instead of comparing times, because machines' clocks differ. It takes
 * the adapter, because opening the collections would write the current format version.
 */
export async function areServicesRunning(adapter: StoreAdapter): Promise<boolean> {
  const table = await adapter.open(processes);
  const beats = async (): Promise<string[]> =>
    (await table.find({ where: {} })).map(({ id, version }) => `${id} ${version}`);
  const first = await beats();
  for (let waitedMs = 0; first.length > 0 && waitedMs < SILENCE_MS; waitedMs += POLL_MS) {
    await systemClock.sleep(POLL_MS);
    if ((await beats()).some((beat) => !first.includes(beat))) return true;
  }
  return false;
}
