import { setTimeout as sleep } from 'node:timers/promises';
import { digestOf, READER_VERSION } from '../../common/domain/reading/fingerprint.js';
import { MINUTE } from '../../common/domain/time/duration.js';
import { TelegramDouble, TOKEN } from '../../test/support/telegram.js';
import { freePort } from '../../test/support/wait.js';
import type { Corpus } from '../corpus.js';
import { treeUsage } from '../peers/proc.js';
import { pagesOf } from '../peers/site/pages.js';
import { startSite } from '../peers/site/site.js';
import { cluster, latenessOf, mongo, rabbit, stopwatch, watchAt } from './cluster.js';

/** `BENCH_WATCHES` sets another number, at the same rate. */
const WATCHES = Number(process.env.BENCH_WATCHES ?? 1_000_000);
const INTERVAL_MS = (15 * MINUTE * WATCHES) / 1_000_000;
const WATCHES_PER_CHAT = 10;
const SEED_MS = 20_000 + WATCHES / 4;

/**
 * One full interval of unchanged pages, with all four services at their default settings. Reading a
 * million baselines would take hours, so each schedule is stored with the fingerprint of its page.
 */
export async function million(corpus: Corpus) {
  const workload = { name: 'identical', delayMs: 0, hosts: 5000 } as const;
  const [site, telegram] = [
    await startSite(workload, corpus.folder || undefined),
    await TelegramDouble.start(),
  ];
  const bodies = (await pagesOf(workload, corpus.folder ? corpus : undefined)).map((page) =>
    page(0)(true),
  );
  const addresses = site.addresses('m', WATCHES + bodies.length).slice(0, WATCHES);
  const { deps, db, start, seed, close } = await cluster({
    TELEGRAM_BOT_TOKEN: TOKEN,
    TELEGRAM_API_ROOT: telegram.root,
  });

  const startAt = Date.now() + SEED_MS;
  await seed(WATCHES, (n) => {
    const url = addresses[n]!;
    const body = digestOf(
      JSON.stringify([url, 'text/html; charset=utf-8', 'gzip', undefined]),
      bodies[n % bodies.length]!,
    );
    const known = {
      trace: { body, markup: body, reading: body, version: READER_VERSION },
      since: startAt,
      uses: 0,
    };
    const watch = watchAt(url, 15 * MINUTE, 1 + Math.floor(n / WATCHES_PER_CHAT));
    return [watch, startAt + Math.floor(Math.random() * INTERVAL_MS), { known, isRoutine: true }];
  });
  if (Date.now() > startAt - 5000) throw new Error('Storing the watches took too long');

  const port = await freePort();
  const services = {
    bot: start('bot'),
    planner: start('planner', { HTTP_PORT: String(port) }),
    crawler: start('crawler'),
    comparator: start('comparator'),
  };
  const pids = Object.fromEntries(Object.entries(services).map(([name, { pid }]) => [name, pid]));
  const peaks = new Map<string, number>();
  const checks = async () => (await site.counts('m')).checks;
  await sleep(startAt - Date.now());
  const stop = stopwatch(pids);
  for (let step = 1; Date.now() < startAt + INTERVAL_MS; step++) {
    await sleep(Math.min(5000, startAt + INTERVAL_MS - Date.now()));
    for (const [name, pid] of Object.entries({ ...pids, RabbitMQ: rabbit.pid, MongoDB: mongo.pid }))
      peaks.set(name, Math.max(peaks.get(name) ?? 0, treeUsage(pid).rssMib));
    if (step % 12 === 0) console.error(`${await checks()} checks`);
  }
  const { checks: made, watches } = await site.counts('m');
  const [{ text, cpuMs }, { count, sum, within }] = [stop(made), await latenessOf(port)];
  await Promise.all(Object.values(services).map((one) => one.stop()));
  const compared = await deps.store.states.count({});
  const { dataSize, indexSize } = await db.stats();
  await Promise.all([close(), site.stop()]);
  telegram.stop();
  const shares = within.map(
    ([seconds, started]) => `${((100 * started) / count).toFixed(2)}% by ${seconds} s`,
  );
  return [
    `${made} checks of ${watches} of the ${WATCHES} watches; ${compared} went to the comparator`,
    `${text}; ${cpuMs.toFixed(2)} in all`,
    `late by ${(sum / count).toFixed(2)} s on average, and at most: ${shares.join(', ')}`,
    `peak memory in MiB: ${[...peaks].map(([name, mib]) => `${name} ${mib.toFixed(0)}`).join(', ')}`,
    `${(dataSize / 2 ** 20).toFixed(0)} MiB of documents, and ${(indexSize / 2 ** 20).toFixed(0)} MiB of indexes`,
  ];
}
