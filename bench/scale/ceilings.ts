import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { succeeded } from '../../common/domain/reading/reading.js';
import { checked, compare, crawl, notify } from '../../common/infra/bus/topology.js';
import { newState } from '../../common/models/state.js';
import { read } from '../../crawler/read/read.js';
import { seeded } from '../../test/support/random.js';
import { TelegramDouble, TOKEN } from '../../test/support/telegram.js';
import { until } from '../../test/support/wait.js';
import type { Corpus } from '../corpus.js';
import { ownPage, sentence } from '../peers/site/own-pages.js';
import { cluster, stopwatch, watchAt } from './cluster.js';

const range = (length: number) => Array.from({ length }, (_, n) => n);

export async function broker() {
  const {
    deps: { bus },
    close,
  } = await cluster();
  const job = {
    checkId: randomUUID(),
    startBy: 0,
    request: { url: 'https://site.test/a/page' },
    parts: [
      {
        selection: { selector: null },
        targets: [{ watchId: randomUUID(), revision: 1, order: 1, look: 0 }],
      },
    ],
  };
  let taken = 0;
  const consumer = bus.consume(crawl, 128, async () => void taken++);
  await until(async () => (await bus.consumers(crawl)) === 128);
  const stop = stopwatch({ client: process.pid });
  await pLimit(128).map(range(30_000), () => bus.publish(crawl, job));
  await until(() => taken === 30_000);
  const { text } = stop(taken);
  await consumer.stop().then(close);
  return [`messages confirmed, delivered and acknowledged: ${text}`];
}

export async function store() {
  const {
    deps: { store },
    seed,
    close,
  } = await cluster();
  await seed(15_000, (n) => [watchAt(`https://h${n}.test/`, 1000), n], false);
  const all = await store.schedules.find({ where: {} });
  const stop = stopwatch({ client: process.pid });
  await pLimit(64).map(all, (one) => store.schedules.save({ ...one, nextAt: Date.now() }, one));
  const { text } = stop(all.length);
  await close();
  return [`journalled writes of a schedule: ${text}`];
}

/** Every reading has a new sentence, so each is diffed and stored, and enqueues an alert. */
export async function comparator(corpus: Corpus) {
  const pages = corpus.folder
    ? corpus.names('pages').map((name) => corpus.page(`pages/${name}`))
    : range(70).map((n) => ({
        url: 'https://site.test/',
        contentType: 'text/html',
        body: ownPage(n),
      }));
  const readings = (
    await Promise.all(pages.map((page) => read(page, [{ selector: null, asText: true }])))
  ).flatMap(([one]) => one!['reading'] ?? []);
  const {
    deps: { bus },
    db,
    start,
    seed,
    close,
  } = await cluster({ CONFIRM_DELAY: '0' });
  const [watches, random] = [
    range(1000).map((n) => watchAt(`https://h${n}.test/`, 1000)),
    seeded(1),
  ];
  await seed(watches.length, (n) => [watches[n]!, 1]);
  const service = start('comparator');
  let done = 0;
  const others = [
    bus.consume(checked, 32, async ({ ends }) => void (done += ends.length)),
    bus.consume(notify, 32, async () => undefined),
  ];

  async function round(order: number) {
    const stop = stopwatch({ comparator: service.pid });
    await pLimit(32).map(watches, ({ id }, n) => {
      const reading = readings[n % readings.length];
      const result = succeeded({ ...reading, text: `${sentence(random)}\n${reading.text}` });
      return bus.publish(compare, {
        checkId: randomUUID(),
        host: 'h',
        targets: [{ watchId: id, revision: 1, order, look: 0 }],
        result,
      });
    });
    await until(() => done === order * watches.length);
    return stop(watches.length).text;
  }
  await round(1);
  const sizes = await Promise.all(
    ['watches', 'schedules', 'states'].map((name) => db.command({ collStats: name })),
  );
  const kib = sizes.reduce((sum, { size }) => sum + size, 0) / watches.length / 1024;
  const text = await round(2);
  await Promise.all([service, ...others].map((one) => one.stop())).then(close);
  return [
    `changes: ${text}`,
    `${kib.toFixed(1)} KiB of documents for each watch, before its history`,
  ];
}

/** Measures the bot's own rate limiting, since the double accepts any rate. */
export async function telegram() {
  const double = await TelegramDouble.start();
  const { deps, start, seed, close } = await cluster({
    TELEGRAM_BOT_TOKEN: TOKEN,
    TELEGRAM_API_ROOT: double.root,
  });
  const watches = range(500).map((n) => watchAt(`https://h${n}.test/`, 1000, n + 1));
  await seed(watches.length, (n) => [watches[n]!, 1]);
  const bot = start('bot');
  for (const { id, chatId, request } of watches) {
    const news = {
      type: 'change' as const,
      diff: [{ above: null, removed: ['Shut'], added: ['Open'] }],
    };
    await deps.store.states.save({
      ...newState(id),
      chatId,
      sweepAt: 1,
      outbox: [{ seq: 1, at: 1, checkId: '', url: request.url, title: '', news }],
    });
  }
  await Promise.all(watches.map(({ chatId }) => deps.bus.publish(notify, { checkId: '', chatId })));
  await bot.until('begun', () => double.messages.length >= 100);
  const [before, stop] = [double.messages.length, stopwatch({ bot: bot.pid })];
  await sleep(10_500);
  const { text } = stop(double.messages.length - before);
  await bot.stop().then(close);
  double.stop();
  return [`alerts to different chats: ${text}`];
}
