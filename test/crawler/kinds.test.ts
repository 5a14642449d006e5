import { describe, expect, it } from 'vitest';
import { after, step, told } from '../support/checks.js';
import { readingOf, resultOf, textOf } from '../support/pages.js';
import { pdf } from '../support/pdf.js';

const RSS =
  '<rss><channel><title>News</title><item><title>One</title><link>/1</link></item></channel></rss>';
const PNG = Buffer.concat([
  Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'),
  Buffer.alloc(40, 1),
]);

describe('format detection, whatever the content type', () => {
  const bodies = {
    html: '\n<!-- hi --><!DOCTYPE html><p>x',
    json: ' {"a":1}',
    feed: RSS,
    pdf: pdf([['x']]),
    text: 'a,b\n1,2',
    binary: PNG,
  };
  it.each(Object.entries(bodies))('is %s by its bytes', async (kind, body) => {
    for (const contentType of [
      undefined,
      'text/html',
      'text/plain',
      'application/json',
      'application/pdf',
      'text/xml',
      'application/octet-stream',
    ]) {
      expect([contentType, (await readingOf(body, null, { contentType })).kind]).toEqual([
        contentType,
        kind,
      ]);
    }
  });

  it('is not taken from what a page merely mentions', async () => {
    expect((await readingOf('<html><pre>%PDF-1.4\n&lt;rss></pre><rss ></html>')).kind).toBe('html');
    expect(
      (await readingOf('[1] A footnote about <rss > feeds', null, { contentType: 'text/plain' }))
        .kind,
    ).toBe('text');
  });
});

describe('encodings', () => {
  const hex = (text: string) => Buffer.from(text, 'hex');
  const inPage = (bytes: Buffer, head = '') => Buffer.concat([Buffer.from(`${head}<p>`), bytes]);
  const late = `<!--${' '.repeat(3000)}-->`;
  const russian = 'Сегодня утром в городе открылась новая библиотека для детей и взрослых.';
  const cp1251 = Buffer.from(
    [...russian].map((c) => (c > 'z' ? c.charCodeAt(0) - 0x350 : c.charCodeAt(0))),
  );

  it.each([
    ['UTF-8 declared nowhere', inPage(Buffer.from('Grüße €')), 'Grüße €'],
    [
      'UTF-8 declared late',
      inPage(Buffer.from('Grüße €'), `${late}<meta charset=utf-8>`),
      'Grüße €',
    ],
    [
      'another encoding declared late',
      inPage(hex('f0d2c9'), `${late}<meta charset=koi8-r>`),
      'При',
    ],
    [
      'windows-1252 declared as Latin-1',
      inPage(hex('80359361e994'), '<meta charset=iso-8859-1>'),
      '€5“aé”',
    ],
    ['windows-1252 declared nowhere', inPage(hex('8035209363616665942061e9')), '€5 “cafe” aé'],
    ['Korean beyond EUC-KR', inPage(hex('8c63b9e6'), '<meta charset=euc-kr>'), '똠방'],
    ['ISO-2022-JP', inPage(Buffer.from('\x1b$B$"$$\x1b(B')), 'あい'],
    ['Cyrillic declared nowhere', inPage(cp1251), russian],
    ['UTF-16 with no byte order mark', Buffer.from('<html><p>Grüße', 'utf16le').swap16(), 'Grüße'],
    [
      'UTF-8 with a stray byte',
      inPage(Buffer.concat([Buffer.from('Привет, мир'), hex('80')])),
      'Привет, мир€',
    ],
  ])('reads %s', async (_, body, expected) => expect(await textOf(body)).toBe(expected));

  it("lets the user's choice override the header", async () => {
    expect(
      await textOf(inPage(cp1251), null, {
        contentType: 'text/html; charset=utf-8',
        encoding: 'windows-1251',
      }),
    ).toBe(russian);
  });
});

