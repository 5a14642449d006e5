import { LIMITS } from '../common/domain/limits.js';
import { DAY, HOUR, SECOND } from '../common/domain/time/duration.js';
import type { Checked, CheckEnd, Confirmation } from '../common/infra/bus/messages.js';
import {
  checked,
  confirmations,
  plannerConfig,
  plannerInbox,
} from '../common/infra/bus/topology.js';
import { viaOf } from '../common/infra/net/web-address.js';
import { batched } from '../common/infra/runtime/batcher.js';
import { waitAtMost } from '../common/infra/runtime/deadline.js';
import { startLoop } from '../common/infra/runtime/loop.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import { stopTogether, type Stoppable } from '../common/infra/runtime/stopping.js';
import { jobScheduleId, jobsRequested, ONE_OFF_JOBS } from '../common/models/one-off-job.js';
import { dueSchema, type Due, type Schedule } from '../common/models/schedule.js';
import { endChecks } from './end-checks.js';
import { nextTurnAt } from './host-pacing.js';
import { MANUAL_CHECK_AT } from './next-check.js';
import { batchGapMs, plannerParts, type PlannerParts } from './parts.js';
import { MAX_SLEEP_MS, Planner } from './plan.js';
import { relayResults } from './region-results.js';
import { Region } from './region.js';
import { afterEdit, afterJobRequest, CLAIM_MS, dueNow } from './schedule.js';

const HOST_RETENTION_MS = 30 * DAY;
/** Messages handled at once. Each mostly waits for its batch of releases. */
const CHECKED_LANES = 32;
const AWAITING_BATCH = 100;
/** A round that is cut off between claiming and queuing leaves its watches until their claims expire. */
const PLANNING_STOP_MS = 5 * SECOND;

function startPlanning(deps: PlannerParts) {
  const planner = new Planner(deps);
  return { planner, loop: startLoop('planning', deps, () => planner.run(), PLANNING_STOP_MS) };
}

/**
 * Starts the planner. Its loops (`plan.ts`) start the checks that are due, and the handlers here
 * update the schedules when a watch is edited or a check ends.
 */
