import { describe, expect, it, onTestFinished } from 'vitest';
import { connectBus, connectStore } from '../../cli/connect.js';
import type { Crawl } from '../../common/infra/bus/messages.js';
import { checked, crawl, plannerInbox } from '../../common/infra/bus/topology.js';
import { hostOf } from '../../common/infra/net/web-address.js';
import { systemClock } from '../../common/infra/runtime/clock.js';
import { ProgressMonitor } from '../../common/infra/runtime/progress-monitor.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { MAX_QUEUED } from '../../planner/capacity.js';
import { endChecks } from '../../planner/end-checks.js';
import { startPlanner } from '../../planner/index.js';
import { LEASE_MS, partitionOf, PARTITIONS } from '../../planner/partitions.js';
import { plannerParts } from '../../planner/parts.js';
import { Planner } from '../../planner/plan.js';
import { Region } from '../../planner/region.js';
import { afterEdit, CLAIM_MS } from '../../planner/schedule.js';
import { amqpUrl, mongoUrl, namespace } from '../support/namespace.js';
import { scratchFolder, until } from '../support/wait.js';
import { aWatch } from '../support/watches.js';
import { quietLog as log } from '../support/world.js';

const endOf = ({ checkId, request, parts }: Crawl, fields = {}) => ({
  checkId,
  host: hostOf(request.url),
  contact: 'answered' as const,
  done: true,
  verdicts: parts.flatMap(({ targets }) =>
    targets.map(({ watchId }) => ({ scheduleId: watchId, failures: 0, lookAnswered: 0 })),
  ),
  ...fields,
});

/** Planners that share a store and a clock, and do only what the test tells them to. */
async function setUp(env = {}) {
  const settings = parseSettings({ DATA_DIR: scratchFolder(), ...env });
  const clock = { ...systemClock, time: Date.UTC(2026, 0, 1), now: () => clock.time };
  const store = await connectStore(settings, log);
  const queues = await connectBus({ settings, clock, log }, async () => store);
  onTestFinished(async () => void (await Promise.all([queues.close(), store.close()])));
  const jobs: (Crawl & { at: number })[] = [];
  const bus = { ...queues, publish: async (_, job) => void jobs.push({ ...job, at: clock.time }) };

  function planner() {
    const parts = plannerParts({
      settings: { ...settings, AMQP_URL: ['amqp://unused'] },
      progress: new ProgressMonitor(clock),
      regions: new Map(),
      ...{ store, bus, clock, log },
    });
    const rounds = new Planner(parts);
    const plan = async () => {
      while ((await rounds.run()) === 0);
    };
    const held = () => PARTITIONS - parts.partitions.closed(clock.time).length;
    return { parts, plan, held, renew: () => parts.partitions.renew() };
  }
  async function pass(ms: number, ...planners: ReturnType<typeof planner>[]) {
    for (const end = clock.time + ms; clock.time < end; clock.time += 250)
      for (const one of planners) {
        await one.renew();
        await one.parts.hosts.tidy();
        await one.plan();
      }
  }
  const add = (url: string, fields = {}) =>
    store.schedules.save({
      ...afterEdit(undefined, aWatch({ id: url, request: { url } }), clock.time),
      ...fields,
    });
  const gaps = () => jobs.slice(1).map(({ at }, n) => at - jobs[n]!.at);
  return { store, clock, jobs, planner, pass, add, gaps };
}

const pages = (count: number, host = 'site.test') =>
  Array.from({ length: count }, (_, n) => `https://${host}/${n}`);

it('spreads hosts evenly over the partitions', () => {
  const counts = Array(PARTITIONS).fill(0);
  for (let n = 0; n < 60_000; n++) counts[partitionOf(`shop${n}.example`)]++;
  expect(Math.max(...counts) / Math.min(...counts)).toBeLessThan(1.25);
});

it('gives planners even shares as they join, leave and die, and no partition to two', async () => {
  const { clock, planner, pass } = await setUp();
  const running: ReturnType<typeof planner>[] = [];
  async function settled() {
    for (let step = 0; step < (LEASE_MS + 2000) / 250; step++) {
      await pass(250, ...running);
      for (let partition = 0; partition < PARTITIONS; partition++)
        expect(
          running.filter(({ parts }) => parts.partitions.mayStart(partition, clock.time)).length,
        ).toBeLessThan(2);
    }
    return running.map(({ held }) => held()).sort();
  }
  const shares = [];
  for (const joining of [1, 1, 2, 3]) {
    running.push(...Array.from({ length: joining }, planner));
    shares.push(await settled());
  }
  await running.pop()!.parts.partitions.leave();
  const dead = running.pop()!;
  shares.push(await settled());
  expect(shares).toEqual([
    [60],
    [30, 30],
    [15, 15, 15, 15],
    [8, 8, 8, 9, 9, 9, 9],
    [12, 12, 12, 12, 12],
  ]);
  expect(dead.held()).toBe(0);
});

