/** What an unchanged check costs, over all services and servers. */

import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DAY } from '../../common/domain/time/duration.js';
import { freePort } from '../../test/support/wait.js';
import { quantile, type Corpus } from '../corpus.js';
import { startSite, type Site } from '../peers/site/site.js';
import { cluster, latenessOf, stopwatch, watchAt } from './cluster.js';

const WATCHES = 2000;
const WATCHES_PER_CHAT = 5;
const FLAT_OUT = 20_000;
const RUNS = Number(process.env.BENCH_RUNS ?? 3);

const siteFor = (corpus: Corpus) =>
  startSite({ name: 'identical', delayMs: 0, hosts: 1000 }, corpus.folder || undefined);

/** A cluster whose watches have their baselines, and are idle until they are given a rate. */
async function prepared(site: Site, visitor: string, root?: string) {
  const { deps, db, start, seed, close } = await cluster({ HOST_DELAY: '0' }, root);
  const addresses = site.addresses(visitor, WATCHES);
  await seed(addresses.length, (n) => [
    watchAt(addresses[n]!, DAY, 1 + Math.floor(n / WATCHES_PER_CHAT)),
    1,
  ]);
  const schedules = db.collection('schedules');
  async function startPlanner() {
    const port = await freePort();
    return Object.assign(start('planner', { HTTP_PORT: String(port) }), { port });
  }
  const [planners, crawler, comparator] = [
    [await startPlanner()],
    start('crawler'),
    start('comparator'),
  ];
  const hasAll = async () =>
    (await schedules.countDocuments({ known: { $exists: true } })) === addresses.length;
  await comparator.until('stored the baselines', hasAll, 600_000);

  async function setInterval(intervalMs: number) {
    const change = { $set: { intervalMs }, $inc: { version: 1 } };
    await schedules.updateMany({}, change);
    const nextAt = {
      $add: [Date.now() + 500, { $floor: { $multiply: [{ $rand: {} }, intervalMs] } }],
    };
    await schedules.updateMany({ claim: null }, [
      { $set: { nextAt, version: { $add: ['$version', 1] } } },
    ]);
  }

  async function measure(perSecond: number, warmUpMs = 6000) {
    await setInterval(Math.round((1000 * addresses.length) / perSecond));
    await sleep(warmUpMs);
    const checks = async () => (await site.counts(visitor)).checks;
    const started = () =>
      Promise.all(planners.map(async ({ port }) => (await latenessOf(port)).count));
    const [startedBefore, before] = [await started(), await checks()];
    const pids = Object.fromEntries(planners.map(({ pid }, at) => [`planner ${at + 1}`, pid]));
    const stop = stopwatch({ ...pids, crawler: crawler.pid, comparator: comparator.pid });
    await sleep(12_000);
    const cost = stop((await checks()) - before);
    const shares = (await started()).map((count, at) => count - startedBefore[at]!);
    await setInterval(100 * DAY);
    await sleep(1500);
    return { ...cost, shares };
  }
  await measure(FLAT_OUT, 12_000);

  return {
    measure,
    async setPlanners(count: number) {
      while (planners.length > count) await planners.pop()!.stop();
      while (planners.length < count) planners.push(await startPlanner());
      await crawler.until('seen the partitions shared', async () => {
        const [{ leases = [] } = {}] = await deps.store.partitions.find({ where: {} });
        return (
          new Set(leases.map(({ partitions }) => partitions.length)).size === 1 &&
          leases.length === count
        );
      });
    },
    close: () =>
      Promise.all([...planners, crawler, comparator].map((one) => one.stop())).then(close),
  };
}

const median = <T extends { cpuMs: number }>(runs: T[]) =>
  runs.find(
    ({ cpuMs }) =>
      cpuMs ===
      quantile(
        runs.map((one) => one.cpuMs),
        0.5,
      ),
  )!;

/** With `BENCH_AGAINST` set to another built checkout, the two take turns. */
export async function unchanged(corpus: Corpus) {
  const { BENCH_AGAINST } = process.env;
  const site = await siteFor(corpus);
  const builds = [await prepared(site, 'own')];
  if (BENCH_AGAINST) builds.push(await prepared(site, 'other', resolve(BENCH_AGAINST)));
  const lines: string[] = [];
  for (const rate of [FLAT_OUT, 300]) {
    const runs = builds.map(() => [] as Awaited<ReturnType<(typeof builds)[0]['measure']>>[]);
    for (let run = 0; run < RUNS; run++)
      for (const [at, build] of builds.entries()) runs[at]!.push(await build.measure(rate));
    const [own, other] = runs.map(median);
    const load = rate === FLAT_OUT ? 'flat out' : `asked for ${rate} a second`;
    lines.push(`${load}: ${own!.text}; ${own!.cpuMs.toFixed(2)} in all`);
    if (other)
      lines.push(
        `${load}, the other build: ${other.text}; ${other.cpuMs.toFixed(2)} in all, ${(other.cpuMs / own!.cpuMs).toFixed(2)}× ours`,
      );
  }
  await Promise.all([site.stop(), ...builds.map((build) => build.close())]);
  return lines;
}

/** Planning is the work of the planners, the database and the broker. */
export async function planners(corpus: Corpus) {
  const site = await siteFor(corpus);
  const build = await prepared(site, 'own');
  const counts = [1, 2, 4];
  const runs = counts.map(() => [] as Awaited<ReturnType<typeof build.measure>>[]);
  // The counts take turns, since the machine and MongoDB both drift.
  for (let run = 0; run < RUNS; run++)
    for (const [at, count] of counts.entries()) {
      await build.setPlanners(count);
      // V8 optimises each new planner for its first few thousand checks.
      await build.measure(FLAT_OUT, 5000 * (count - 1));
      runs[at]!.push(await build.measure(600, 4000));
    }
  const planningMs = ({ cpuMsOf }) => cpuMsOf(/planner|MongoDB|RabbitMQ/);
  const lines = runs.map((own, at) => {
    const ratios = own.map((one, run) => (planningMs(one) / planningMs(runs[0]![run]!)).toFixed(2));
    const middle = median(own);
    return `${counts[at]}: planning takes ${planningMs(middle).toFixed(2)} ms; in each round ${ratios.join('×, ')}×; checks by planner ${middle.shares.join(', ')}; ${middle.text}`;
  });
  await Promise.all([site.stop(), build.close()]);
  return lines;
}