describe('JSON', () => {
  const shop =
    '{"plans":[{"name":"Free","price":0},{"price":10.50,"name":"Pro"}],"a b":{},"ok":null}';

  it('is a line per value, in one order however the keys came', async () => {
    expect(await textOf(shop)).toBe(
      '["a b"]: {}\nok: null\nplans[0].name: "Free"\nplans[0].price: 0\nplans[1].name: "Pro"\nplans[1].price: 10.5',
    );
    for (const selector of [null, '$.*'])
      expect(await textOf('{"a":1,"b":2}', selector)).toBe(
        await textOf('{ "b": 2.0, "a": 1 }', selector),
      );
    expect(await textOf('[1,2]')).not.toBe(await textOf('[2,1]'));
  });

  it('keeps every digit, and every key', async () => {
    const text =
      '{"__proto__":{"x":1},"id":9007199254740993,"n":0.10000000000000000001,"s":"9007199254740993","e":1e999}';
    expect(await textOf(text)).toBe(
      '__proto__.x: 1\ne: 1e999\nid: 9007199254740993\nn: 0.10000000000000000001\ns: "9007199254740993"',
    );
    expect(await textOf(text, '$.id')).toBe('9007199254740993');
  });

  it.each([
    ['$.plans[1].name', 'Pro'],
    ['$..price', 'plans[0].price: 0\nplans[1].price: 10.5'],
    ["$.plans[?(@.name == 'Pro')].price", 'plans[1].price: 10.5'],
    ['$.none', '<no-match>'],
    ['.price', '<wrong-selector-kind>'],
    ['$[?(@.constructor.constructor("return 1")())]', '<bad-selector>'],
  ])('selects %s', async (selector, expected) =>
    expect(await textOf(shop, selector)).toBe(expected),
  );

  it('leaves out what is excluded', async () => {
    expect(await textOf(shop, '$.plans', { exclude: ['$..name', '$.plans[0]'] })).toBe(
      'plans[1].price: 10.5',
    );
  });

  it('is a failure when it is cut off, but not when it is one value to a line', async () => {
    const options = { contentType: 'application/json' };
    expect(await textOf(shop.slice(0, 30), null, options)).toBe('<cut-off>');
    expect(await textOf('{"a":1}\n{"a":2}', null, options)).toBe('{"a":1}\n{"a":2}');
  });
});