it('queues the checks that it has claimed before it stops, though the store is slow', async () => {
  const { store, jobs, planner, add } = await setUp();
  await add('https://site.test/');
  const { parts } = planner();
  const saveAll = store.schedules.saveAll.bind(store.schedules);
  let isClaimed = false;
  store.schedules.saveAll = async (pairs) => {
    const saved = await saveAll(pairs);
    isClaimed = true;
    return systemClock.sleep(1500).then(() => saved);
  };
  const running = startPlanner({ ...parts, settings: { ...parts.settings, AMQP_URL: undefined } });
  await until(() => isClaimed);
  await running.stop();
  expect(jobs).toHaveLength(1);
});

it("keeps a host's slot for as long as a check with pictures may take", async () => {
  const { clock, jobs, planner, pass, add } = await setUp({ HOST_CONCURRENCY: '1' });
  const one = planner();
  for (const url of pages(2)) await add(url, { request: { url, visual: true } });
  await pass(1000, one);
  clock.time += CLAIM_MS;
  await pass(8000, one);
  expect(jobs).toHaveLength(1);
});

it.for(['1s', '20s'])(
  'keeps a gap of %s while a host goes from planner to planner',
  async (gap) => {
    const { planner, pass, add, jobs, gaps } = await setUp({
      HOST_DELAY: gap,
      HOST_CONCURRENCY: '100',
    });
    await Promise.all(pages(30).map((url) => add(url)));
    const gapMs = parseInt(gap) * 1000;
    for (let turn = 0; turn < 4; turn++) {
      const [one, before] = [planner(), jobs.length];
      for (let step = 0; jobs.length === before && step < 100; step++) await pass(250, one);
      await one.parts.partitions.leave();
    }
    expect(jobs).toHaveLength(4);
    expect(Math.min(...gaps())).toBeGreaterThanOrEqual(gapMs);
  },
);

it('counts the checks that a dead planner had in flight, until any planner has ended them', async () => {
  const { planner, pass, add, jobs } = await setUp();
  await Promise.all(pages(5).map((url) => add(url)));
  await pass(3000, planner());
  const next = planner();
  await pass(LEASE_MS + 3000, next);
  expect([jobs.length, next.held()]).toEqual([2, PARTITIONS]);

  await endChecks(next.parts, [endOf(jobs[0]!)]);
  await pass(2000, next);
  expect(jobs).toHaveLength(3);
  await endChecks(planner().parts, [endOf(jobs[1]!)]);
  await pass(2000, next);
  expect(jobs).toHaveLength(4);
});

it('counts its checks again after its lease has run out, since another planner may have ended them', async () => {
  const { clock, planner, pass, add, jobs } = await setUp({ HOST_CONCURRENCY: '1' });
  await Promise.all(pages(2).map((url) => add(url)));
  const holder = planner();
  await pass(2000, holder);
  expect(jobs).toHaveLength(1);
  clock.time += LEASE_MS;
  await endChecks(planner().parts, [endOf(jobs[0]!)]);
  await pass(3000, holder);
  expect(jobs).toHaveLength(2);
});

it('obeys a Retry-After that another planner has heard of', async () => {
  const { planner, pass, add, jobs, gaps } = await setUp();
  await Promise.all(pages(2).map((url) => add(url)));
  const holder = planner();
  await pass(250, holder);
  await endChecks(planner().parts, [endOf(jobs[0]!, { contact: 'slow-down', retryAfterMs: 9000 })]);
  await pass(11_000, holder);
  expect(gaps()).toHaveLength(1);
  expect(gaps()[0]).toBeGreaterThanOrEqual(9000);
});

it('paces a host that pages of two planners redirect to', async () => {
  const { planner, pass, add, jobs, gaps } = await setUp({ HOST_CONCURRENCY: '100' });
  const both = [planner(), planner()];
  await pass(3000, ...both);
  const elsewhere = both.find(({ parts }) => !parts.partitions.holds('site.test'))!;
  const links = Array.from({ length: 50 }, (_, n) => `link${n}.test`).filter((host) =>
    elsewhere.parts.partitions.holds(host),
  );
  for (const host of links.slice(0, 4))
    await add(`https://${host}/`, { redirectHost: 'site.test' });
  await Promise.all(pages(4).map((url) => add(url)));
  await pass(20_000, ...both);
  expect(jobs).toHaveLength(8);
  expect(Math.min(...gaps())).toBeGreaterThanOrEqual(1000);
});

