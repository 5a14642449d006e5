import { LIMITS } from '../common/domain/limits.js';
import { DAY, HOUR } from '../common/domain/time/duration.js';
import type { Checked, Confirmation, Verdict } from '../common/infra/bus/messages.js';
import { checked, confirmations, plannerConfig } from '../common/infra/bus/topology.js';
import { startLoop } from '../common/infra/runtime/loop.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import { stopTogether, type Stoppable } from '../common/infra/runtime/stopping.js';
import { jobScheduleId, jobsRequested, ONE_OFF_JOBS } from '../common/models/one-off-job.js';
import type { Schedule } from '../common/models/schedule.js';
import { afterContact, afterEnd, newHost } from './host-pacing.js';
import { MANUAL_CHECK_AT } from './next-check.js';
import { plannerParts } from './parts.js';
import { MIN_SLEEP_MS, Planner } from './plan.js';
import {
  afterEdit,
  afterJobRequest,
  afterResponse,
  CLAIM_MS,
  withSession,
  dueNow,
  released,
} from './schedule.js';

const HOST_RETENTION_MS = 30 * DAY;
/** Messages handled at once. Each mostly waits for the store, which batches their writes. */
const CHECKED_LANES = 32;

/**
 * Starts the planner. Its loop (`plan.ts`) starts the checks that are due, and the handlers here
 * update the schedules when a watch is edited or a check ends.
 */
export function startPlanner(given: Dependencies): Stoppable {
  const deps = plannerParts(given);
  const { bus, store, hosts, schedules, clock, settings } = deps;
  const planner = new Planner(deps);
  const loop = startLoop('planning', deps, () => planner.run());

  async function onConfig({ watchId }: { watchId: string }): Promise<void> {
    const watch = await store.watches.get(watchId);
    if (!watch || watch.status === 'removed') {
      const ids = [watchId, ...ONE_OFF_JOBS.map((jobType) => jobScheduleId(watchId, jobType))];
      for (const id of ids) schedules.forget(id);
      return store.schedules.removeWhere({ id: { in: ids } });
    }
    const main = await modify(watchId, (current) =>
      current && current.edit >= watch.edit ? undefined : afterEdit(current, watch, clock.now()),
    );
    for (const jobType of ONE_OFF_JOBS.filter((one) => jobsRequested(watch, one) > 0)) {
      await modify(jobScheduleId(watchId, jobType), (current) =>
        jobsRequested(watch, jobType) > (current?.look ?? 0)
          ? afterJobRequest(current, watch, jobType, clock.now(), main)
          : undefined,
      );
    }
  }

  async function onChecked(end: Checked): Promise<void> {
    // Update the host first, so that no released watch can start before a 429 is recorded.
    await updateHosts(end);
    const waiting = (
      await Promise.all(end.verdicts.map((verdict) => release(end, verdict)))
    ).flat();
    const delayMs = end.verdicts.find(({ secondLookMs }) => secondLookMs)?.secondLookMs;
    if (delayMs && waiting.length > 0)
      await bus.publishLater(confirmations, { checkId: end.checkId, schedules: waiting }, delayMs);
  }

  /** After a redirect, the response counts for the host that gave it, and not for the first. */
  async function updateHosts(end: Checked): Promise<void> {
    const redirectHost = end.contact === 'none' ? undefined : end.redirectHost;
    if (redirectHost) {
      const first = hosts.cached(end.host) ?? (await hosts.load(end.host));
      // A check reports once for each part. A refusal may be repeated, since it must not be missed.
      const isNew = first?.inFlight.some(({ checkId }) => checkId === end.checkId);
      if (isNew || end.contact === 'slow-down')
        await hosts.modify(redirectHost, (current) =>
          afterContact(current ?? newHost(redirectHost), end, settings, clock.now()),
        );
    }
    const own: Checked = redirectHost ? { ...end, contact: 'answered' } : end;
    const host = await hosts.modify(
      end.host,
      (current) => current && afterEnd(current, own, settings, clock.now()),
    );
    if (host) planner.freeAt(host.id, Math.max(host.nextAt, host.restUntil));
  }

  /**
   * Releases a claim and sets the next check. Resolves to the schedule if it now needs a
   * confirmation.
   */
  async function release(end: Checked, verdict: Verdict): Promise<Confirmation['schedules']> {
    const schedule = await modify(verdict.scheduleId, (current) => {
      if (current?.claim?.checkId === end.checkId) {
        const now = clock.now();
        const answered = afterResponse(withSession(current, end.session), end, now);
        return released(answered, end.done ? verdict : undefined, now, settings.RETRY_DELAYS);
      }
      // A late or duplicate check may still have changed the baseline, so drop the fingerprint.
      return current?.known && !verdict.isUnchanged ? { ...current, known: undefined } : undefined;
    });
    // The site may have renewed its cookies during a one-off job, or during a check that came late.
    if (schedule && end.session && (schedule.errand || schedule.session !== end.session))
      await modify(schedule.watchId, (main) => main && withSession(main, end.session));
    return schedule && !schedule.claim && verdict.secondLookMs
      ? [{ id: schedule.id, order: schedule.order }]
      : [];
  }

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

  /** Changes a schedule, and wakes the planning loop in case it is now due sooner. */
  async function modify(
    id: string,
    change: (current: Schedule | undefined) => Schedule | undefined,
  ): Promise<Schedule | undefined> {
    const schedule = await schedules.modify(id, change);
    schedules.forget(id);
    if (!schedule) return undefined;
    planner.expect(schedule);
    loop.wake(schedule.nextAt === MANUAL_CHECK_AT ? 0 : MIN_SLEEP_MS);
    return schedule;
  }

  async function forgetOldHosts(): Promise<number> {
    const longAgo = { lte: clock.now() - HOST_RETENTION_MS };
    await store.hosts.removeWhere({ answeredAt: longAgo, nextAt: longAgo });
    return HOUR;
  }

  return stopTogether(
    loop,
    startLoop('incidents', deps, () => deps.incidents.run()),
    startLoop('old hosts', deps, forgetOldHosts),
    bus.consume(plannerConfig, 1, onConfig),
    bus.consume(checked, CHECKED_LANES, onChecked),
    bus.consume(confirmations, 8, onConfirmation),
  );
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
  const unexpired = { nextAt: { gte: now, lte: now + CLAIM_MS + LIMITS.stepsMs } };
  for (const schedule of await store.schedules.find({ where: unexpired })) {
    if (schedule.claim) await store.schedules.save(dueNow(schedule, now), schedule);
  }
  // Starting a request advances a host's `nextAt`, so only these hosts can have one in flight.
  for (const host of await store.hosts.find({ where: { nextAt: { gte: now - CLAIM_MS } } })) {
    if (host.inFlight.length > 0) await store.hosts.save({ ...host, inFlight: [] }, host);
  }
}
