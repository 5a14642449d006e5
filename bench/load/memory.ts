import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { quantile, type Corpus } from '../corpus.js';
import { Pagebell } from '../peers/pagebell-process.js';
import { peakRssMib, treeUsage } from '../peers/proc.js';
import { setUp, siteFor } from './setup.js';

const CHECKS = 200_000;
const mib = (value: number) => `${value.toFixed(0)} MiB`;

export async function idle() {
  const { product, clear } = await setUp();
  const child = product.start();
  await sleep(20_000);
  const { rssMib } = treeUsage(child.pid);
  await child.stop();
  clear();
  return [`${mib(rssMib)} after 20 s with no watches`];
}

/** Memory at full speed. Nine pages in ten have identical bytes, and the rest differ only in noise. */
export async function memory(corpus: Corpus) {
  const sites = [await siteFor('identical', corpus), await siteFor('noisy', corpus)] as const;
  const addresses = [...sites[0].addresses('m', 9000), ...sites[1].addresses('m', 1100)].slice(
    0,
    10_000,
  );
  const total = async (what: 'checks' | 'watches') =>
    (await sites[0].counts('m'))[what] + (await sites[1].counts('m'))[what];
  const { product, telegram, folder, clear } = await setUp();
  await product.add(addresses, '1s');
  const child = product.start();
  const upTo = (probe: () => Promise<boolean>) =>
    peakRssMib(child.pid, child.until('got through its checks', probe, 900_000));

  const firstMib = await upTo(async () => (await total('watches')) >= addresses.length);
  const [start, peaks] = [await total('checks'), [] as number[]];
  for (let step = 1; step <= 10; step++)
    peaks.push(await upTo(async () => (await total('checks')) - start >= (step * CHECKS) / 10));
  await child.stop();
  // One request per host every 9 s is twice the rate that 10,000 watches need at the default
  // interval.
  const paced = new Pagebell(folder, telegram, { MIN_INTERVAL: '50ms', HOST_DELAY: '9s' }).start();
  const beforePaced = await total('checks');
  const pacedMib = await peakRssMib(paced.pid, sleep(60_000));
  const rate = ((await total('checks')) - beforePaced) / 60;
  await paced.stop();
  const bytes = statSync(join(folder, 'pagebell.db')).size;
  await Promise.all(sites.map((site) => site.stop()));
  clear();
  return [
    `${addresses.length} watches: a peak of ${mib(firstMib)} while their baselines were read`,
    `the peak in each tenth of ${CHECKS} further checks: ${peaks.map(Math.round).join(', ')} MiB; median ${mib(quantile(peaks, 0.5))}`,
    `at ${rate.toFixed(0)} checks a second, in a new process: a peak of ${mib(pacedMib)}`,
    `${(bytes / addresses.length / 1024).toFixed(1)} KiB of database for each watch`,
  ];
}
