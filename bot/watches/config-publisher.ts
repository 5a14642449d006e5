import { SECOND } from '../../common/domain/time/duration.js';
import { config, plannerConfig } from '../../common/infra/bus/topology.js';
import { startLoop, type Loop } from '../../common/infra/runtime/loop.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import type { Store } from '../../common/infra/store/store.js';
import { jobScheduleId, jobsRequested, ONE_OFF_JOBS } from '../../common/models/one-off-job.js';
import type { Watch } from '../../common/models/watch.js';

const REPEAT_MS = 3 * SECOND;
const POLL_MS = 500;
const BATCH = 100;

async function isApplied(store: Store, watch: Watch): Promise<boolean> {
  const { id, status, edit } = watch;
  const schedule = await store.schedules.get(id);
  if (status === 'removed') return !schedule && (await store.states.count({ id })) === 0;
  for (const jobType of ONE_OFF_JOBS.filter((one) => jobsRequested(watch, one) > 0)) {
    const planned = await store.schedules.get(jobScheduleId(id, jobType));
    if ((planned?.look ?? 0) < jobsRequested(watch, jobType)) return false;
  }
  return schedule !== undefined && schedule.edit >= edit;
}

/**
 * Publishes a `config` event for each changed watch (one whose `announceAt` is due), and repeats it
 * until the store shows that the change was applied. Replies therefore never wait for the broker,
 * and an event that the broker loses is sent again.
 */
export function startConfigPublisher(deps: Dependencies): Loop {
  const { store, bus, clock } = deps;

  return startLoop('announcing', deps, async () => {
    const where = { announceAt: { lte: clock.now() } };
    const due = await store.watches.find({ where, orderBy: 'announceAt', limit: BATCH });
    // If the planner is down, repeated events would only pile up in its queue.
    if (due.length === 0 || (await bus.depth(plannerConfig)) >= BATCH) return POLL_MS;

    for (const watch of due) {
      if (!(await isApplied(store, watch))) {
        await bus.publish(config, { watchId: watch.id });
        await store.watches.save({ ...watch, announceAt: clock.now() + REPEAT_MS }, watch);
      } else if (watch.status === 'removed') {
        await store.receipts.remove(watch.id);
        await store.deliveries.removeWhere({ watchId: watch.id });
        await store.watches.remove(watch.id);
      } else {
        await store.watches.save({ ...watch, announceAt: null }, watch);
      }
    }
    return due.length === BATCH ? 0 : POLL_MS;
  });
}
