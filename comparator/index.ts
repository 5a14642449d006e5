import { SECOND } from '../common/domain/time/duration.js';
import { endReporter } from '../common/infra/bus/check-ends.js';
import type { Compare } from '../common/infra/bus/messages.js';
import { comparatorConfig, compare, compareNow, jobResults } from '../common/infra/bus/topology.js';
import { startLoop } from '../common/infra/runtime/loop.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import { stopTogether, type Stoppable } from '../common/infra/runtime/stopping.js';
import { compareCheck } from './compare.js';
import { DecidePool, isLargeResult } from './decide-pool.js';
import { atRevision } from './decide.js';
import { handleJobResult } from './one-off-jobs.js';
import { pruneByAge } from './outbox/history.js';
import { forgetWatch, sweep, sweepAll } from './outbox/sweep.js';

/** Messages handled at once. Each spends most of its time waiting for the store. */
const LANES = 16;
const MANUAL_CHECK_LANES = 4;
/** How long a large result goes back to the queue for, so that small ones behind it get a lane. */
const REQUEUE_MS = 5 * SECOND;

/** Decides whether a reading is news. Owns baselines, history and the outbox. */
export function startComparator(deps: Dependencies): Stoppable {
  const { bus, store, clock } = deps;

  async function onConfig({ watchId }: { watchId: string }): Promise<void> {
    const watch = await store.watches.get(watchId);
    if (!watch || watch.status === 'removed') return forgetWatch(store, watchId);
    await store.states.modify(watchId, (state) => {
      if (!state || (state.revision >= watch.revision && state.sweepAt === null)) return undefined;
      // The chat may just have been resumed, so sweep its pending alerts now.
      const sweepAt = state.sweepAt === null ? null : clock.now();
      return { ...atRevision(state, watch.revision), sweepAt };
    });
  }

  const decider = new DecidePool();
  const comparing = { ...deps, decider, reportEnd: endReporter(deps) };
  const compareOne = (message: Compare) => compareCheck(comparing, message);
  async function onScheduledResult(message: Compare): Promise<void> {
    if (!isLargeResult(message.result)) return compareOne(message);
    const watch = await store.watches.get(message.targets[0]?.watchId ?? '');
    const hasRun = await decider.ifRoomFor(watch?.chatId ?? 0, () => compareOne(message));
    if (!hasRun) await bus.publishLater(compare, message, REQUEUE_MS);
  }

  let hasStarted = false;
  async function sweepRound(): Promise<number> {
    if (!hasStarted) await sweepAll(deps);
    hasStarted = true;
    return sweep(deps);
  }

  const work = stopTogether(
    startLoop('outbox sweep', deps, sweepRound),
    startLoop('history pruning', deps, () => pruneByAge(deps)),
    bus.consume(comparatorConfig, 1, onConfig),
    bus.consume(jobResults, 1, (message) => handleJobResult(comparing, message)),
    bus.consume(compare, LANES, onScheduledResult),
    bus.consume(compareNow, MANUAL_CHECK_LANES, compareOne),
  );
  return { stop: () => work.stop().then(() => decider.stop()) };
}
