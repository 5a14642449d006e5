import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { connectBus, connectStore } from '../../cli/connect.js';
import { withSpareLanes } from '../../common/domain/lanes.js';
import type { Bus } from '../../common/infra/bus/bus.js';
import type { Crawl } from '../../common/infra/bus/messages.js';
import {
  checked,
  compare,
  crawl,
  crawlBrowser,
  crawlNow,
} from '../../common/infra/bus/topology.js';
import { systemClock } from '../../common/infra/runtime/clock.js';
import { ProgressMonitor } from '../../common/infra/runtime/progress-monitor.js';
import { parseSettings, type Settings } from '../../common/infra/settings/settings.js';
import { mongoAdapter } from '../../common/infra/store/mongo.js';
import { sqliteAdapter } from '../../common/infra/store/sqlite.js';
import { schedules } from '../../common/models/schedule.js';
import { MAX_QUEUED } from '../../planner/capacity.js';
import { startPlanner } from '../../planner/index.js';
import { plannerParts } from '../../planner/parts.js';
import { Planner } from '../../planner/plan.js';
import { afterEdit, CLAIM_MS, released } from '../../planner/schedule.js';
import { gate } from '../support/buses.js';
import { amqpUrl, mongoUrl, namespace } from '../support/namespace.js';
import { scratchFolder, until } from '../support/wait.js';
import { aWatch } from '../support/watches.js';
import { quietLog as log } from '../support/world.js';

const DAY = 86_400_000;