it('queues nothing that it claimed while its lease ran out', async () => {
  const { store, clock, planner, add, jobs } = await setUp();
  const slow = planner();
  await slow.renew();
  await add('https://site.test/');
  const saveAll = store.schedules.saveAll.bind(store.schedules);
  store.schedules.saveAll = (pairs) => ((clock.time += LEASE_MS), saveAll(pairs));
  await slow.plan();
  expect([jobs, (await store.schedules.get('https://site.test/'))?.claim]).toEqual([[], null]);
});

it('keeps an edit that was made during a check, and releases the rest of its batch', async () => {
  const { store, clock, planner, pass, add, jobs } = await setUp();
  const urls = ['https://a.test/', 'https://b.test/'];
  await Promise.all(urls.map((url) => add(url)));
  const one = planner();
  await pass(250, one);
  const edited = aWatch({ id: urls[0], request: { url: urls[0] }, edit: 9, intervalMs: 777 });
  await store.schedules.modify(urls[0]!, (current) => afterEdit(current, edited, clock.time));
  await endChecks(
    one.parts,
    jobs.map((job) => endOf(job)),
  );
  const [first, second] = await Promise.all(urls.map((url) => store.schedules.get(url)));
  expect(first).toMatchObject({ claim: null, intervalMs: 777, nextAt: clock.time });
  expect(second).toMatchObject({ claim: null, isRoutine: true });
});

it('reports a region as down although its crawlers have left a full queue behind', async () => {
  const { store, clock, planner, jobs } = await setUp();
  const { parts, renew } = planner();
  const inspect = async () => ({ depth: MAX_QUEUED, consumers: 0 });
  const region = new Region('home', { ...parts.bus, inspect }, parts);
  while (region.status !== 'down') {
    clock.time += 1000;
    await region.updateStatus();
  }
  const request = { url: 'https://site.test/', via: 'home' };
  await store.schedules.save(afterEdit(undefined, aWatch({ request }), clock.time));
  await renew();
  await new Planner({ ...parts, region }).run();
  expect(jobs).toMatchObject([{ result: { failure: { code: 'region-down' } } }]);
});

describe.skipIf(!amqpUrl || !mongoUrl)('on RabbitMQ and MongoDB', () => {
  async function connect() {
    const space = namespace();
    const [settings, clock] = [
      parseSettings({ ...space.env, HOST_DELAY: '300ms', HOST_CONCURRENCY: '1' }),
      systemClock,
    ];
    const store = await connectStore(settings, log);
    const bus = await connectBus({ settings, clock, log }, async () => store);
    onTestFinished(async () => {
      await Promise.all([bus.close(), store.close()]);
      await space.remove();
    });
    return {
      settings,
      clock,
      store,
      bus,
      log,
      regions: new Map(),
      progress: new ProgressMonitor(clock),
    };
  }

  it('breaks no pace and strands no watch while planners join and leave', async () => {
    const deps = await connect();
    const { store, bus } = deps;
    const urls = Array.from({ length: 12 }, (_, n) => pages(3, `host${n}.test`)).flat();
    for (const url of urls)
      await store.schedules.save(
        afterEdit(undefined, aWatch({ id: url, request: { url }, intervalMs: 100 }), 1),
      );
    const [seen, endedAt, tooSoon] = [new Set<string>(), new Map<string, number>(), [] as string[]];
    bus.consume(crawl, 32, async (job) => {
      const end = endOf(job);
      if (Date.now() - (endedAt.get(end.host) ?? 0) < 300) tooSoon.push(end.host);
      endedAt.set(end.host, Infinity);
      await systemClock.sleep(150);
      endedAt.set(end.host, Date.now());
      seen.add(job.request.url);
      await bus.publish(checked, { ends: [end] });
    });

    const planners: ReturnType<typeof startPlanner>[] = [];
    for (const count of [1, 2, 4, 1]) {
      while (planners.length < count) planners.push(startPlanner(deps));
      while (planners.length > count) await planners.shift()!.stop();
      await until(async () => {
        const [{ leases = [] } = {}] = await store.partitions.find({ where: {} });
        return (
          leases.filter(({ partitions }) => partitions.length === PARTITIONS / count).length ===
          count
        );
      });
      seen.clear();
      await until(() => seen.size === urls.length);
    }
    await planners[0]!.stop();
    expect(tooSoon).toEqual([]);
  });

  it('returns to all planners what was passed on to a dead one', async () => {
    const { bus } = await connect();
    const ends = [
      { checkId: 'c', host: 'h', contact: 'answered' as const, done: true, verdicts: [] },
    ];
    const received: unknown[] = [];
    bus.consume(checked, 1, async (message) => void received.push(message));
    await bus.publish(plannerInbox('dead'), { ends });
    await until(() => received.length > 0);
    expect(received).toEqual([{ ends }]);
  });
});
