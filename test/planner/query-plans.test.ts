import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createBus } from '../../common/infra/bus/bus.js';
import { inProcessTransport } from '../../common/infra/bus/in-process.js';
import { crawl } from '../../common/infra/bus/topology.js';
import { systemClock } from '../../common/infra/runtime/clock.js';
import { ProgressMonitor } from '../../common/infra/runtime/progress-monitor.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { mongoAdapter } from '../../common/infra/store/mongo.js';
import { openStore } from '../../common/infra/store/open.js';
import { sqliteAdapter } from '../../common/infra/store/sqlite.js';
import { plannerParts } from '../../planner/parts.js';
import { Planner } from '../../planner/plan.js';
import { afterEdit, dueNow } from '../../planner/schedule.js';
import { mongoUrl, namespace } from '../support/namespace.js';
import { mongoPlan, recording, sqlitePlan, type Asked } from '../support/query-plans.js';
import { scratchFolder } from '../support/wait.js';
import { aWatch } from '../support/watches.js';
import { quietLog as log } from '../support/world.js';

it.for(['SQLite', 'MongoDB'])(
  'a round on %s reads what is due by an index, and passes a backlog once',
  async (kind, test) => {
    test.skip(kind === 'MongoDB' && !mongoUrl);
    const [path, space, asked] = [join(scratchFolder(), 'db'), namespace(), [] as Asked[]];
    const adapter =
      kind === 'SQLite' ? sqliteAdapter(path) : await mongoAdapter(space.database!, log);
    const store = await openStore(recording(adapter, asked), log);
    const clock = { ...systemClock, time: Date.now(), now: () => clock.time };
    const bus = createBus(inProcessTransport({ store, clock, log }), [], log);
    test.onTestFinished(async () => void (await Promise.all([store.close(), space.remove()])));

    const add = (id: string, url: string, at: number) =>
      store.schedules.save(afterEdit(undefined, aWatch({ id, request: { url } }), at));
    await Promise.all(
      Array.from({ length: 1000 }, (_, n) =>
        add(`later${n}`, `https://h${n}.test/`, clock.time + 3_600_000),
      ),
    );
    await Promise.all(
      Array.from({ length: 1000 }, (_, n) =>
        add(`backlog${n}`, `https://busy.test/${n}`, clock.time - 2000 + n),
      ),
    );
    const [progress, settings] = [new ProgressMonitor(clock), parseSettings({})];
    const parts = plannerParts({ progress, store, bus, regions: new Map(), clock, log, settings });
    const rounds = new Planner(parts);
    asked.length = 0;
    await parts.partitions.renew();
    while ((await rounds.run()) === 0);
    const firstPass = asked.length;

    await add('other', 'https://other.test/', (clock.time += 100));
    await rounds.run();
    expect((await store.schedules.get('other'))?.claim).toBeTruthy();
    expect(asked.length).toBeGreaterThan(firstPass);
    for (const [at, query] of asked.entries()) {
      const plan =
        kind === 'SQLite' ? sqlitePlan(path, query) : await mongoPlan(space.database!, query);
      expect(plan, JSON.stringify(query)).toMatchObject({ scans: false, sorts: false });
      if (at >= firstPass)
        expect(
          Math.max(plan['examined'] ?? 0, clock.time - (query.where.nextAt?.['gte'] || clock.time)),
        ).toBeLessThanOrEqual(100);
    }

    // With few lanes, the chat uses up its share, so its backlog is counted and scanned apart.
    const lanes = bus.consume(crawl, 4, async () => undefined);
    test.onTestFinished(() => lanes.stop());
    asked.length = 0;
    for (let n = 0; n < 9; n++) await add(`more${n}`, `https://more${n}.test/`, clock.time);
    while ((await rounds.run()) === 0);
    for (const one of await store.schedules.find({ where: { lane: 'routine' } }))
      await store.schedules.save(dueNow(one, clock.time), one);
    clock.time += 500;
    await rounds.run();
    expect(asked.some(({ where }) => where.share === 'routine 1')).toBe(true);
    for (const query of asked.filter(({ where }) => where.lane ?? where.share)) {
      const plan =
        kind === 'SQLite' ? sqlitePlan(path, query) : await mongoPlan(space.database!, query);
      expect(plan, JSON.stringify(query)).toMatchObject({ scans: false, sorts: false });
    }
  },
);