function planning(inCluster: boolean) {
  async function setUp(urls: string[], env: object = {}) {
    const space = inCluster ? namespace() : undefined;
    const settings = parseSettings({ DATA_DIR: scratchFolder(), ...space?.env, ...env });
    const clock = { ...systemClock, time: Date.UTC(2026, 0, 1), now: () => clock.time };
    const store = await connectStore(settings, log);
    const bus = await connectBus({ settings, clock, log }, async () => store);
    onTestFinished(async () => {
      await Promise.all([bus.close(), store.close()]);
      await space?.remove();
    });
    const add = (id: string, url: string, fields: object = {}) =>
      store.schedules.save(
        afterEdit(undefined, aWatch({ id, request: { url }, ...fields }), clock.time),
      );
    await Promise.all(urls.map((url, n) => add(`w${n}`, url)));

    const progress = new ProgressMonitor(clock);
    const deps = { progress, store, bus, regions: new Map(), clock, log, settings };
    const parts = plannerParts(deps);
    await until(() => bus.isConnected());
    const inFlight = async () =>
      (await store.schedules.find({ where: {} })).filter(({ claim }) => claim);
    async function planAll(rounds = new Planner(parts)) {
      await parts.partitions.renew();
      while ((await rounds.run()) === 0);
    }
    return { ...deps, deps, parts, add, inFlight, planAll };
  }
  const hosts = (count: number) =>
    Array.from({ length: count }, (_, n) => `https://host${n}.test/`);

  it('never has a watch in flight twice, even with two rounds at once, until its claim expires', async () => {
    const { bus, clock, planAll } = await setUp(hosts(30));
    await Promise.all([planAll(), planAll()]);
    clock.time += CLAIM_MS - 1;
    await planAll();
    expect(await bus.depth(crawl)).toBe(30);
    clock.time += 1;
    await planAll();
    await until(async () => (await bus.depth(crawl)) === 60);
  });

  it('finds what became due unseen at a host that is busy at every full scan', async () => {
    const urls = Array.from({ length: 12 }, (_, n) => `https://busy.test/${n}`);
    const pace = { HOST_DELAY: '6s', HOST_CONCURRENCY: '100' };
    const { parts, clock, add, planAll, inFlight } = await setUp(urls, pace);
    const rounds = new Planner(parts);
    await planAll(rounds);
    await planAll(rounds);
    await add('asked', 'https://busy.test/new', {
      looks: [{ number: 1, reason: 'added', messageId: null }],
    });
    for (let step = 0; step < 21; step++) {
      clock.time += 300;
      await planAll(rounds);
    }
    expect((await inFlight()).map(({ id }) => id)).toContain('asked');
  });

  it('spends a small share of its time on hosts with a backlog, and keeps to their pace', async () => {
    const [HOSTS, SCAN_MS, SPAN_MS] = [20, 10, 9000];
    const pace = { HOST_DELAY: '3s', HOST_CONCURRENCY: '100' };
    const { parts, store, clock, add, planAll, inFlight } = await setUp([], pace);
    const rounds = new Planner(parts);
    for (const host of hosts(HOSTS)) {
      for (let page = 0; page < 5; page++) await add(host + page, host + page);
      await planAll();
      clock.time += 3000 / HOSTS - 1;
    }
    // A scan that starts in the backlog is slow.
    const [backlogEnd, before] = [clock.time, (await inFlight()).length];
    const find = store.schedules.find.bind(store.schedules);
    let scans = 0;
    store.schedules.find = (query) => {
      if (query.orderBy && query.where.nextAt['gte'] < backlogEnd)
        [scans, clock.time] = [scans + 1, clock.time + SCAN_MS];
      return find(query);
    };
    while (clock.time < backlogEnd + SPAN_MS) {
      await parts.partitions.renew();
      const restMs = await rounds.run();
      clock.time += restMs;
    }
    expect((await inFlight()).length - before).toBeGreaterThanOrEqual(2.5 * HOSTS);
    expect((scans * SCAN_MS) / SPAN_MS).toBeLessThan(0.35);
  });

  it('keeps the queue bounded, and still has room for a person who waits', async () => {
    const { bus, clock, add, planAll, inFlight } = await setUp(hosts(MAX_QUEUED + 150));
    await planAll();
    expect((await inFlight()).length).toBe(MAX_QUEUED);
    clock.time += DAY;
    await add('asked', 'https://new.test/', {
      looks: [{ number: 1, reason: 'added', messageId: null }],
    });
    await planAll();
    expect([await bus.depth(crawl), await bus.depth(crawlNow)]).toEqual([MAX_QUEUED, 1]);
  });

  it('paces a host across two rounds at once, and does not let its backlog hold up another', async () => {
    const busy = Array.from({ length: 120 }, (_, n) => `https://busy.test/${n}`);
    const { clock, add, planAll, inFlight } = await setUp(busy);
    clock.time += 1;
    await add('other', 'https://other.test/');
    const counts = [];
    for (let second = 0; second < 3; second++, clock.time += 1000) {
      await Promise.all([planAll(), planAll()]);
      counts.push(
        (await inFlight())
          .map(({ host }) => host)
          .sort()
          .join(),
      );
    }
    expect(counts).toEqual([
      'busy.test,other.test',
      'busy.test,busy.test,other.test',
      'busy.test,busy.test,other.test',
    ]);
  });

  it('lets jobs for the browser wait in the store, where they hold up no other', async () => {
    const { bus, clock, add, planAll, inFlight } = await setUp([]);
    const busy = gate();
    bus.consume(crawlBrowser, 1, () => busy.opened);
    await until(() => bus.consumers(crawlBrowser));
    for (const [n, url] of hosts(80).entries())
      await add(`b${n}`, url, { request: { url, browser: true } });
    clock.time += 1;
    await add('plain', 'https://plain.test/');
    await planAll();
    expect(await bus.depth(crawl)).toBe(1);
    expect((await inFlight()).length).toBeLessThan(10);
    busy.open();
  });

  /** Lanes that take jobs and never end them. */
  async function stuckLanes(bus: Bus, queue: typeof crawl, lanes: number) {
    const [jobs, busy] = [[] as Crawl[], gate()];
    bus.consume(queue, lanes, (job) => (jobs.push(job), busy.opened));
    onTestFinished(busy.open);
    await until(async () => (await bus.consumers(queue)) === lanes);
    return jobs;
  }

  it('lets one chat hold all but the spare lanes, and starts the checks of others', async () => {
    const { parts, bus, clock, add, planAll, inFlight } = await setUp(hosts(150));
    await stuckLanes(bus, crawl, withSpareLanes('routine', 16));
    const rounds = new Planner(parts);
    await planAll(rounds);
    expect(await inFlight()).toHaveLength(16);

    clock.time += 1;
    await add('other', 'https://other.test/', { chatId: 2 });
    await add('asked', 'https://new.test/', {
      looks: [{ number: 1, reason: 'added', messageId: null }],
    });
    // A new round counts the checks of earlier ones.
    await planAll();
    const started = (await inFlight()).map(({ id }) => id);
    expect(started).toHaveLength(18);
    expect(started).toEqual(expect.arrayContaining(['other', 'asked']));
  });

  it('keeps a browser lane for a second chat, and says that nobody waits for a routine check', async () => {
    const { bus, clock, add, planAll } = await setUp([]);
    const jobs = await stuckLanes(bus, crawlBrowser, withSpareLanes('browser', 2));
    for (const [n, url] of hosts(10).entries())
      await add(`b${n}`, url, { request: { url, browser: true } });
    clock.time += 1;
    await add('other', '', { chatId: 2, request: { url: 'https://other.test/', browser: true } });
    await until(async () => (await planAll(), jobs.length >= 3));
    expect(jobs.map(({ chatId }) => chatId).sort()).toEqual([1, 1, 2]);
    expect(jobs.map(({ isInteractive }) => isInteractive)).toEqual([false, false, false]);
  });

  /** The schedules as they are stored, without their schema. */
  async function rawSchedules({ MONGODB_URL, DATA_DIR }: Settings) {
    const adapter = MONGODB_URL
      ? await mongoAdapter(MONGODB_URL, log)
      : sqliteAdapter(join(DATA_DIR, 'pagebell.db'));
    onTestFinished(() => adapter.close());
    return adapter.open(schedules);
  }

  it('shares the lanes among schedules of format 2, which name no chat', async () => {
    const { bus, store, settings, clock, planAll, inFlight } = await setUp([]);
    await stuckLanes(bus, crawl, withSpareLanes('routine', 8));
    const table = await rawSchedules(settings);
    const added = ['partition', 'chatId', 'share', 'lane', 'redirectHost'];
    for (const [n, url] of hosts(111).entries()) {
      const watch = aWatch({
        id: `w${n}`,
        number: n + 1,
        chatId: n < 110 ? 1 : 2,
        request: { url },
      });
      await store.watches.save(watch);
      const fields = Object.entries(afterEdit(undefined, watch, ++clock.time));
      const old = Object.fromEntries(fields.filter(([name]) => !added.includes(name)));
      await table.insert({ ...old, id: watch.id, version: 1 });
    }
    await planAll();
    expect(
      (await inFlight())
        .map(({ chatId }) => chatId)
        .sort()
        .join(''),
    ).toBe('111111112');
  });

  it.for([{ host: 7 }, { intervalMs: 'often' }, { intervalMs: 'often', nextAt: 0 }])(
    'starts what is due behind schedules that are damaged as %j',
    async (damage) => {
      const { settings, clock, add, planAll, inFlight } = await setUp([]);
      const table = await rawSchedules(settings);
      for (const [n, url] of hosts(MAX_QUEUED + 1).entries()) {
        const schedule = afterEdit(undefined, aWatch({ id: `bad${n}`, request: { url } }), 1);
        await table.insert({ ...schedule, ...damage, version: 1 });
      }
      clock.time += 1;
      await add('sound', 'https://sound.test/');
      await planAll();
      expect((await inFlight()).map(({ id }) => id)).toEqual(['sound']);
    },
  );

  it('paces the host that pages redirect to, without holding up their own hosts', async () => {
    const { store, clock, add, planAll, inFlight } = await setUp(hosts(3));
    for (const one of await store.schedules.find({ where: {} }))
      await store.schedules.save({ ...one, redirectHost: 'target.test' }, one);
    const redirected = async () => (await inFlight()).filter((one) => one.redirectHost);
    await planAll();
    const [first, ...others] = await redirected();
    expect(others).toEqual([]);

    await add('direct', hosts(3).find((url) => url !== first?.request.url) + 'direct');
    await planAll();
    expect(await inFlight()).toHaveLength(2);
    clock.time += 1000;
    await planAll();
    expect(await redirected()).toHaveLength(2);
  });

  /** Adds a page that is known to redirect, due a moment after those added before it. */
  async function addRedirected(
    { store, clock, add }: Awaited<ReturnType<typeof setUp>>,
    id: string,
    [from, to]: string[],
  ) {
    clock.time += 1;
    const schedule = await add(id, `https://${from}/${id}`);
    await store.schedules.save({ ...schedule!, redirectHost: to ?? null }, schedule);
  }

  it('checks pages of two hosts that redirect to each other', async () => {
    const planner = await setUp([]);
    await addRedirected(planner, 'there', ['a.test', 'b.test']);
    await addRedirected(planner, 'back', ['b.test', 'a.test']);
    for (let turn = 0; turn < 2; turn++) {
      await planner.planAll();
      planner.clock.time += 1000;
    }
    expect((await planner.inFlight()).map(({ id }) => id).sort()).toEqual(['back', 'there']);
  });

  it('gives a page that redirects its turn before the later pages of its host', async () => {
    const planner = await setUp([]);
    await addRedirected(planner, 'first', ['a.test', 'b.test']);
    await addRedirected(planner, 'second', ['a.test']);
    await planner.planAll();
    expect((await planner.inFlight()).map(({ id }) => id)).toEqual(['first']);
  });

  it('waits out the last moments of a long wait, and reports no failure for them', async () => {
    const { store, bus, clock, planAll } = await setUp(Array(2).fill('https://site.test/'));
    const restUntil = clock.time + 40;
    await store.schedules.modify('w1', (one) => ({ ...one!, restUntil, nextAt: restUntil }));
    await planAll();
    expect([await bus.depth(compare), await bus.depth(crawl)]).toEqual([0, 0]);
    expect((await store.schedules.get('w0'))?.claim).toBeNull();
    clock.time = restUntil;
    await planAll();
    await until(async () => (await bus.depth(crawl)) === 1);
  });

  it('serves all watches of a page with one request', async () => {
    const { bus, add, planAll } = await setUp(Array(20).fill('https://site.test/'));
    await add('part', 'https://site.test/', { selection: { selector: 'h1' } });
    await planAll();
    const jobs: Crawl[] = [];
    bus.consume(crawl, 1, async (job) => void jobs.push(job));
    await until(() => jobs.length > 0);
    expect(jobs[0]?.parts.map(({ targets }) => targets.length).sort()).toEqual([1, 20]);
  });

  it.for([0, 7, 13, 40])(
    'serves watches with different intervals by the requests of the most frequent, from minute %i',
    async (minute) => {
      const { bus, store, clock, add, inFlight, planAll } = await setUp([]);
      clock.time += minute * 60_000;
      for (const minutes of [10, 17, 45])
        await add(`every${minutes}`, 'https://site.test/', { intervalMs: minutes * 60_000 });
      const requests: string[][] = [];
      bus.consume(crawl, 1, async ({ parts }) => {
        requests.push(parts.flatMap(({ targets }) => targets.map(({ watchId }) => watchId)));
      });
      let claims = 0;
      for (const end = clock.time + DAY / 8; clock.time < end;) {
        await planAll();
        for (const one of await inFlight()) {
          claims++;
          const verdict = { scheduleId: one.id, failures: 0, lookAnswered: 0 };
          await store.schedules.save(released(one, verdict, clock.time, []), one);
        }
        clock.time = (
          await store.schedules.find({ where: {}, orderBy: 'nextAt', limit: 1 })
        )[0]!.nextAt!;
      }
      await until(() => requests.flat().length === claims);
      // After its first check, a watch may reach its own slot before the most frequent watch does.
      const settled = requests.findIndex((ids, at) => at > 0 && ids.includes('every10'));
      expect(settled).toBeLessThanOrEqual(3);
      expect(requests.slice(settled).filter((ids) => !ids.includes('every10'))).toEqual([]);
      for (const minutes of [10, 17, 45]) {
        const checks = requests.filter((ids) => ids.includes(`every${minutes}`)).length;
        expect(Math.abs(checks - 1 - 180 / minutes)).toBeLessThan(2);
      }
    },
  );

  it("checks each watch once after a day's outage, and spreads the next checks", async () => {
    const { deps, bus, store, clock, inFlight } = await setUp(hosts(150));
    clock.time += DAY;
    const seen: string[] = [];
    bus.consume(crawl, 4, async ({ checkId, request, parts }) => {
      const verdicts = parts[0]!.targets.map(({ watchId }) => ({
        scheduleId: watchId,
        failures: 0,
        lookAnswered: 0,
      }));
      seen.push(request.url);
      const { host } = new URL(request.url);
      await bus.publish(checked, {
        ends: [{ checkId, host, contact: 'answered', done: true, verdicts }],
      });
    });
    const planner = startPlanner(deps);
    await until(async () => seen.length >= 150 && (await inFlight()).length === 0);
    await planner.stop();
    expect(seen.sort()).toEqual(hosts(150).sort());
    const seconds = (await store.schedules.find({ where: {} })).map(({ nextAt }) =>
      Math.floor((nextAt! - clock.time) / 1000),
    );
    expect(Math.min(...seconds)).toBeGreaterThan(0);
    expect(new Set(seconds).size).toBeGreaterThan(40);
  });
}

describe('planning in one process', () => planning(false));
describe.skipIf(!amqpUrl || !mongoUrl)('planning on RabbitMQ and MongoDB', () => planning(true));
