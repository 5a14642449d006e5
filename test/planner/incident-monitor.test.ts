import { expect, it, onTestFinished } from 'vitest';
import { connectBus, connectStore } from '../../cli/connect.js';
import { MINUTE } from '../../common/domain/time/duration.js';
import { crawl, criticalAlerts } from '../../common/infra/bus/topology.js';
import { systemClock } from '../../common/infra/runtime/clock.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { IncidentMonitor } from '../../planner/incident-monitor.js';
import { scratchFolder } from '../support/wait.js';
import { quietLog as log } from '../support/world.js';

it('opens one incident for lateness that lasts, whichever planner sees it, and none for one slow host', async () => {
  const settings = parseSettings({ DATA_DIR: scratchFolder() });
  const clock = { ...systemClock, time: 1e12, now: () => clock.time };
  const store = await connectStore(settings, log);
  const bus = await connectBus({ settings, clock, log }, async () => store);
  onTestFinished(() => bus.close().then(store.close));
  bus.consume(crawl, 1, async () => undefined);
  const monitors = [1, 2].map(() => new IncidentMonitor({ store, bus, clock, log, settings }));

  const seen = [];
  for (const minutesLate of [[0, 99], [0, 99], [3], [4], [20], [30], [5], [0], [0]]) {
    for (const monitor of monitors)
      for (const minutes of minutesLate) monitor.recordStart(minutes * MINUTE);
    await Promise.all(monitors.map((monitor) => monitor.run()));
    seen.push((await store.incidents.get('lateness'))?.severity ?? '-');
    clock.time += MINUTE;
  }
  expect(seen.join(' ')).toBe('- - - warning critical critical critical critical info');
  expect(await bus.depth(criticalAlerts)).toBe(1);

  // A broker with an alarm takes no message, so the store has to tell of it.
  const held = {
    ...bus,
    alarm: () => 'low on memory',
    publish: () => new Promise<never>(() => undefined),
  };
  await new IncidentMonitor({ store, bus: held, clock, log, settings }).run();
  expect((await store.incidents.get('broker-alarm'))?.severity).toBe('critical');
});
