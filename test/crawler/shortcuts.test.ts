import * as fc from 'fast-check';
import { serialize } from 'parse5';
import { adapter } from 'parse5-htmlparser2-tree-adapter';
import { describe, expect, it, vi } from 'vitest';
import { READER_VERSION } from '../../common/domain/reading/fingerprint.js';
import { tidyLine } from '../../common/domain/text.js';
import { crawlPage } from '../../crawler/crawl.js';
import { masked } from '../../crawler/mask.js';
import { EVERYTHING } from '../../crawler/read/html/detail.js';
import { buildTree, parseHtml } from '../../crawler/read/html/parse.js';
import { tokenize } from '../../crawler/read/html/tokenize.js';
import { read, readChanged, withoutVisitDetails } from '../../crawler/read/read.js';
import { markupSoup, PROSE, SELECTIONS } from '../support/markup.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 1);
const pageOf = (html: string | Buffer, contentType = 'text/html') => ({
  url: 'https://site.test/',
  contentType,
  body: Buffer.from(html),
});
const selection = fc.constantFrom(...SELECTIONS);

describe('the fast paths, compared with the slow path', () => {
  it('the scanner gives the tree that parse5 gives', async () => {
    let built = 0;
    const property = fc.property(markupSoup, (soup) => {
      // Close any open comment or doctype. The parsers differ on those, which no reading uses.
      const html = `${soup}-->`;
      const tree = buildTree(tokenize(Buffer.from(html).toString('latin1'), EVERYTHING));
      if (!tree) return;
      built++;
      const written = (document) =>
        `${document['x-mode']} ${serialize(document, { treeAdapter: { ...adapter, getTemplateContent: (one) => one } })}`;
      expect(written(tree)).toBe(written(parseHtml(html)));
    });
    await fc.assert(property, { seed: RUNS, numRuns: 10_000 * RUNS });
    expect(built).toBeGreaterThan(6000 * RUNS);
  });

  it('markup that is left out changes no reading', async () => {
    const reached = { link: 0, picture: 0, state: 0, revealed: 0, frame: 0, scripts: 0 };
    const property = fc.property(markupSoup, selection, fc.boolean(), async (soup, one, isLong) => {
      const page = pageOf(`<html>${isLong ? PROSE : ''}${soup}-->`);
      const plain = await read(page, [one], true);
      expect(await read(page, [one])).toEqual(plain);
      const { layout, unread } = plain[0]!['reading'] ?? {};
      for (const { type } of [...(layout?.features ?? []), ...(unread ? [unread] : [])])
        reached[type]++;
      reached.revealed += layout?.revealed.length ?? 0;
    });
    await fc.assert(property, { seed: RUNS, numRuns: 3000 * RUNS });
    for (const [type, count] of Object.entries(reached))
      expect(count, type).toBeGreaterThan(type === 'scripts' ? 0 : 30 * RUNS);
  });

  it('a page is called unchanged only if its reading is', async () => {
    let skipped = 0;
    const edit = fc.tuple(
      fc.nat(),
      fc.constantFrom('1', ' ', '<', '>', '"', '-->', '</script>', '&', '\0'),
    );
    const property = fc.property(markupSoup, edit, selection, async (soup, [at, inserted], one) => {
      const cut = at % (soup.length + 1);
      const [before, after] = [soup, soup.slice(0, cut) + inserted + soup.slice(cut)].map((html) =>
        pageOf(`<html>${PROSE}${html}`),
      );
      const [first] = await readChanged(before!, [{ selection: one }]);
      const [second] = await readChanged(after!, [
        { selection: one, previous: first!.fingerprint },
      ]);
      if (second!.result !== 'unchanged') return;
      skipped += Number(
        second!.fingerprint?.markup !== undefined &&
          second!.fingerprint.markup === first!.fingerprint?.markup,
      );
      const seen = async (page) =>
        (await read(page, [one], true)).map((result) =>
          withoutVisitDetails({ ...result['reading'] }),
        );
      expect(await seen(after)).toEqual(await seen(before));
    });
    await fc.assert(property, { seed: RUNS, numRuns: 3000 * RUNS });
    expect(skipped).toBeGreaterThan(100 * RUNS);
  });

  it('metadata that the markup hash skips changes no reading', async () => {
    let skipped = 0;
    const filler = fc.constantFrom(
      '<meta>',
      '<link rel=x>',
      '<script>1</script>',
      '<style></style>',
      '<!-- -->',
      ' ',
      '</link>',
      '<head>',
      '</head>',
      '<noscript>',
      '<title>T</title>',
      '<title>',
      '<!doctype html>',
      '<base href=/b/>',
      '<link rel=alternate type=rss href=f>',
      'x',
      '<table>',
      '<frameset>',
    );
    const head = fc.array(filler, { maxLength: 3 }).map((all) => all.join(''));
    const property = fc.property(
      head,
      head,
      fc.constantFrom(...SELECTIONS.slice(0, 2)),
      async (one, other, selection) => {
        const [before, after] = [one, other].map((html) =>
          pageOf(`<html><head>${html}${PROSE}<p>a<table><td>b`),
        );
        const [first] = await readChanged(before!, [{ selection }]);
        const [second] = await readChanged(after!, [{ selection, previous: first!.fingerprint }]);
        if (
          !first!.fingerprint?.markup ||
          second!.fingerprint?.markup !== first!.fingerprint.markup
        )
          return;
        skipped += Number(one !== other);
        expect(await read(after!, [selection], true)).toEqual(
          await read(before!, [selection], true),
        );
      },
    );
    await fc.assert(property, { seed: RUNS, numRuns: 2000 * RUNS });
    expect(skipped).toBeGreaterThan(100 * RUNS);
  });

  it.each([
    ['windows-1251', Buffer.from([...Buffer.from('<html><p>'), 0xcf, 0xf0, 0xe8])],
    ['utf-16le', Buffer.from('\uFEFF<html><p>При', 'utf16le')],
    ['utf-8', Buffer.from('\uFEFF<html><p>При')],
  ])('a page in %s reads the same', async (charset, bytes) => {
    const page = pageOf(bytes, `text/html; charset=${charset}`);
    const fast = await read(page, [{ selector: 'p' }]);
    expect(fast).toMatchObject([{ reading: { text: 'При' } }]);
    expect(fast).toEqual(await read(page, [{ selector: 'p' }], true));
  });

  it('the fast path of tidyLine matches the slow path', async () => {
    const line = fc.string({ unit: fc.constantFrom(...'ab \t\n\r\v\u00A0\uFEFF\u200B\u00ADéй—') });
    // A Chinese character forces the slow path.
    await fc.assert(
      fc.property(line, (text) => `${tidyLine(text)} 字`.trim() === tidyLine(`${text} 字`)),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe('the markup hash', () => {
  const shop = (noise: string, price = 5, word = 'Open') =>
    pageOf(`<!doctype html><meta name="csrf-token" content="${noise}"><script nonce="${noise}">var t="${noise}"</script>
      <style>.a{top:${noise}}</style><!-- ${noise} --><img src="/a.png?${noise}"><p data-v="${noise}">${word}</p>${PROSE}
      <script type="application/ld+json">{"@type":"Product","name":"P","offers":{"price":${price}}}</script>`);
  async function markupIsSame(selection, before, after) {
    const [[first], [second]] = [
      await readChanged(before, [{ selection }]),
      await readChanged(after, [{ selection }]),
    ];
    return (
      first!.fingerprint?.markup !== undefined &&
      first!.fingerprint.markup === second!.fingerprint?.markup
    );
  }

  it('leaves out scripts, styles, comments and tokens, but not what a watch reads', async () => {
    const [text, price, script] = [
      { selector: null, asText: true },
      { selector: null },
      { selector: 'head > script' },
    ];
    expect(await markupIsSame(price, shop('1'), shop('2'))).toBe(true);
    expect(await markupIsSame(text, shop('1'), shop('2', 6))).toBe(true);
    expect(await markupIsSame(price, shop('1'), shop('1', 6))).toBe(false);
    expect(await markupIsSame(text, shop('1'), shop('1', 5, 'Shut'))).toBe(false);
    expect(await markupIsSame(script, shop('1'), shop('1'))).toBe(false);
  });

  it('remembers two markups of one reading, and forgets both once the reading changes', async () => {
    const selection = { selector: null, asText: true };
    const next = async (previous, layout: string, text = 'Open') =>
      (
        await readChanged(pageOf(`<html>${PROSE}<p class=${layout}>${text}`), [
          { selection, previous },
        ])
      )[0]!;
    const a = (await next(undefined, 'a')).fingerprint!;
    const b = (await next(a, 'b')).fingerprint!;
    expect(b).toEqual({ markup: b.markup, otherMarkup: a.markup, reading: a.reading });
    // Only a match of the markup can leave this hash of a reading as it is.
    const marked = { ...b, reading: 'not read' };
    expect(await next(marked, 'a')).toEqual({
      result: 'unchanged',
      fingerprint: { markup: a.markup, otherMarkup: b.markup, reading: 'not read' },
    });
    expect((await next(marked, 'c')).result).not.toBe('unchanged');

    const shut = await next(b, 'b', 'Shut');
    expect(shut.result).toMatchObject({ reading: { text: expect.stringContaining('Shut') } });
    for (const layout of ['a', 'b'])
      expect((await next(shut.fingerprint, layout)).result).toMatchObject({
        reading: { text: expect.stringContaining('Open') },
      });
  });

  const WATCHES = [{ selector: null }, { selector: null, asText: true }];
  const filled = (html: string, value: string) =>
    pageOf(`<html>${PROSE}${html.replace('%', value)}`);

  it.each([
    ['<button %>Reserve</button>', 'disabled', ''],
    ['<input type=checkbox %>', 'checked', ''],
    ['<b aria-disabled=%>3</b>', 'true', 'false'],
    ['<b aria-pressed=%>3</b>', 'true', 'false'],
    ['<b aria-valuenow=%></b>', '1', '2'],
    ['<b aria-label=%></b>', 'Booked', 'Available'],
    ['<b title=%></b>', 'Booked', 'Available'],
    ['<b data-status=%>3</b>', 'full', 'free'],
    ['<b class=%>3</b>', 'booked', 'available'],
    ['<b style="background:%"></b>', 'red', 'green'],
    ['<table><td bgcolor=%>3</table>', 'red', 'green'],
    ['<progress value=% max=9></progress>', '1', '2'],
    ['<meter value=1 max=%></meter>', '5', '9'],
    ['<svg><use href="#icon-%"/></svg>', 'check', 'cross'],
    ['<svg><use xlink:href="#icon-%"/></svg>', 'check', 'cross'],
    ['<a href="/t-%.pdf?cb=1">Get</a>', '11', '12'],
    ['<a href="/t?cb=1&amp;month=%">Get</a>', 'é', 'è'],
    ['<a href="/t?cb=1&#38;month=%">Get</a>', 'Ā', 'Ȁ'],
    ['<a href="#/jobs/%">Get</a>', '1', '2'],
    ['<img src="/%.jpg">', 'a', 'b'],
    ['<image src="/%.jpg">', 'a', 'b'],
    ['<img data-src="/%.jpg">', 'a', 'b'],
    ['<img srcset="/%.jpg?cb=1 1x">', 'a', 'b'],
    ['<img src="/a.jpg" alt=%>', 'Soup', 'Fish'],
    ['<img src="/a.jpg" width=%>', '1', '100'],
    ['<object data="/%.pdf"></object>', 'a', 'b'],
    ['<div role=% hidden>Deadline</div>', 'tabpanel', 'note'],
    ['<b aria-controls=%>More</b><div id=a hidden>Deadline</div>', 'a', 'b'],
    ['<noscript>%</noscript>', 'Open', 'Shut'],
    ['<iframe srcdoc=%></iframe>', 'Open', 'Shut'],
    ['<iframe src="https://other.test/%" height=600></iframe>', 'a', 'b'],
    ['<iframe src="https://other.test/a" height=%></iframe>', '60', '600'],
  ])('changes with %s, as the reading does', async (html, one, other) => {
    const [before, after] = [filled(html, one), filled(html, other)];
    for (const selection of WATCHES) {
      const [first] = await readChanged(before, [{ selection }]);
      const [second] = await readChanged(after, [{ selection, previous: first!.fingerprint }]);
      expect(second!.result).toMatchObject({ type: 'reading' });
      expect(second!.fingerprint!.markup).not.toBe(first!.fingerprint!.markup);
    }
  });

  it.each([
    '<a href="/t?id=7&amp;PHPSESSID=%">Get</a>',
    '<a href="/é;jsessionid=%?id=7">Get</a>',
    '<a href="/t.pdf?Expires=%&Signature=x">Get</a>',
    '<img src="/a.jpg?cb=%">',
    '<img data-src="/a.jpg?%">',
    '<img srcset="/a.jpg?cb=% 1x, /b.jpg 2x">',
    '<embed src="/a.pdf?%">',
    '<iframe src="https://other.test/booking?sessionid=%"></iframe>',
  ])('stays the same with a token in %s', async (html) => {
    for (const selection of WATCHES)
      expect(await markupIsSame(selection, filled(html, '111'), filled(html, '222'))).toBe(true);
  });

  it('changes when a page with an empty main area gains its first script', async () => {
    const page = (head: string) => pageOf(`<html><head>${head}</head>${PROSE}<main></main>`);
    expect(await markupIsSame(WATCHES[1], page(''), page('<script src=a.js></script>'))).toBe(
      false,
    );
  });

  it('is not used for a nearly empty page, where a script could be a bot check', async () => {
    const bare = (script: string) => pageOf(`<html><script>${script}</script><p>Hello there.</p>`);
    const [first] = await readChanged(bare('1'), [{ selection: { selector: null } }]);
    const [second] = await readChanged(bare('window._cf_chl_opt={}'), [
      { selection: { selector: null }, previous: first!.fingerprint },
    ]);
    expect(second!.result).toMatchObject({ failure: { code: 'bot-check' } });
  });
});

describe('work that a reading skips', () => {
  const readingOf = async (html: string) =>
    (await read(pageOf(html), [{ selector: null }]))[0]!['reading'];
  const times = (count: number, make: (at: number) => string) =>
    Array.from({ length: count }, (_, at) => make(at)).join('');

  it('finds a currency that is stated at the end of a long page', async () => {
    const { product } = await readingOf(
      `<html><h1>Kettle</h1><div itemscope itemtype="https://schema.org/Product"><b itemprop=name>Kettle</b>
      <p itemprop=offers itemscope itemtype="https://schema.org/Offer"><b itemprop=price>$25.00</b></div>
      ${times(200, (at) => `<p>Paragraph ${at} says how well the kettle boils water, and how long it lasts.`)}
      <p>All prices are in CAD.`,
    );
    expect(product).toMatchObject({ price: 25, currency: 'CAD' });
  });

  it('finds the items of a list that is written as paragraphs, some with no link', async () => {
    const notice = (at: number) =>
      at % 4 === 3
        ? `<p>Notice ${at} was withdrawn`
        : `<p><a href="/notices/${at}">Notice ${at} on the closing of the harbour road</a>`;
    const { list } = await readingOf(`<html><h1>Notices</h1><div>${times(60, notice)}</div>`);
    expect(list.items).toHaveLength(45);
  });
});

it.each([
  [READER_VERSION, true],
  [READER_VERSION - 1, false],
  [undefined, false],
])('a fingerprint of reader version %s is used: %s', async (version, isUsed) => {
  const url = 'https://site.test/';
  const validators = { url, etag: '"1"' };
  const known = { reading: 'r', body: 'b', validators, version };
  const load = vi.fn().mockResolvedValue([]);
  const deps = {
    loader: { load },
    bus: { publish: vi.fn() },
    clock: { now: () => 0 },
    log: { debug: vi.fn(), info: vi.fn() },
    progress: { meters: { crawled: vi.fn() } },
    abandon: new AbortController().signal,
  };
  const parts = [{ selection: { selector: null }, known, targets: [] }];
  await crawlPage(deps, { checkId: 'c', startBy: 1, request: { url }, parts, validators });
  expect(load.mock.calls[0]![0]).toMatchObject({
    parts: [{ previous: isUsed ? known : undefined }],
    validators: isUsed ? validators : undefined,
  });
});

it("a user's secret is masked in the addresses of links, pictures and frames", async () => {
  const secret = 'top/secret+key';
  const query = `?k=${encodeURIComponent(secret)}&cb=1`;
  const html = `<nav><a href="/n${query}">Home</a></nav><p><a href="/a${query}">Get</a><img src="/p.png${query}">
    <iframe src="https://other.test/booking${query}"></iframe>`;
  const [result] = await read(pageOf(html), [{ selector: null }]);
  const failure = { code: 'frame-failed', detail: `https://site.test/f${query}` } as const;
  for (const one of [result!, { type: 'failure', failure } as const]) {
    expect(JSON.stringify(one)).toContain('secret');
    const shown = masked(one, [secret]);
    expect(JSON.stringify(shown)).not.toContain('secret');
  }
});
