import { comparatorConfig, compare, compareNow, jobResults } from '../common/infra/bus/topology.js';
import { startLoop } from '../common/infra/runtime/loop.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import { stopTogether, type Stoppable } from '../common/infra/runtime/stopping.js';
import { compareCheck } from './compare.js';
import { atRevision } from './decide.js';
import { handleJobResult } from './one-off-jobs.js';
import { pruneByAge } from './outbox/history.js';
import { forgetWatch, sweep, sweepAll } from './outbox/sweep.js';

/** Messages handled at once. Each spends most of its time waiting for the store. */
const LANES = 16;
const MANUAL_CHECK_LANES = 4;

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

  let hasStarted = false;
  async function sweepRound(): Promise<number> {
    if (!hasStarted) await sweepAll(deps);
    hasStarted = true;
    return sweep(deps);
  }

  return stopTogether(
    startLoop('outbox sweep', deps, sweepRound),
    startLoop('history pruning', deps, () => pruneByAge(deps)),
    bus.consume(comparatorConfig, 1, onConfig),
    bus.consume(jobResults, 1, (message) => handleJobResult(deps, message)),
    bus.consume(compare, LANES, (message) => compareCheck(deps, message)),
    bus.consume(compareNow, MANUAL_CHECK_LANES, (message) => compareCheck(deps, message)),
  );
}
