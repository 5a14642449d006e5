import { setTimeout as sleep } from 'node:timers/promises';
import { withSpareLanes } from '../../common/domain/lanes.js';
import { crawl } from '../../common/infra/bus/topology.js';
import type { Corpus } from '../corpus.js';
import { siteFor } from '../load/setup.js';
import type { Child } from '../peers/child.js';
import { cluster, stopwatch, watchAt } from './cluster.js';

/** Low enough that four crawlers are limited by site latency, not by two cores. */
const LANES = 16;

export async function replicas(corpus: Corpus) {
  const site = await siteFor('slow', corpus);
  const addresses = site.addresses('r', 950);
  const { deps, start, seed, close } = await cluster({ CONFIRM_DELAY: '0' });
  await seed(addresses.length, (n) => [watchAt(addresses[n]!, 1000), 1]);
  const [planner, comparator, crawlers] = [start('planner'), start('comparator'), [] as Child[]];
  const checks = async () => (await site.counts('r')).checks;

  async function rateWith(count: number, lanes: number) {
    while (crawlers.length > count) await crawlers.pop()!.stop();
    while (crawlers.length < count)
      crawlers.push(start('crawler', { CRAWLER_LANES: String(lanes) }));
    await planner.until(
      'seen its crawlers',
      async () => (await deps.bus.consumers(crawl)) === count * withSpareLanes('routine', lanes),
    );
    await planner.until(
      'stored the baselines',
      async () => (await deps.store.states.count({})) === addresses.length,
    );
    await sleep(4000);
    const pids = Object.fromEntries(crawlers.map(({ pid }, at) => [`crawler ${at + 1}`, pid]));
    const [before, stop] = [await checks(), stopwatch({ planner: planner.pid, ...pids })];
    await sleep(12_000);
    return stop((await checks()) - before);
  }

  const rates = [
    await rateWith(4, LANES),
    await rateWith(2, LANES),
    await rateWith(1, LANES),
  ].reverse();
  await Promise.all([planner, comparator, ...crawlers].map((child) => child.stop()));
  await Promise.all([close(), site.stop()]);
  return rates.map(
    ({ rate }, at) =>
      `${2 ** at} with ${LANES} lanes each: ${rate.toFixed(1)} checks a second, ${(rate / rates[0]!.rate).toFixed(2)}×`,
  );
}
