import type { Checked, SecondLook, Verdict } from '../common/bus/messages.js';
import { checked, plannerConfig, secondLook } from '../common/bus/topology.js';
import { ERRANDS, errandsAsked, errandScheduleId } from '../common/models/errand.js';
import { startLoop } from '../common/runtime/loop.js';
import { together, type Dependencies, type Stoppable } from '../common/runtime/service.js';
import { DAY, HOUR } from '../common/time/duration.js';
import { afterEnd } from './host-pacing.js';
import { Rounds } from './rounds.js';
import { afterEdit, afterErrandRequest, dueNow, released } from './schedule.js';

const HOST_MEMORY_MS = 30 * DAY;

/** Decides what is due, and paces each host. */
export function startPlanner(deps: Dependencies): Stoppable {
  const { bus, store, clock, settings } = deps;
  const rounds = new Rounds(deps);
  const loop = startLoop('planning', deps, () => rounds.run());

  async function onConfig({ watchId }: { watchId: string }): Promise<void> {
    const watch = await store.watches.get(watchId);
    if (!watch || watch.status === 'removed') {
      const ids = [watchId, ...ERRANDS.map((errand) => errandScheduleId(watchId, errand))];
      return store.schedules.removeWhere({ id: { in: ids } });
    }
    for (const errand of ERRANDS.filter((one) => errandsAsked(watch, one) > 0)) {
      await store.schedules.modify(errandScheduleId(watchId, errand), (current) =>
        errandsAsked(watch, errand) > (current?.look ?? 0)
          ? afterErrandRequest(current, watch, errand, clock.now())
          : undefined,
      );
    }
    const schedule = await store.schedules.modify(watchId, (current) =>
      current && current.edit >= watch.edit ? undefined : afterEdit(current, watch, clock.now()),
    );
    if (schedule) rounds.reconsider(schedule.host);
    loop.wake();
  }

  /** Resolves to the schedule, if it now waits for a second look. */
  async function release(
    { checkId, done }: Checked,
    verdict: Verdict,
  ): Promise<SecondLook['schedules']> {
    const schedule = await store.schedules.modify(verdict.scheduleId, (current) =>
      current?.claim?.checkId === checkId
        ? released(current, done ? verdict : undefined, clock.now(), settings.RETRY_DELAYS)
        : undefined,
    );
    return schedule && !schedule.claim && verdict.secondLookMs
      ? [{ id: schedule.id, order: schedule.order }]
      : [];
  }

  async function onChecked(end: Checked): Promise<void> {
    // The host first: if it asked for a rest, no released watch may slip in before that is known.
    await store.hosts.modify(
      end.host,
      (host) => host && afterEnd(host, end, settings, clock.now()),
    );
    const schedules = (
      await Promise.all(end.verdicts.map((verdict) => release(end, verdict)))
    ).flat();
    rounds.reconsider(end.host);
    loop.wake();
    const delayMs = end.verdicts.find(({ secondLookMs }) => secondLookMs)?.secondLookMs;
    if (delayMs && schedules.length > 0)
      await bus.publishLater(secondLook, { checkId: end.checkId, schedules }, delayMs);
  }

  async function onSecondLook({ schedules }: SecondLook): Promise<void> {
    const now = clock.now();
    await Promise.all(
      schedules.map(({ id, order }) =>
        store.schedules.modify(id, (current) =>
          current?.order === order && !current.claim ? dueNow(current, now) : undefined,
        ),
      ),
    );
    loop.wake();
  }

  async function forgetOldHosts(): Promise<number> {
    const long = { lte: clock.now() - HOST_MEMORY_MS };
    await store.hosts.removeWhere({ answeredAt: long, nextAt: long });
    return HOUR;
  }

  return together(
    loop,
    startLoop('old hosts', deps, forgetOldHosts),
    bus.consume(plannerConfig, 1, onConfig),
    bus.consume(checked, 4, onChecked),
    bus.consume(secondLook, 2, onSecondLook),
  );
}
