import { describe, expect, it } from 'vitest';
import type { Contents, Draft } from '../../bot/transfer/draft.js';
import { readFile } from '../../bot/transfer/read/read-file.js';
import { MINUTE } from '../../common/domain/time/duration.js';
import { readChanged } from '../../crawler/read/read.js';
import { after, step, told } from '../support/checks.js';
import { detectionWatch, distillMonitor, SITE, zipOf } from '../support/import-samples.js';
import { resultOf, textOf } from '../support/pages.js';

/** An imported watch must behave as it did in the other tool, or the import must name the loss. */

const url = `${SITE}/page`;

function contents(file: string | Uint8Array): Contents {
  const result = readFile(Buffer.from(file));
  if ('problem' in result) throw new Error(JSON.stringify(result));
  return result;
}

const detection = (settings: object): Draft =>
  contents(JSON.stringify(detectionWatch({ url, ...settings }))).drafts[0]!;

const ARTICLE = `<main><h1>Harbour news</h1>${'<p>The ferry runs every hour from the north pier, weather permitting.</p>'.repeat(40)}</main>`;

describe('a text trigger on a whole page', () => {
  async function alerts({ asText, when }: Draft, ...pages: string[]) {
    const [first, second] = await Promise.all(
      pages.map((page) => resultOf(page, null, { asText })),
    );
    expect(first).toMatchObject({
      reading: { boilerplate: { text: expect.stringContaining('Sold out') } },
    });
    return told(step({ ...after(first!), outbox: [] }, second!, {}, { when })!);
  }

  const links = ['About', 'Routes', 'Fares', 'Jobs', 'Press', 'Contact']
    .map((name) => `<li><a href="/${name}">${name} of the harbour</a></li>`)
    .join('');

  it.each(['aside', 'nav', 'footer'])('sees the text in <%s>', async (tag) => {
    const page = (text: string) =>
      `${ARTICLE}<${tag} class="sidebar"><ul>${links}<li><a href="/t">${text}</a></li></ul></${tag}>`;
    const [closed, open] = [page('Sold out'), page('Tickets on sale')];
    const trigger = detection({ trigger_text: ['on sale'] });
    const blocker = detection({ text_should_not_be_present: ['Sold out'] });
    expect(await alerts(trigger, closed, open)).toEqual(['-Sold out +Tickets on sale']);
    expect(await alerts(blocker, closed, open)).toEqual(['-Sold out +Tickets on sale']);
    expect(await alerts(trigger, closed, page('Closed today'))).toEqual([]);
  });
});

describe('a JSONPath on an HTML page', () => {
  const jsonLd = (json: string) => `<script type="application/ld+json">${json}</script>`;
  const offer = (price: number) => `{"@type":"Product","offers":{"price":${price}}}`;
  const nextData = (seats: number) =>
    `<script id="__NEXT_DATA__" type="application/json">{"props":{"seats":${seats}}}</script>`;

  it('reads the price that an imported filter names, and a rule fires on it', async () => {
    const below = { field: 'extracted_number', operator: '<', value: '30' };
    const { selector, when } = detection({
      include_filters: ['json:$..price'],
      conditions: [below],
    });
    const [before, now] = await Promise.all(
      [39, 29].map((price) => resultOf(jsonLd(offer(price)) + ARTICLE, selector)),
    );
    expect(before).toMatchObject({ reading: { text: 'offers.price: 39' } });
    expect(told(step({ ...after(before!), outbox: [] }, now!, {}, { when })!)).toHaveLength(1);
  });

  it.each([
    [nextData(4), '$.props.seats', '4'],
    [jsonLd('{"name":"A"}') + jsonLd('{broken') + jsonLd(offer(5)), '$.offers.price', '5'],
    [jsonLd(offer(5)) + jsonLd(offer(6)), '$.offers.price', '5\n6'],
    [jsonLd(`//<![CDATA[\n${offer(5)}\n//]]>`), '$.offers.price', '5'],
    [jsonLd('{"name":"Two\nlines"};'), '$.name', 'Two lines'],
    [`<script>${offer(5)}</script>`, '$.offers.price', '5'],
    [jsonLd(offer(5)), '$.stock', '<no-match>'],
    ['<script>let price = 5</script>', '$..price', '<wrong-selector-kind>'],
  ])('reads %s with %s', async (scripts, selector, text) => {
    expect(await textOf(scripts + ARTICLE, selector)).toBe(text);
  });

  it('reads an app shell, which needs no browser for it', async () => {
    const shell = `<div id="__next"></div>${nextData(4)}<script src="/app.js"></script>`;
    expect(await textOf(shell, '$.props.seats')).toBe('4');
  });

  it('is not skipped as unchanged when only the script has changed', async () => {
    const selection = { selector: '$.props.seats' };
    const page = (seats: number) => ({
      url,
      contentType: 'text/html',
      body: Buffer.from(`<head>${nextData(seats)}</head>${ARTICLE}`),
    });
    const [first] = await readChanged(page(4), [{ selection }]);
    expect(first!.fingerprint?.markup).toBeDefined();
    const parts = [{ selection, previous: first!.fingerprint }];
    expect(await readChanged(page(4), parts)).toMatchObject([{ result: 'unchanged' }]);
    expect(await readChanged(page(3), parts)).toMatchObject([
      { result: { reading: { text: '3' } } },
    ]);
  });
});

