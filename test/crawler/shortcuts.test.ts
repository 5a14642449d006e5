import fc from 'fast-check';
import { serialize } from 'parse5';
import { adapter } from 'parse5-htmlparser2-tree-adapter';
import { describe, expect, it } from 'vitest';
import { tidyLine } from '../../common/domain/text.js';
import { EVERYTHING } from '../../crawler/read/html/detail.js';
import { buildTree, parseHtml } from '../../crawler/read/html/parse.js';
import { tokenize } from '../../crawler/read/html/tokenize.js';
import { read, readChanged } from '../../crawler/read/read.js';
import { markupSoup, PROSE, SELECTIONS } from '../support/markup.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 1);
const pageOf = (html: string | Buffer, contentType = 'text/html') => ({
  url: 'https://site.test/',
  contentType,
  body: Buffer.from(html),
});
const selection = fc.constantFrom(...SELECTIONS);

describe('the fast paths, compared with the slow path', () => {
  it('the scanner gives the tree that parse5 gives', () => {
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
    fc.assert(property, { seed: RUNS, numRuns: 10_000 * RUNS });
    expect(built).toBeGreaterThan(6000 * RUNS);
  });

  it('markup that is left out changes no reading', async () => {
    const property = fc.asyncProperty(
      markupSoup,
      selection,
      fc.boolean(),
      async (soup, one, isLong) => {
        const page = pageOf(`<html>${isLong ? PROSE : ''}${soup}-->`);
        expect(await read(page, [one])).toEqual(await read(page, [one], true));
      },
    );
    await fc.assert(property, { seed: RUNS, numRuns: 3000 * RUNS });
  });

  it('a page is called unchanged only if its reading is', async () => {
    let skipped = 0;
    const edit = fc.tuple(
      fc.nat(),
      fc.constantFrom('1', ' ', '<', '>', '"', '-->', '</script>', '&', '\0'),
    );
    const property = fc.asyncProperty(
      markupSoup,
      edit,
      selection,
      async (soup, [at, inserted], one) => {
        const cut = at % (soup.length + 1);
        const [before, after] = [soup, soup.slice(0, cut) + inserted + soup.slice(cut)].map(
          (html) => pageOf(`<html>${PROSE}${html}`),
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
          (await read(page, [one], true)).map((result) => ({ ...result['reading'], landmark: 0 }));
        expect(await seen(after)).toEqual(await seen(before));
      },
    );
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
    const property = fc.asyncProperty(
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

  it('the fast path of tidyLine matches the slow path', () => {
    const line = fc.string({ unit: fc.constantFrom(...'ab \t\n\r\v\u00A0\uFEFF\u200B\u00ADéй—') });
    // A Chinese character forces the slow path.
    fc.assert(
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

  it('is not used for a nearly empty page, where a script could be a bot check', async () => {
    const bare = (script: string) => pageOf(`<html><script>${script}</script><p>Hello there.</p>`);
    const [first] = await readChanged(bare('1'), [{ selection: { selector: null } }]);
    const [second] = await readChanged(bare('window._cf_chl_opt={}'), [
      { selection: { selector: null }, previous: first!.fingerprint },
    ]);
    expect(second!.result).toMatchObject({ failure: { code: 'bot-check' } });
  });
});
