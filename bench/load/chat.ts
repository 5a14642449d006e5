import { setTimeout as sleep } from 'node:timers/promises';
import { newWatch } from '../../bot/watches/new-watch.js';
import { createLogger } from '../../common/infra/runtime/logger.js';
import { openStore } from '../../common/infra/store/open.js';
import { sqliteAdapter } from '../../common/infra/store/sqlite.js';
import { PROSE } from '../../test/support/markup.js';
import { Person } from '../../test/support/person.js';
import { Site } from '../../test/support/site.js';
import { quantile, type Corpus } from '../corpus.js';
import { treeUsage } from '../peers/proc.js';
import { setUp, siteFor } from './setup.js';

async function timed(person: Person, text: string, answer: string) {
  const sentAt = Date.now();
  return (await person.ask(text, answer)).at - sentAt;
}

/** 100,000 watches are due at once, and none has a baseline: every check is a full one. */
export async function replies(corpus: Corpus) {
  const [backlog, quick] = [await siteFor('identical', corpus), await Site.start()];
  const { product, telegram, clear } = await setUp({ HOST_CONCURRENCY: '2' });
  await product.add(backlog.addresses('b', 100_100).slice(0, 100_000), '15m');
  const child = product.start();
  await child.until('begun on its backlog', async () => (await backlog.counts('b')).checks > 1000);

  const [before, from] = [treeUsage(child.pid).cpuSeconds, Date.now()];
  const [commands, previews] = [[] as number[], [] as number[]];
  for (let n = 0; n < 30; n++) {
    const person = new Person(telegram);
    previews.push(await timed(person, quick.page(`<title>Quick</title>${PROSE}`).url, '✅'));
    // Use a new chat each time, so that Telegram's per-chat limit does not affect the result.
    for (let m = 0; m < 10; m++) {
      commands.push(await timed(m === 0 ? person : new Person(telegram), '/list', 'watch'));
      await sleep(60);
    }
  }
  const cores = (treeUsage(child.pid).cpuSeconds - before) / ((Date.now() - from) / 1000);
  const left = 100_000 - (await backlog.counts('b')).watches;
  await child.stop();
  await backlog.stop();
  quick.stop();
  clear();
  return [
    `with ${cores.toFixed(1)} cores busy, and ${left} watches still due at the end`,
    `${commands.length} commands: median ${quantile(commands, 0.5)} ms, p99 ${quantile(commands, 0.99)} ms, slowest ${Math.max(...commands)} ms`,
    `${previews.length} previews: median ${quantile(previews, 0.5)} ms, slowest ${Math.max(...previews)} ms`,
  ];
}

export async function shared() {
  const [site, intervalMs, intervals] = [await Site.start(), 3000, 8];
  const page = site.page(`<title>Popular</title>${PROSE}`);
  const { product, folder, clear } = await setUp({ HOST_DELAY: '1s', CONFIRM_DELAY: '1s' });
  const store = await openStore(sqliteAdapter(`${folder}/pagebell.db`), createLogger('silent', []));
  const watchOf = (n: number) => ({
    chatId: n + 1,
    number: 1,
    request: { url: page.url },
    selection: { selector: n % 2 ? 'p' : null },
    intervalMs: intervalMs + (n % 3) * 1700,
  });
  await Promise.all(
    Array.from({ length: 1000 }, (_, n) => store.watches.save(newWatch(watchOf(n), 0))),
  );
  const child = product.start();
  await child.until(
    'settled',
    async () =>
      (await store.schedules.find({ where: {} })).filter(({ known }) => known).length === 1000,
  );
  await sleep(2 * intervalMs);
  const before = page.hits.length;
  await sleep(intervals * intervalMs);
  const requests = page.hits.length - before;
  await Promise.all([child.stop(), store.close()]);
  site.stop();
  clear();
  return [
    `1,000 chats, with three intervals and two selectors: ${requests} requests in ${intervals} of the shortest interval`,
  ];
}

/** Texts of up to 2 MiB in which every value changes, in the layouts that cost the most. */
const LARGE_TEXTS = {
  'a list of numbers': (round: number) =>
    Array.from({ length: 260_000 }, (_, n) => 1_000_000 * (1 + (round % 8)) + n).join('\n'),
  'a list of numbers between fixed labels': (round: number) =>
    Array.from({ length: 60_000 }, (_, n) => `Warehouse item ${n}\n${round * 100_000 + n} kg`).join(
      '\n',
    ),
  'JSON records': (round: number) =>
    JSON.stringify(
      Array.from({ length: 30_000 }, (_, id) => ({ id, stock: round * 100_000 + id })),
    ),
  'lines of prose': (round: number) =>
    Array.from(
      { length: 27_000 },
      (_, n) =>
        `Notice ${n} of the ${'abcdefgh'[round % 8]}th committee is open to the public and to the press`,
    ).join('\n'),
};

/** Other chats send commands from the first large change until its third alert and file have arrived. */
export async function largeChange() {
  const rows = [];
  for (const [name, textAt] of Object.entries(LARGE_TEXTS)) {
    const site = await Site.start();
    const texts = [0, 1, 2, 3].map(textAt);
    let round = 0;
    const page = site.page((_, response) =>
      response
        .setHeader('content-type', name.startsWith('JSON') ? 'application/json' : 'text/plain')
        .end(texts[round]),
    );
    const { product, telegram, clear } = await setUp({ CONFIRM_DELAY: '0' });
    const child = product.start();
    const owner = new Person(telegram);
    await owner.watch(page.url);
    await owner.ask('/every 1s', 'every second');
    await page.checked();

    const sent: Promise<number>[] = [];
    const files = () => owner.messages.filter(({ file }) => file).length;
    const deadline = Date.now() + 300_000;
    while (files() < 3) {
      if (Date.now() > deadline) throw new Error(`No alert came for ${name}:\n${owner.transcript}`);
      round = files() + 1;
      // The next command does not wait for this reply, so that a stall counts for all that it delays.
      sent.push(timed(new Person(telegram), '/list', 'watch'));
      await sleep(100);
    }
    const commands = await Promise.all(sent);
    await child.stop();
    site.stop();
    clear();
    rows.push(
      `${name}: ${commands.length} commands, median ${quantile(commands, 0.5)} ms, p99 ${quantile(commands, 0.99)} ms, slowest ${Math.max(...commands)} ms`,
    );
  }
  return rows;
}
