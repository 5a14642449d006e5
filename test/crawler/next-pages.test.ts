import { afterAll, afterEach, beforeEach, expect, it, vi } from 'vitest';
import { blocksOf } from '../../common/domain/reading/blocks.js';
import { parseAllowedHost } from '../../common/infra/net/address-guard.js';
import { createLogger } from '../../common/infra/runtime/logger.js';
import { crawlPage } from '../../crawler/crawl.js';
import { MergedReading } from '../../crawler/fetch/merged-reading.js';
import { PageLoader } from '../../crawler/page-loader.js';
import { CHROMIUM } from '../support/chromium.js';
import { Site, type Handler } from '../support/site.js';

const log = createLogger('error', [], process.stderr);
const loaderWith = (HOST_DELAY: number, allowed = '127.0.0.1') =>
  new PageLoader({ ALLOW_HOSTS: [parseAllowedHost(allowed)!], HOST_DELAY }, CHROMIUM, log);
const loader = loaderWith(0);
afterAll(() => loader.close());

let site: Site;
beforeEach(async () => void (site = await Site.start()));
afterEach(() => site.stop());

const json =
  (ids: number[], next?: string, headers = {}): Handler =>
  (request, response) => {
    const jobs = ids.map((id) => ({ id, title: `Job ${id}` }));
    const isKnown = request.headers['if-none-match'] !== undefined;
    response
      .writeHead(isKnown ? 304 : 200, { 'content-type': 'application/json', ...headers })
      .end(JSON.stringify({ jobs, next }));
  };
const serve = (...pages: (Handler | string | number)[]) =>
  pages.map((page, at) => site.page(page, `/${at + 1}`));
const paths = () => site.requests.map(({ path }) => path);
const titlesOf = (reading) => reading.list.items.map(({ title }) => title).join();

async function check(pages: number, more = {}, by = loader, previous = undefined) {
  const parts = [{ selection: { selector: null, pages }, previous }];
  const [outcome] = await by.load({ request: { url: `${site.origin}/1` }, parts, ...more });
  return { ...outcome!, reading: outcome!.result['reading'], failure: outcome!.result['failure'] };
}

it('gives one reading of as many pages as asked, with an item that slid only once', async () => {
  serve(json([1, 2], '/2'), json([2, 3], '/3'), json([4], '/4'), json([5]));
  const { reading } = await check(3);
  expect(titlesOf(reading)).toBe('Job 1,Job 2,Job 3,Job 4');
  expect(reading.list.next).toBe(`${site.origin}/4`);
  for (const { lines, title } of reading.list.items)
    expect(reading.text.split('\n')[lines[1] - 1]).toContain(title);
  expect(paths()).toEqual(['/1', '/2', '/3']);
});

it.each([
  ['a loop', json([3], '/1'), 'Job 1,Job 2,Job 3'],
  ['a page with no next link', json([3]), 'Job 1,Job 2,Job 3'],
  ['a page with no new items', json([1, 2], '/3'), 'Job 1,Job 2'],
  ['an empty list', json([], '/3'), 'Job 1,Job 2'],
  ['a blank page', '', 'Job 1,Job 2'],
  ['a page that is not found', 404, 'Job 1,Job 2'],
])('stops at %s', async (_, second, titles) => {
  serve(json([1, 2], '/2'), second, json([9]));
  expect(titlesOf((await check(10)).reading)).toBe(titles);
  expect(paths()).toEqual(['/1', '/2']);
});

it.each([
  [500, 'http-status'],
  ['<p>Down for maintenance.</p>', 'bad-response'],
])('fails with a later page (%s), but not for a watch of the first alone', async (second, code) => {
  serve(json([1, 2], '/2'), second);
  const parts = [2, undefined, 3].map((pages) => ({ selection: { selector: null, pages } }));
  expect(await loader.load({ request: { url: `${site.origin}/1` }, parts })).toMatchObject([
    { result: { failure: { code } } },
    { result: { type: 'reading' } },
    { result: { failure: { code } } },
  ]);
  expect(paths()).toEqual(['/1', '/2']);
});

it('sees a change on page 2 although page 1 would answer 304', async () => {
  const [, second] = serve(json([1, 2], '/2', { etag: '"a"' }), json([3]));
  const { fingerprint } = await check(2);
  const again = () =>
    check(2, { validators: { url: `${site.origin}/1`, etag: '"a"' } }, loader, fingerprint);
  expect((await again()).result).toBe('unchanged');
  second!.content = json([3, 4]);
  expect(titlesOf((await again()).reading)).toContain('Job 4');
});