describe('feeds', () => {
  const one = (id: string, title = 'One') => [{ id, title, link: 'https://site.test/1' }];
  const link = 'https://site.test/1';
  it.each([
    ['RSS', RSS, one(link)],
    [
      'RSS with only a permalink',
      `<rss><channel><item><media:title>No</media:title><title><![CDATA[One]]></title><guid>${link}</guid></item></channel></rss>`,
      one(link),
    ],
    [
      'Atom',
      '<feed xml:base="https://site.test/"><entry><id>a</id><title>One</title><link rel="edit" href="e"/><link href="1"/></entry></feed>',
      one('a'),
    ],
    [
      'Atom with a prefix',
      '<a:feed xmlns:a="x"><a:entry><a:id>a</a:id><a:title>One</a:title><a:link href="/1"/></a:entry></a:feed>',
      one('a'),
    ],
    [
      'RDF',
      '<rdf:RDF><channel><title>T</title></channel><item rdf:about="a"><title>One</title><link>/1</link></item></rdf:RDF>',
      one('a'),
    ],
    [
      'JSON Feed',
      '{"version":"https://jsonfeed.org/version/1.1","items":[{"id":7,"title":"One","url":"/1"}]}',
      one('7'),
    ],
    [
      'a sitemap',
      `<urlset><url><loc> ${link} </loc><image:image><image:loc>x</image:loc></image:image></url></urlset>`,
      one(link, ''),
    ],
    [
      'a sitemap index',
      `<sitemapindex><sitemap><loc>${link}</loc></sitemap></sitemapindex>`,
      one(link, ''),
    ],
    [
      'a sloppy feed',
      'Warning: x on line 3\n<?xml version="1.0"?><RSS><channel><Item><description>a<br>b</description><Title>Q & A</Title><link>/1</link></Item>',
      one(link, 'Q & A'),
    ],
    [
      'a feed with entities of its own',
      '<!DOCTYPE rss [<!ENTITY n "One"><!ENTITY f SYSTEM "file:///none">]><rss><item><title>&n;&f;</title><link>/1</link></item></rss>',
      one(link, 'One&f;'),
    ],
    [
      'an empty feed with fields of its own',
      '<feed xmlns="http://www.w3.org/2005/Atom"><totalResults>0</totalResults></feed>',
      [],
    ],
    [
      'an empty feed of Atom 0.3',
      '<feed xmlns="http://purl.org/atom/ns#"><title>News</title><tagline>Hi</tagline></feed>',
      [],
    ],
    [
      'an empty feed with a picture and a misspelt namespace',
      '<feed xmlns="https://www.w3.org/2005/atom"><count>0</count><image><url>/a</url></image></feed>',
      [],
    ],
    ['an empty feed', '<rss><channel></channel></rss>', []],
  ])('reads %s', async (_, body, items) =>
    expect(await readingOf(body)).toMatchObject({ kind: 'feed', items }),
  );

  it('is a failure when it breaks off inside an item', async () => {
    expect(await textOf(RSS.replace(/<link>.*/, ''))).toBe('<cut-off>');
    expect(await textOf(RSS.replace(/le>One.*/, ''))).toBe('<cut-off>');
    expect(await textOf('<br>Warning<br>\n<rss><channel><item><tit')).toBe('<cut-off>');
  });

  it('is whole with letters whose lower case is longer', async () => {
    const item = '<item><title>İHALE İLANI: BİLGİ İŞLEM</title></item>';
    const { items } = await readingOf(`<rss><channel>${item.repeat(30)}</channel></rss>`);
    expect(items).toHaveLength(30);
  });

  it.each([
    '<feed><product><name>Mug</name><price>10</price></product></feed>',
    '<feed><entry><name>Mug</name><price>10</price></entry></feed>',
    '<feed xmlns="http://www.w3.org/2005/Atom"><product><price>10</price></product></feed>',
    '<feed><info><price>10</price></info></feed>',
    '<feed xmlns="http://www.w3.org/2005/Atom"><info><price>10</price></info></feed>',
    '<feed><image><price>10</price></image></feed>',
    '<feed xmlns="https://anatomy.example/"><price>10</price></feed>',
    '<status><feed name="a">up</feed><price>10</price></status>',
    '<config><rss>on</rss><items><price>10</price></items></config>',
    '<rss><channel><item><g:title>Mug</g:title><price>10</price></item></channel></rss>',
  ])('reads other XML by its lines, where format 2 saw an empty feed: %s', async (xml) => {
    const empty = after(await resultOf('<feed><title>News</title><id>1</id></feed>'));
    expect(empty.baseline).toMatchObject({ kind: 'feed', items: [] });
    const [before, now] = [await resultOf(xml), await resultOf(xml.replace('10', '12'))];
    expect(told(step(empty, before)).join()).toContain('+price: 10');

    const upgraded = step({ ...empty, baseline: { ...empty.baseline, readAt: undefined } }, before);
    expect(told(upgraded).slice(1)).toEqual([]);
    expect(told(step(upgraded, now)).slice(1)).toEqual(['-price: 10 +price: 12']);
  });

  it('shows a title that was escaped twice as it was meant', async () => {
    expect(await textOf(RSS.replace('One', 'Fish &amp;amp; chips&nbsp;now'))).toBe(
      'Fish & chips now',
    );
  });

  it('is XML like any other when a selector is given', async () => {
    expect([await textOf(RSS, 'item > title'), await textOf(RSS, '//channel/title')]).toEqual([
      'One',
      'News',
    ]);
    expect(await textOf('<?xml version="1.0"?><r><Rate to="USD" v="1.08"/><n>2</n></r>')).toBe(
      'Rate to="USD" v="1.08"\nn: 2',
    );
  });

  it('is noticed when a page announces it', async () => {
    const page = '<link rel="Alternate" type="application/atom+xml" href="feed.xml"><p>Blog';
    expect((await readingOf(page)).feedUrl).toBe('https://site.test/a/feed.xml');
  });
});

describe('other files', () => {
  it('reads a PDF by its text, so that making it again changes nothing', async () => {
    const pages = [['Monday 9:00', 'Tuesday closed'], ['Page two']];
    const first = await readingOf(pdf(pages));
    expect(first).toEqual({
      kind: 'pdf',
      title: 'Timetable',
      text: 'Monday 9:00\nTuesday closed\nPage two',
    });
    expect(await readingOf(pdf(pages, { madeAt: '2024' }))).toEqual(first);
  });

  it('fails on a truncated PDF, and reads a scanned one as its hash', async () => {
    expect(await textOf(pdf([['x']]).subarray(0, -100))).toBe('<cut-off>');
    expect(await textOf(Buffer.from('%PDF-1.4\nnonsense %%EOF'))).toBe('<unreadable>');
    expect(await textOf(pdf([[]]))).toContain('SHA-256');
  });

  it('reads any other file as its hash and size', async () => {
    expect(await textOf(PNG)).toMatch(/^Size: 56 bytes\nSHA-256: [\da-f]{64}$/);
    expect(await textOf(PNG)).not.toBe(await textOf(Buffer.from(PNG).fill(2, 50)));
    expect(await resultOf(PNG, 'p')).toMatchObject({ failure: { code: 'wrong-selector-kind' } });
  });
});