describe("a watch from changedetection.io's edit form", () => {
  const form = { save_button: true, save_and_preview_button: true, csrf_token: 'abc', proxy: '' };

  it.each([
    [{}, undefined],
    [{ proxy: 'no-proxy' }, undefined],
    [{ proxy: 'proxy-one' }, ['proxy']],
    [{ check_unique_lines: true }, ['check_unique_lines']],
  ])('names only real losses: %j', (settings, lost) => {
    expect(detection({ ...form, ...settings }).lost).toEqual(lost);
  });
});

describe('OPML that is not well formed', () => {
  const opml = (attributes: string) =>
    contents(`<opml><body><outline ${attributes}/><outline xmlUrl="${url}2"/></body></opml>`);

  it.each([
    [`text="A" description="By <a href="https://a.example/">us</a>" xmlUrl="${url}"`, 'A'],
    [`description="<img src="a.png" alt="x"/> <a href='/'>b</a>" text="A" xmlUrl="${url}"`, 'A'],
    [`text="The "Best" > rest" xmlUrl="${url}"`, 'The "Best" > rest'],
    [`text='Ann's <b' xmlUrl='${url}'`, "Ann's <b"],
    [`text="12" vinyl" xmlUrl="${url}" isOpen`, '12" vinyl'],
    [`text="A xmlUrl="${url}"`, 'A'],
    [`text="A &amp; B"xmlUrl="${url}"`, 'A & B'],
  ])('imports %s', (attributes, name) => {
    expect(opml(attributes)).toMatchObject({
      drafts: [{ url, name }, { url: `${url}2` }],
      skipped: [],
    });
  });

  it('names a feed that it cannot read', () => {
    expect(opml(`text=<b>A</b> xmlUrl="${url}"`)).toMatchObject({
      drafts: [{ url: `${url}2` }],
      skipped: [{ name: 'entry 1', why: 'malformed' }],
    });
  });
});

describe('Distill', () => {
  const distill = (settings: object, selection = {}) =>
    contents(JSON.stringify({ data: [distillMonitor({ uri: url, ...settings }, {}, selection)] }));
  const usual = { url, asText: true, intervalMs: 30 * MINUTE };

  it('pauses a monitor whose interval means never', () => {
    const schedule = JSON.stringify({ type: 'INTERVAL', params: { interval: 2_592_000 } });
    expect(distill({ schedule }).drafts).toEqual([{ url, asText: true, paused: true }]);
  });

  it('uses the browser unless dynamic is off', () => {
    expect(distill({}, { dynamic: undefined }).drafts).toEqual([{ ...usual, browser: true }]);
    expect(distill({}, { dynamic: false }).drafts).toEqual([usual]);
  });

  it('names a POST monitor, and does not make it a GET', () => {
    const config = (method: string) => JSON.stringify({ request: { method, headers: [] } });
    expect(distill({ name: 'Search', config: config('POST') })).toMatchObject({
      drafts: [],
      skipped: [{ name: 'Search', why: 'not-get' }],
    });
    expect(distill({ config: config('GET') }).drafts).toEqual([usual]);
  });
});

describe('an ignore pattern', () => {
  it.each(['/Ad.*End/s', '/(?s)Ad.+End/', '/^Ad\\n\\d+$/m', '/Ad[\\s\\S]*End/m', '/Ad \\d+/x'])(
    'is named if it cannot work line by line: %s',
    (pattern) => {
      expect(detection({ ignore_text: [pattern, 'Advert'] })).toMatchObject({
        ignored: [[{ type: 'text', text: 'Advert' }]],
        lost: ['ignore_text'],
      });
      const settings = { application: { global_ignore_text: [pattern] } };
      const zip = zipOf({ 'changedetection.json': { settings }, 'a/watch.json': { url } });
      expect(contents(zip).drafts[0]?.lost).toEqual(['global_ignore_text']);
      expect(contents(`url,ignore\n${url},${pattern}`).drafts).toEqual([{ url, lost: ['ignore'] }]);
    },
  );

  it.each(['/v\\d\\.[.\\d]+/s', '/^Ad.*$/m', '/Ad[^\\n]*/s'])(
    'carries over if it can: %s',
    (pattern) => {
      const { ignored, lost } = detection({ ignore_text: [pattern] });
      expect([ignored, lost]).toEqual([
        [[{ type: 'pattern', text: `(?-i)${pattern.slice(1, -2)}` }]],
        undefined,
      ]);
    },
  );
});

describe('a quoted YAML value that goes on unindented', () => {
  it.each<[string, Partial<Draft>]>([
    ['name: "Two\nlines"', { name: 'Two lines' }],
    ["name: 'Ann''s\nshop: it''s\n\nopen' # note", { name: "Ann's shop: it's open" }],
    ['name: "A \\"b\\" c\\\nd"', { name: 'A "b" cd' }],
    [
      'filter:\n  - css:\n      selector: "h1,\n  h2,\nh3"\nname: A',
      { selector: 'h1, h2, h3', name: 'A' },
    ],
    ['note: |\n  "Not closed\nname: A', { name: 'A' }],
    ["name: The\n  '90s\nencoding: koi8-r", { name: "The '90s", encoding: 'koi8-r' }],
  ])('is read: %j', (lines, expected) => {
    for (const newline of ['\n', '\r\n'])
      expect(contents(`${lines}\nurl: ${url}\n`.replaceAll('\n', newline))).toMatchObject({
        drafts: [{ url, ...expected }],
        skipped: [],
      });
  });

  it('is named if it never ends, and takes no other job with it', () => {
    expect(contents(`name: "Open\nurl: ${url}\n---\nurl: ${url}2\n`)).toMatchObject({
      drafts: [{ url: `${url}2` }],
      skipped: [{ why: 'malformed' }],
    });
  });
});
