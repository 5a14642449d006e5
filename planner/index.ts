import type { Checked, SecondLook, Verdict } from '../common/bus/messages.js';
import { checked, plannerConfig, secondLook } from '../common/bus/topology.js';
import { ERRANDS, errandsAsked, errandScheduleId } from '../common/models/errand.js';
import type { Schedule } from '../common/models/schedule.js';
import { startLoop } from '../common/runtime/loop.js';
import { together, type Dependencies, type Stoppable } from '../common/runtime/service.js';
import { DAY, HOUR } from '../common/time/duration.js';
import { afterEnd } from './host-pacing.js';
import { ASKED } from './next-check.js';
import { planningWith } from './planning.js';
import { Rounds, SHORTEST_REST_MS } from './rounds.js';
import { afterEdit, afterErrandRequest, dueNow, released } from './schedule.js';

const HOST_MEMORY_MS = 30 * DAY;
/** Each mostly waits for the store, which writes for all of them at once. */
const CHECKED_LANES = 32;

/** Decides what is due, and paces each host. */
export function startPlanner(given: Dependencies): Stoppable {
  const deps = planningWith(given);
  const { bus, store, hosts, schedules, clock, settings } = deps;
  const rounds = new Rounds(deps);
  const { horizon } = rounds;
  const loop = startLoop('planning', deps, () => rounds.run());

  async function modify(
    id: string,
    change: (current: Schedule | undefined) => Schedule | undefined,
  ): Promise<Schedule | undefined> {
    const schedule = await schedules.modify(id, change);
    schedules.forget(id);
    if (!schedule) return undefined;
    if (schedule.nextAt === ASKED) horizon.reconsider(schedule.host);
    horizon.expect(schedule.host, schedule.nextAt);
    loop.wake(schedule.nextAt === ASKED ? 0 : SHORTEST_REST_MS);
    return schedule;
  }

  async function onConfig({ watchId }: { watchId: string }): Promise<void> {
    const watch = await store.watches.get(watchId);
    if (!watch || watch.status === 'removed') {
      const ids = [watchId, ...ERRANDS.map((errand) => errandScheduleId(watchId, errand))];
      for (const id of ids) schedules.forget(id);
      return store.schedules.removeWhere({ id: { in: ids } });
    }
    for (const errand of ERRANDS.filter((one) => errandsAsked(watch, one) > 0)) {
      await modify(errandScheduleId(watchId, errand), (current) =>
        errandsAsked(watch, errand) > (current?.look ?? 0)
          ? afterErrandRequest(current, watch, errand, clock.now())
          : undefined,
      );
    }
    await modify(watchId, (current) =>
      current && current.edit >= watch.edit ? undefined : afterEdit(current, watch, clock.now()),
    );
  }

  /** Resolves to the schedule, if it now waits for a second look. */
  async function release(
    { checkId, done }: Checked,
    verdict: Verdict,
  ): Promise<SecondLook['schedules']> {
    const schedule = await modify(verdict.scheduleId, (current) => {
      if (current?.claim?.checkId === checkId)
        return released(current, done ? verdict : undefined, clock.now(), settings.RETRY_DELAYS);
      // A check that came late, or ran twice, may have changed the baseline all the same.
      return current?.known && !verdict.isUnchanged ? { ...current, known: undefined } : undefined;
    });
    return schedule && !schedule.claim && verdict.secondLookMs
      ? [{ id: schedule.id, order: schedule.order }]
      : [];
  }

  async function onChecked(end: Checked): Promise<void> {
    // The host first: if it asked for a rest, no released watch may slip in before that is known.
    const host = await hosts.modify(
      end.host,
      (current) => current && afterEnd(current, end, settings, clock.now()),
    );
    if (host) horizon.freeAt(host.id, Math.max(host.nextAt, host.restUntil));
    const waiting = (
      await Promise.all(end.verdicts.map((verdict) => release(end, verdict)))
    ).flat();
    const delayMs = end.verdicts.find(({ secondLookMs }) => secondLookMs)?.secondLookMs;
    if (delayMs && waiting.length > 0)
      await bus.publishLater(secondLook, { checkId: end.checkId, schedules: waiting }, delayMs);
  }

  async function onSecondLook({ schedules: waiting }: SecondLook): Promise<void> {
    const now = clock.now();
    await Promise.all(
      waiting.map(({ id, order }) =>
        modify(id, (current) =>
          current?.order === order && !current.claim ? dueNow(current, now) : undefined,
        ),
      ),
    );
  }

  async function forgetOldHosts(): Promise<number> {
    const long = { lte: clock.now() - HOST_MEMORY_MS };
    await store.hosts.removeWhere({ answeredAt: long, nextAt: long });
    return HOUR;
  }

  return together(
    loop,
    startLoop('incidents', deps, () => deps.watchman.run()),
    startLoop('old hosts', deps, forgetOldHosts),
    bus.consume(plannerConfig, 1, onConfig),
    bus.consume(checked, CHECKED_LANES, onChecked),
    bus.consume(secondLook, 8, onSecondLook),
  );
}
