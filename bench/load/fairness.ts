import { setTimeout as sleep } from 'node:timers/promises';
import { newWatch } from '../../bot/watches/new-watch.js';
import { createLogger } from '../../common/infra/runtime/logger.js';
import { openStore } from '../../common/infra/store/open.js';
import { sqliteAdapter } from '../../common/infra/store/sqlite.js';
import { Site, type Handler } from '../../test/support/site.js';
import { quantile } from '../corpus.js';
import { setUp } from './setup.js';

const [SLOW_WATCHES, OTHER_WATCHES] = [200, 5];
/** Longer than a claim, so that the slow checks are started a second time. */
const SPAN_MS = 70_000;

/** Each case is a page and a selector. The XPath is cubic in the number of paragraphs. */
const CASES: Record<string, [page: string | Handler, selector: string | null]> = {
  'that never answer': [() => undefined, null],
  'that use the whole reading budget': ['<p>x</p>'.repeat(3000), '//p[//p[//p[//q]]]'],
};

/**
 * One chat has 200 slow watches, each on a host of its own. The other chat's pages differ at every
 * check, and a check's lateness runs from when it was due until its result has been saved.
 */
async function lateness(content: string | Handler, selector: string | null) {
  const start = (count: number) => Promise.all(Array.from({ length: count }, () => Site.start()));
  const [slow, quick] = [await start(SLOW_WATCHES), await start(OTHER_WATCHES)];
  const { product, folder, clear } = await setUp({ HOST_DELAY: '1s', CONFIRM_DELAY: '0' });
  const store = await openStore(sqliteAdapter(`${folder}/pagebell.db`), createLogger('silent', []));
  const add = (
    chatId: number,
    n: number,
    url: string,
    selector: string | null,
    intervalMs: number,
  ) =>
    store.watches.save(
      newWatch({ chatId, number: n + 1, request: { url }, selection: { selector }, intervalMs }, 0),
    );
  const changing: Handler = (_, response) => response.end(`<p>Ticket ${Math.random()}</p>`);
  for (const [n, site] of slow.entries()) await add(1, n, site.page(content).url, selector, 60_000);
  const ids: string[] = [];
  for (const [n, site] of quick.entries())
    ids.push((await add(2, n, site.page(changing).url, null, 4000))!.id);

  const child = product.start();
  await child.until('begun', async () => slow.some(({ requests }) => requests.length > 0));
  const [dueAt, lateMs] = [new Map<string, number>(), [] as number[]];
  for (const end = Date.now() + SPAN_MS; Date.now() < end; await sleep(50)) {
    for (const { id, claim, nextAt } of (await store.schedules.getMany(ids)).values()) {
      const due = dueAt.get(id);
      if (claim && !due) dueAt.set(id, claim.at);
      if (claim || !nextAt || nextAt === due) continue;
      if (due) lateMs.push(Date.now() - due);
      dueAt.set(id, nextAt);
    }
  }
  const unfinishedMs = Math.max(...[...dueAt.values()].map((due) => Date.now() - due));
  const requests = slow.reduce((sum, site) => sum + site.requests.length, 0);
  await Promise.all([child.stop(), store.close()]);
  for (const site of [...slow, ...quick]) site.stop();
  clear();
  return `${requests} requests; another chat's ${lateMs.length} checks ended a median of ${quantile(lateMs, 0.5)} ms after they were due, and at most ${Math.max(...lateMs, unfinishedMs)} ms`;
}

/** The sites' delay limits 16 lanes to 32 checks a second, so any lane left idle shows. */
async function alone() {
  const [site, lanes, delayMs, spanMs] = [await Site.start(), 16, 500, 10_000];
  const { product, clear } = await setUp({ CRAWLER_LANES: `${lanes}`, HOST_CONCURRENCY: '100' });
  const delayed: Handler = (_, response) => setTimeout(() => response.end('<p>Same</p>'), delayMs);
  const pages = Array.from({ length: 100 }, () => site.page(delayed));
  await product.add(
    pages.map(({ url }) => url),
    '1s',
  );
  const child = product.start();
  await child.until('read its baselines', async () => pages.every(({ hits }) => hits.length > 1));
  const before = site.requests.length;
  await sleep(spanMs);
  const checks = site.requests.length - before;
  await child.stop();
  site.stop();
  clear();
  return `a lone chat held ${site.mostInFlight} of ${lanes} lanes, and made ${checks} of the ${(lanes * spanMs) / delayMs} checks that they allow`;
}

export async function fairness() {
  const lines = [];
  for (const [name, [content, selector]] of Object.entries(CASES))
    lines.push(`${SLOW_WATCHES} watches of sites ${name}: ${await lateness(content, selector)}`);
  return [...lines, await alone()];
}