it('paces its requests, and keeps the cookies of every page', async ({ onTestFinished }) => {
  const slow = loaderWith(150);
  onTestFinished(() => slow.close());
  serve(
    json([1], '/2', { 'set-cookie': 'a=1' }),
    json([2], '/3', { 'set-cookie': 'b=2' }),
    json([3]),
  );
  await check(3, {}, slow);
  const [first, second, third] = site.requests;
  expect(third!.headers.cookie).toBe('a=1; b=2');
  expect(Math.min(second!.at - first!.at, third!.at - second!.at)).toBeGreaterThanOrEqual(145);
  expect(site.mostInFlight).toBe(1);
});

it("sends the user's headers only to their origin", async ({ onTestFinished }) => {
  const other = await Site.start();
  onTestFinished(() => other.stop());
  const location = other.page(json([2])).url;
  serve(json([1], '/2'), (_, response) => response.writeHead(302, { location }).end());
  await check(2, { credentials: { origin: site.origin, headers: [['X-Key', 'secret-key']] } });
  expect([...site.requests, ...other.requests].map(({ headers }) => headers['x-key'])).toEqual([
    'secret-key',
    'secret-key',
    undefined,
  ]);
});

it('tells the planner of a 429 on a later page before any other report', async () => {
  serve(json([1], '/2'), (_, response) => response.writeHead(429, { 'retry-after': '7' }).end());
  const publish = vi.fn();
  const meters = { crawled() {}, fetched() {} };
  const abandon = new AbortController().signal;
  const reportEnd = (end) => publish(undefined, end);
  const deps = {
    bus: { publish },
    reportEnd,
    clock: Date,
    log,
    progress: { meters },
    loader,
    abandon,
  };
  const parts = [undefined, 2].map((pages) => ({
    selection: { selector: null, pages },
    targets: [],
  }));
  const request = { url: `${site.origin}/1` };
  await crawlPage(deps, { checkId: 'c', startBy: Infinity, request, parts });
  expect(publish.mock.calls.map(([, message]) => message)).toMatchObject([
    { contact: 'slow-down', retryAfterMs: 7000 },
    { result: { type: 'reading' } },
    { result: { failure: { status: 429 } } },
  ]);
});

it('moves the links, headings and hidden text of an item with its lines', () => {
  const page = (title: string, section: string) => ({
    kind: 'html' as const,
    title: '',
    text: `Jobs\n${title}\nLisbon\nMore`,
    list: { items: [{ id: title, title, link: `/${title}`, details: [], lines: [1, 3], section }] },
    layout: {
      sections: [[1, 0]],
      features: [{ line: 1, type: 'link', label: title, value: `/${title}` }],
      revealed: [[2, '']],
    },
  });
  const merged = new MergedReading(page('Cook', 'Page 1'));
  merged.add(page('Welder', 'Page 2'));
  const reading = merged.reading(undefined);
  expect(reading.list!.items[1]).toMatchObject({ lines: [4, 6], section: 'Page 1' });
  expect(blocksOf(reading).slice(4)).toMatchObject([
    { text: 'Welder', heading: 0, features: [{ value: '/Welder' }] },
    { text: 'Lisbon', heading: 0, features: [] },
  ]);
  expect(reading.layout!.revealed.map(([line]) => line)).toEqual([2, 5]);
});

const cards = (from: number) =>
  [0, 1, 2, 3, 4]
    .map((at) => from + at)
    .map(
      (id) =>
        `<li><h3><a href="/jobs/${id}">Engineer number ${id}</a></h3><p>Lisbon, full time</p></li>`,
    )
    .join('');
const html = (items: string, next = '') =>
  `<main><h1>Jobs</h1><ul id=jobs>${items}</ul>${next && `<a rel=next href="${next}">Next</a>`}</main>`;

it('follows the pages of an HTML list', async () => {
  serve(html(cards(1), '/2'), html(cards(5)));
  const { items } = (await check(3)).reading.list;
  expect(items).toHaveLength(9);
  expect(new Set(items.map(({ section }) => section)).size).toBe(1);
});

it.skipIf(!CHROMIUM)('runs the scripts of every page with the browser on', async () => {
  const drawn = (from: number) =>
    `<script>jobs.innerHTML = ${JSON.stringify(cards(from))}</script>`;
  serve(html('', '/2') + drawn(1), html('') + drawn(6));
  const { reading } = await check(2, { request: { url: `${site.origin}/1`, browser: true } });
  expect(reading.list.items).toHaveLength(10);
});
