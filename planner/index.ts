import type { Checked } from '../common/bus/messages.js';
import { checked, plannerConfig } from '../common/bus/topology.js';
import { pictureScheduleId } from '../common/models/schedule.js';
import { startLoop } from '../common/runtime/loop.js';
import { together, type Dependencies, type Stoppable } from '../common/runtime/service.js';
import { DAY, HOUR } from '../common/time/duration.js';
import { afterEnd } from './host-pacing.js';
import { Rounds } from './rounds.js';
import { afterEdit, afterPictureRequest, released } from './schedule.js';

const HOST_MEMORY_MS = 30 * DAY;

/** Decides what is due, and paces each host. */
export function startPlanner(deps: Dependencies): Stoppable {
  const { bus, store, clock, settings } = deps;
  const rounds = new Rounds(deps);
  const loop = startLoop('planning', deps, () => rounds.run());

  async function onConfig({ watchId }: { watchId: string }): Promise<void> {
    const watch = await store.watches.get(watchId);
    const pictureId = pictureScheduleId(watchId);
    if (!watch || watch.status === 'removed') {
      return store.schedules.removeWhere({ id: { in: [watchId, pictureId] } });
    }
    await store.schedules.modify(pictureId, (current) =>
      watch.pictures > (current?.look ?? 0)
        ? afterPictureRequest(current, watch, clock.now())
        : undefined,
    );
    const schedule = await store.schedules.modify(watchId, (current) =>
      current && current.edit >= watch.edit ? undefined : afterEdit(current, watch, clock.now()),
    );
    if (schedule) rounds.reconsider(schedule.host);
    loop.wake();
  }

  async function onChecked(end: Checked): Promise<void> {
    // The host first: if it asked for a rest, no released watch may slip in before that is known.
    await store.hosts.modify(
      end.host,
      (host) => host && afterEnd(host, end, settings, clock.now()),
    );
    await Promise.all(
      end.verdicts.map((verdict) =>
        store.schedules.modify(verdict.scheduleId, (schedule) =>
          schedule?.claim?.checkId === end.checkId
            ? released(schedule, end.done ? verdict : undefined, clock.now(), settings.RETRY_DELAYS)
            : undefined,
        ),
      ),
    );
    rounds.reconsider(end.host);
    loop.wake();
  }

  async function forgetOldHosts(): Promise<number> {
    const long = { lte: clock.now() - HOST_MEMORY_MS };
    await store.hosts.removeWhere({ answeredAt: long, silentAt: long, nextAt: long });
    return HOUR;
  }

  return together(
    loop,
    startLoop('old hosts', deps, forgetOldHosts),
    bus.consume(plannerConfig, 1, onConfig),
    bus.consume(checked, 4, onChecked),
  );
}