export function startPlanner(given: Dependencies): Stoppable {
  const deps = plannerParts(given);
  const { bus, store, hosts, partitions, clock, settings } = deps;
  const regions = [...deps.regions].map(([name, queues]) => new Region(name, queues, deps));
  const main = startPlanning(deps);
  const regional = new Map(
    regions.map((region) => [region.name, startPlanning({ ...deps, region })]),
  );
  const planningFor = (via = '') => regional.get(via) ?? main;

  async function onConfig({ watchId }: { watchId: string }): Promise<void> {
    const watch = await store.watches.get(watchId);
    if (!watch || watch.status === 'removed') {
      const ids = [watchId, ...ONE_OFF_JOBS.map((jobType) => jobScheduleId(watchId, jobType))];
      return store.schedules.removeWhere({ id: { in: ids } });
    }
    const own = await modify(watchId, (current) =>
      current && current.edit >= watch.edit ? undefined : afterEdit(current, watch, clock.now()),
    );
    for (const jobType of ONE_OFF_JOBS.filter((one) => jobsRequested(watch, one) > 0)) {
      await modify(jobScheduleId(watchId, jobType), (current) =>
        jobsRequested(watch, jobType) > (current?.look ?? 0)
          ? afterJobRequest(current, watch, jobType, clock.now(), own)
          : undefined,
      );
    }
  }

  /**
   * Any planner may get the end of a check, and passes it on to the one that paces its host. A
   * holder that never heard of the end would keep its slot taken, so any doubt is settled in the store.
   */
  async function onChecked({ ends, due = [] }: Checked, wasPassedOn = false): Promise<void> {
    const isInDoubt = ({ host }: CheckEnd): boolean =>
      !partitions.holds(host) && (wasPassedOn || !partitions.otherHolderOf(host));
    if (ends.some(isInDoubt)) await partitions.refresh();
    due.forEach(wakeFor);
    const own = ends.filter(
      (end) => !partitions.otherHolderOf(end.host) && (!end.isUnverified || hosts.holdsSlot(end)),
    );
    await Promise.all([own.length > 0 && endInBatch(own), passOn({ ends })]);
  }

  async function passOn({ ends, due = [] }: Checked): Promise<void> {
    const sending = partitions.others.map(async ({ plannerId }) => {
      const isTheirs = ({ host }: { host: string }) => partitions.otherHolderOf(host) === plannerId;
      const message = { ends: ends.filter(isTheirs), due: due.filter(isTheirs) };
      if (message.ends.length + message.due.length > 0)
        await bus.publish(plannerInbox(plannerId), message);
    });
    await Promise.all(sending);
  }

  const endInBatch = batched(
    { gapMs: () => (settings.AMQP_URL ? batchGapMs(deps) : 0), most: CHECKED_LANES },
    async (messages: CheckEnd[][]) => {
      const ends = messages.flat();
      const changed = await endChecks(deps, ends);
      for (const { host } of ends) {
        const { planner, loop } = planningFor(viaOf(host));
        planner.freeAt(host, nextTurnAt(hosts.get(host)));
        loop.wake(planner.nextBatchMs);
      }
      await announce(changed);
    },
  );

  async function onConfirmation({ schedules: waiting }: Confirmation): Promise<void> {
    const now = clock.now();
    await Promise.all(
      waiting.map(({ id, order }) =>
        modify(id, (current) =>
          current?.order === order && !current.claim ? dueNow(current, now) : undefined,
        ),
      ),
    );
  }

  /** Makes the checks due that a region missed while it was down. Resolves to how long to sleep. */
  async function watchRegion(region: Region): Promise<number> {
    await region.updateStatus();
    if (region.status !== 'up') return MAX_SLEEP_MS;
    const now = clock.now();
    const where = { awaitedRegion: region.name, partition: { notIn: partitions.closed(now) } };
    const missed = await store.schedules.find({ where, limit: AWAITING_BATCH });
    const due = await store.schedules.saveAll(
      missed
        .filter(({ claim }) => !claim)
        .map((one) => [{ ...dueNow(one, now), awaitedRegion: undefined }, one]),
    );
    await announce(due);
    return due.length === AWAITING_BATCH ? 0 : SECOND;
  }

  async function modify(
    id: string,
    change: (current: Schedule | undefined) => Schedule | undefined,
  ): Promise<Schedule | undefined> {
    const schedule = await store.schedules.modify(id, change);
    // Otherwise the release of its claim would fail, and take its whole batch a second read.
    deps.claims.delete(id);
    if (schedule) await announce([schedule]);
    return schedule;
  }

  /** Wakes whichever planner is to start these schedules, in case they are now due sooner. */
  async function announce(changed: Schedule[]): Promise<void> {
    changed.forEach(wakeFor);
    const soon = clock.now() + MAX_SLEEP_MS;
    const due = changed.filter(
      ({ host, nextAt }) => (nextAt ?? Infinity) <= soon && !partitions.holds(host),
    );
    await passOn({ ends: [], due: due.map((one) => dueSchema.parse(one)) });
  }

  function wakeFor(due: Due): void {
    const { planner, loop } = planningFor(due.via);
    planner.expect(due);
    loop.wake(due.nextAt === MANUAL_CHECK_AT ? 0 : planner.nextBatchMs);
  }

  async function forgetOldHosts(): Promise<number> {
    const longAgo = { lte: clock.now() - HOST_RETENTION_MS };
    await store.hosts.removeWhere({ answeredAt: longAgo, nextAt: longAgo });
    return HOUR;
  }

  const work = stopTogether(
    ...[main, ...regional.values()].map(({ loop }) => loop),
    startLoop('partitions', deps, () => partitions.renew()),
    startLoop('hosts', deps, () => hosts.tidy()),
    startLoop('incidents', deps, () => deps.incidents.run()),
    startLoop('old hosts', deps, forgetOldHosts),
    ...regions.flatMap((region) => [
      startLoop('region', deps, () => watchRegion(region)),
      relayResults(deps, region, (ends) => onChecked({ ends })),
    ]),
    bus.consume(plannerConfig, 1, onConfig),
    bus.consume(checked, CHECKED_LANES, onChecked),
    settings.AMQP_URL
      ? bus.consume(plannerInbox(partitions.plannerId), CHECKED_LANES, (message) =>
          onChecked(message, true),
        )
      : stopTogether(),
    bus.consume(confirmations, 8, onConfirmation),
  );
  return { stop: () => work.stop().then(() => waitAtMost(SECOND, partitions.leave())) };
}

/**
 * For a start with in-memory queues: the checks in flight are lost, so release their claims at
 * once.
 */
export async function releaseAllClaims({
  store,
  clock,
}: Pick<Dependencies, 'store' | 'clock'>): Promise<void> {
  const now = clock.now();
  const unexpired = { nextAt: { gte: now, lte: now + CLAIM_MS + LIMITS.extraMs } };
  for (const schedule of await store.schedules.find({ where: unexpired })) {
    if (schedule.claim) await store.schedules.save(dueNow(schedule, now), schedule);
  }
}
