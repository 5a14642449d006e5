import { Zip, ZipDeflate } from 'fflate';
import { describe, expect, it } from 'vitest';
import type { Contents, Draft } from '../../bot/transfer/draft.js';
import { readInThread } from '../../bot/transfer/read-in-thread.js';
import { readFile } from '../../bot/transfer/read/read-file.js';
import { LIMITS } from '../../common/domain/limits.js';
import { lineRuleFinder } from '../../common/domain/noise/matching.js';
import { DAY, HOUR, MINUTE } from '../../common/domain/time/duration.js';
import * as samples from '../support/import-samples.js';

const { SITE, detectionWatch, zipOf } = samples;
const url = `${SITE}/page`;

const read = (file: string | Uint8Array) =>
  readFile(typeof file === 'string' ? Buffer.from(file) : file);

function contents(file: string | Uint8Array): Contents {
  const result = read(file);
  if ('problem' in result) throw new Error(JSON.stringify(result));
  return result;
}

const drafts = (file: string | Uint8Array): Draft[] => contents(file).drafts;
const watchFile = (settings: object): string =>
  JSON.stringify(detectionWatch({ url, ...settings }));
const job = (lines: string): string => `url: ${url}\n${lines}`;

describe('changedetection.io', () => {
  it('merges the rules of a watch, its tags and the globals, and leaves the stale file', () => {
    expect(read(samples.detectionBackup())).toStrictEqual({
      format: 'changedetection.io',
      skipped: [],
      drafts: [
        {
          url: `${SITE}/news`,
          name: 'Café news',
          selector: 'h1, .story',
          exclude: ['footer'],
          ignored: [[{ type: 'pattern', text: '\\d+ views' }], [{ type: 'text', text: 'Advert' }]],
          intervalMs: 90 * MINUTE,
          headers: [['X-Token', 'secret-token']],
          tags: ['News'],
          lost: ['notification_urls'],
        },
        {
          url: `${SITE}/kettle`,
          when: [{ type: 'below', value: 300 }, { type: 'in-stock' }],
          intervalMs: 3 * HOUR,
        },
      ],
    });
  });

  it('reads a backup that a Mac packed again, with a top folder and sizes after the data', () => {
    const chunks: Uint8Array[] = [];
    const zip = new Zip((_, chunk) => chunks.push(chunk));
    for (const [path, content] of Object.entries(samples.detectionFiles())) {
      for (const [top, text] of [
        ['__MACOSX/', '\0\x05'],
        ['backup/', JSON.stringify(content)],
      ] as const) {
        const file = new ZipDeflate(top + path);
        zip.add(file);
        file.push(Buffer.from(text), true);
      }
    }
    zip.end();
    expect(read(Buffer.concat(chunks))).toEqual(read(samples.detectionBackup()));
  });

  it('reads the legacy file, bare or in an archive', () => {
    const legacy = samples.detectionLegacy();
    expect(drafts(legacy)).toEqual([
      {
        url: `${SITE}/news`,
        name: 'Café news',
        selector: '.story',
        intervalMs: 3 * HOUR,
        tags: ['News'],
      },
      { url: `${SITE}/visa`, asText: true, intervalMs: 20 * MINUTE, paused: true },
    ]);
    expect(read(zipOf({ 'url-watches.json': legacy }))).toEqual(read(legacy));
  });

  it('applies a tag whose pattern matches the URL, the default back end and headers.txt', () => {
    const zip = zipOf({
      'changedetection.json': { settings: { application: { fetch_backend: 'html_webdriver' } } },
      't/tag.json': { url_match_pattern: '*SHOP.example/p?ge', include_filters: ['main'] },
      'u/tag.json': { url_match_pattern: '*other*', include_filters: ['nav'] },
      'a/watch.json': detectionWatch({ url, headers: { cookie: 'old' } }),
      'a/headers.txt': '# Mine\r\nCookie: a=b:c\r\n',
    });
    expect(drafts(zip)).toEqual([
      { url, selector: 'main', browser: true, headers: [['Cookie', 'a=b:c']] },
    ]);
  });

  it.each([
    [['xpath://h1', 'xpath1:count(//li)'], '//h1 | (count(//li))'],
    [['json:$.a[0]'], '$.a[0]'],
    [['json:a.b'], '$.a.b'],
    [['jq:.plans[] | ."unit price"'], '$.plans[*]["unit price"]'],
    [['jqraw:.[0].name'], '$[0].name'],
    [['jq:.plans | length'], undefined],
    [['h1', '//h2'], undefined],
    [['json:$.a', 'json:$.b'], undefined],
  ])('turns the filters %j into %s', (include_filters, selector) => {
    expect(drafts(watchFile({ include_filters }))).toEqual([
      selector ? { url, selector } : { url, asText: true, lost: ['include_filters'] },
    ]);
  });

  const below = { field: 'extracted_number', operator: '<', value: '9.5' };
  it.each<[object, Partial<Draft>]>([
    [{ trigger_text: ['Open'] }, { when: [{ type: 'appears', text: 'Open' }] }],
    [{ trigger_text: ['Open', '/\\d/'] }, { lost: ['trigger_text'] }],
    [{ text_should_not_be_present: ['Full'] }, { when: [{ type: 'disappears', text: 'Full' }] }],
    [{ text_should_not_be_present: ['A', 'B'] }, { lost: ['text_should_not_be_present'] }],
    [{ filter_text_removed: false, filter_text_replaced: false }, { when: [{ type: 'added' }] }],
    [{ filter_text_added: false }, { lost: ['filter_text_added'] }],
    [{ conditions: [below] }, { when: [{ type: 'below', value: 9.5 }] }],
    [{ conditions: [below], trigger_text: ['A'] }, { lost: ['trigger_text', 'conditions'] }],
    [{ subtractive_selectors: '.ad', trim_text_whitespace: true }, { exclude: ['.ad'] }],
    [{ headers: { Date: '{{ now }}' } }, { lost: ['headers'] }],
    [{ url: `source:${url}` }, { lost: ['source:'] }],
    [{ browser_steps: [{ operation: 'Click element' }] }, { lost: ['browser_steps'] }],
    [
      {
        fetch_backend: 'html_webdriver',
        browser_steps: [{ operation: 'Click element', selector: '#a' }],
      },
      { browser: true, steps: ['click #a'] },
    ],
    [{ method: 'POST', body: "d={% now 'utc', '%Y' %}" }, { post: 'd={today:YYYY}' }],
    [
      { webdriver_js_execute_code: 'x()', novel: 1 },
      { lost: ['webdriver_js_execute_code', 'novel'] },
    ],
  ])('maps %j', (settings, expected) => {
    expect(drafts(watchFile({ include_filters: ['p'], ...settings }))).toEqual([
      { url, selector: 'p', ...expected },
    ]);
  });

  it.each<[object, Partial<Draft>]>([
    [{}, {}],
    [{ follow_price_changes: false }, { when: [{ type: 'in-stock' }] }],
    [{ in_stock_processing: 'off', price_change_max: 5 }, { when: [{ type: 'above', value: 5 }] }],
    [{ price_change_threshold_percent: 5 }, { lost: ['price_change_threshold_percent'] }],
  ])('maps the restock settings %j', (restock_settings, expected) => {
    const file = watchFile({ processor: 'restock_diff', restock_settings });
    expect(drafts(file)).toEqual([{ url, ...expected }]);
  });

  it('names what it skips without its secrets, and keeps the rest', () => {
    const { drafts, skipped } = contents(
      zipOf({
        'a/watch.json': detectionWatch({ url: `${url}?key=secret&day={{ now }}` }),
        'b/watch.json': detectionWatch({ url, title: 'Search', method: 'PUT' }),
        'c/watch.json': '{"url": ',
        'd/watch.json': detectionWatch({ url }),
      }),
    );
    expect(drafts).toHaveLength(1);
    expect(skipped).toEqual([
      { name: 'shop.example', why: 'template' },
      { name: 'Search', why: 'not-get' },
      { name: 'c', why: 'malformed' },
    ]);
  });
});

describe('urlwatch and webchanges', () => {
  it('reads jobs, and names commands without quoting them', () => {
    expect(read(samples.urlwatchJobs())).toStrictEqual({
      format: 'urlwatch',
      drafts: [
        {
          url: `${SITE}/news`,
          name: 'Café news',
          selector: '.story',
          exclude: ['.ad'],
          ignored: [[{ type: 'pattern', text: '\\d+ views' }]],
          headers: [
            ['X-Token', 'secret-token'],
            ['Cookie', 'session=0123'],
          ],
          lost: ['shellpipe'],
        },
        { url: `${SITE}/visa`, asText: true, browser: true, paused: true },
      ],
      skipped: [{ name: 'Disk space', why: 'runs-a-command' }],
    });
  });

  it.each<[string, Partial<Draft>]>([
    ['filter: element-by-id:main,html2text', { selector: '#main' }],
    ['filter: [css: "a, b", element-by-class: x y]', { selector: ':is(a, b) [class="x y"]' }],
    ['filter: [xpath: {path: //li, maxitems: 2}]', { selector: '//li', lost: ['xpath.maxitems'] }],
    ['filter: [jq: .a, jq: ".[0]", format-json]', { selector: '$.a[0]' }],
    ['filter: [css: p, xpath: //b, grep: x]', { selector: 'p', lost: ['xpath', 'grep'] }],
    [
      'filters: [execute: rm x]\ndiff_tool: wdiff',
      { asText: true, lost: ['execute', 'diff_tool'] },
    ],
    [
      'Filters: [delete_lines_containing: a.b]\nadditions_only: true\nuse_browser: yes',
      {
        asText: true,
        ignored: [[{ type: 'text', text: 'a.b' }]],
        when: [{ type: 'added' }],
        browser: true,
      },
    ],
    [
      'params: {q: a b}\nencoding: koi8-r\nssl_no_verify: false\nmax_tries: 3\nname:',
      { url: `${url}?q=a+b`, asText: true, encoding: 'koi8-r' },
    ],
  ])('maps %j', (lines, expected) => {
    expect(drafts(job(lines))).toEqual([{ url, ...expected }]);
  });

  it('takes a body as a text or as a form', () =>
    expect(drafts(`${job('data: a=1')}\n---\n${job('data: {b: x y}')}`)).toMatchObject([
      { post: 'a=1' },
      { post: 'b=x+y' },
    ]));

  it('skips a bad job, and keeps the rest', () => {
    const jobs = [job('method: PUT'), 'command: echo secret', job(`url: ${url}2`), job('name: A')];
    expect(read(`${jobs.join('\n---\n')}\n---\n`)).toMatchObject({
      drafts: [{ name: 'A' }],
      skipped: [
        { name: 'shop.example', why: 'not-get' },
        { name: 'line 4', why: 'runs-a-command' },
        { name: 'line 6', why: 'malformed' },
      ],
    });
    expect(read(job('name: a: b'))).toEqual({ problem: 'damaged', detail: 'line 2' });
  });
});

describe('Distill', () => {
  it('takes every include and exclude, the schedule and the state', () => {
    expect(drafts(samples.distillExport())).toEqual([
      {
        url: `${SITE}/news`,
        name: 'Café news',
        selector: "//h1 | (id('story'))",
        exclude: ['.ad', '//aside'],
        intervalMs: 30 * MINUTE,
      },
      {
        url: `${SITE}/visa`,
        name: 'Visa',
        asText: true,
        browser: true,
        paused: true,
        intervalMs: 30 * MINUTE,
      },
    ]);
  });

  it('names scripts, frames and other schedules as lost', () => {
    const data = [
      samples.distillMonitor(
        { uri: url, schedule: '{"type":"LIVE"}' },
        { includes: [{ type: 'js', expr: 'x()' }] },
      ),
      samples.distillMonitor({ uri: url, tags: ['a'] }, { index: 2 }),
      samples.distillMonitor({ uri: url, name: 'Cut', config: '{"sel' }),
    ];
    expect(read(JSON.stringify({ data }))).toMatchObject({
      drafts: [{ lost: ['includes', 'schedule'] }, { lost: ['frames'] }],
      skipped: [{ name: 'Cut', why: 'malformed' }],
    });
  });
});

describe('links with names', () => {
  it.each([
    ['feeds.opml', 'OPML', { tags: ['Folder'] }],
    ['bookmarks.html', 'bookmarks', { tags: ['Folder'] }],
    ['chrome.json', 'bookmarks', {}],
    ['firefox.json', 'bookmarks', {}],
    ['links.txt', 'list', {}],
  ] as const)('reads %s', (name, format, folder) => {
    expect(read(samples.TEXT_SAMPLES[name]())).toStrictEqual({
      format,
      drafts: [
        { url: `${SITE}/news?a=1&b=2`, name: 'Café news', ...folder },
        { url: `${SITE}/visa`, name: 'Visa' },
      ],
      skipped: [],
    });
  });

  it('skips a bookmarklet', () => {
    const file = samples.bookmarksHtml().replace(`${SITE}/visa`, 'javascript:go()');
    expect(contents(file).skipped).toEqual([{ name: 'Visa', why: 'runs-a-command' }]);
  });

  it('reads a list however it is typed, and names a line that holds no link', () => {
    const lines = ['My links', '* shop.example', '1) www.shop.example/a # why', `<${url}>`];
    const file = [...lines, 'Node.js is nice', `${url}_Inc.`, `"${url}"`].join('\n');
    expect(read(file)).toEqual({
      format: 'list',
      drafts: ['shop.example', 'www.shop.example/a', url, `${url}_Inc.`, url].map((url) => ({
        url,
      })),
      skipped: [{ name: 'line 5', why: 'no-address' }],
    });
  });

  it.each([
    [[`${SITE}/@51.5,-0.1,12z`, `${SITE}/@40.4,-3.7,12z`]],
    [[`${SITE}/Paris,France`, `${SITE}/Lima,Peru`]],
    [[`${SITE}/a;id=1`, `${SITE}/?f=a|b`, `${SITE}/a,b.html`]],
  ])('does not mistake %j for a table', (links) => {
    for (const above of ['', 'URL\n']) {
      expect(read(above + links.join('\n'))).toMatchObject({
        format: 'list',
        drafts: links.map((url) => ({ url })),
      });
    }
  });
});

describe('CSV', () => {
  const clean = samples.csv();

  it('reads columns by their header', () => {
    expect(drafts(clean)).toStrictEqual([
      {
        url: `${SITE}/news`,
        name: 'Café news',
        selector: 'h1, .story',
        intervalMs: 90 * MINUTE,
        ignored: [[{ type: 'text', text: 'Advert' }]],
        exclude: ['.ad'],
        lost: ['notes'],
      },
      { url: `${SITE}/visa`, name: 'Visa', intervalMs: DAY },
    ]);
  });

  const cutBy = (delimiter: string): string => clean.replace(/,(?! )/g, delimiter);
  it.each(
    Object.entries({
      semicolons: cutBy(';'),
      tabs: cutBy('\t'),
      pipes: cutBy('|'),
      spaces: cutBy(', '),
      'a sep line': `sep=;\n${cutBy(';')}`,
      titles: `Links,,,,,,\nSaved on 1 March, by me\n\n${clean}`,
      'empty rows': clean.replaceAll('\n', '\n,,,,,,\n\n'),
      'other names': clean.replace('name,url,selector', 'Page Title,LINK,CSS selector'),
      Russian: clean
        .replace(/^.*exclude/, 'Название,Ссылка,Селектор,Интервал,Игнорировать,Исключить')
        .replace('90 min', '90 мин.'),
      Spanish: clean
        .replace(/^.*exclude/, 'Nombre,Dirección,Selector,Frecuencia,Ignorar,Excluir')
        .replace('1 day', 'cada día'),
    }),
  )('gives the same with %s', (_, file) => {
    expect(read(file)).toEqual(read(clean));
  });

  it.each<[string, string, Partial<Draft>]>([
    ['Interval', '15', { lost: ['Interval'] }],
    ['Interval (minutes)', '15', { intervalMs: 15 * MINUTE }],
    ['interval_hours', '1,5', { intervalMs: 90 * MINUTE }],
    ['Интервал, мин', '1.440', { lost: ['Интервал, мин'] }],
    ['User name', 'me', { lost: ['User name'] }],
    [
      'Headers',
      '"A: 1\nB: 2"',
      {
        headers: [
          ['A', '1'],
          ['B', '2'],
        ],
      },
    ],
  ])('reads the column %s with %j', (header, cell, expected) => {
    expect(drafts(`url;${header}\n${url};${cell}`)).toEqual([{ url, ...expected }]);
  });

  it('finds the addresses when there is no header', () => {
    expect(drafts(`Booking.com,${url},2h,7`)).toEqual([
      { url, name: 'Booking.com', intervalMs: 2 * HOUR, lost: ['column 4'] },
    ]);
    expect(drafts(`${url},Blue kettle\n${url},Visa`).map(({ name }) => name)).toEqual([
      'Blue kettle',
      'Visa',
    ]);
  });

  it('names the rows that it cannot use', () => {
    expect(contents(`url,name\n,Soon\n${url}/@1,2,Map\n${url},Fine`).skipped).toEqual([
      { name: 'Soon', why: 'no-address' },
      { name: 'line 3', why: 'malformed' },
    ]);
    expect(read(`name,url\nA,${url}\n"B,${url}\nC,${url}\n`)).toEqual({
      problem: 'damaged',
      detail: 'line 3',
    });
  });
});

describe('our own export', () => {
  it('gives back the watches and the chat settings', () => {
    const { watches, chat } = JSON.parse(samples.ownExport());
    expect(read(samples.ownExport())).toEqual({
      format: 'pagebell',
      drafts: watches,
      skipped: [],
      chatSettings: chat,
    });
  });

  it('skips a bad entry, and refuses a later version', () => {
    const watches = [{ url, name: 'Odd', intervalMs: 'soon' }, null, { url }];
    expect(read(JSON.stringify({ pagebell: 1, watches }))).toMatchObject({
      drafts: [{ url }],
      skipped: ['Odd', 'entry 2'].map((name) => ({ name, why: 'malformed' })),
    });
    expect(read('{"pagebell": 2}')).toEqual({ problem: 'newer', detail: '2' });
  });
});

describe('files as people save them', () => {
  it.each(Object.entries(samples.TEXT_SAMPLES))('reads %s the same in each form', (_, sample) => {
    const text = sample();
    const forms = [
      `\uFEFF${text}`,
      `\n\n${text}\n\n`,
      ['```', text, '```'].join('\n'),
      text.replaceAll('\n', '\r\n'),
      text.replaceAll('\n', '\r'),
      ...[text, `\uFEFF${text}`].flatMap((one) => [
        samples.utf16(one, 'le'),
        samples.utf16(one, 'be'),
      ]),
    ];
    for (const form of forms) expect(read(form)).toEqual(contents(text));
    expect(drafts(samples.inCodePage(text.replace('UTF-8', 'latin1'), 'windows-1252'))).toEqual(
      drafts(text),
    );
  });

  it.each([
    ['windows-1251', 'Название;Ссылка', 'Запись на приём в посольство'],
    ['koi8-r', 'Название;Ссылка', 'Запись на приём в посольство'],
    ['windows-1251', 'name;url', 'Чайник'],
    ['windows-1251', 'name;url', 'Цена за кВт в новом году для жителей города'],
    ['windows-1252', 'name;url', 'Größe'],
    ['windows-1252', 'Título;Dirección', 'Citas para el año próximo'],
    ['shift_jis', 'name;url', 'ビザの予約表'],
    ['euc-kr', 'name;url', '대사관 비자 예약 안내와 새로운 소식'],
    ['shift_jis', 'name;url', '大使館の予約についてのお知らせです'],
  ])('detects %s under %s, and says that it guessed', (encoding, header, name) => {
    const text = `${header}\r\n${name};${url}\r\n`;
    expect(read(samples.inCodePage(text, encoding))).toMatchObject({
      drafts: [{ url, name }],
      guessedEncoding: encoding,
    });
    expect(drafts(samples.utf16(text, 'le'))).toEqual([{ url, name }]);
  });

  it('uses a declared encoding', () => {
    const text = samples.opml().replace('?>', ' encoding="koi8-r"?>').replace('Café', 'Я');
    expect(read(samples.inCodePage(text, 'koi8-r'))).toEqual(contents(text));
  });
});

describe('files that cannot be imported', () => {
  it.each(
    Object.entries({
      nothing: '',
      prose: 'Dear Sir,\nI write to you, at last.',
      'a picture': Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'),
      'a workbook': zipOf({ 'xl/workbook.xml': '<workbook/>' }),
      'a web page': `<!doctype html><a href="${url}">A</a>`,
      'other JSON': `{"name": "x", "url": "${url}"}`,
      'other YAML': 'services:\n  web:\n    command: serve',
    }),
  )('does not recognise %s', (_, file) => {
    expect(read(file)).toEqual({ problem: 'unknown' });
  });

  it.each([
    samples.detectionBackup(),
    samples.ownExport(),
    samples.opml(),
    samples.bookmarksHtml(),
  ])('detects that file %# is truncated', (file) => {
    expect(read(file.slice(0, -30))).toMatchObject({ problem: 'damaged' });
  });

  it('refuses what is too large or too long', () => {
    expect(read(Buffer.alloc(LIMITS.importBytes + 1))).toEqual({ problem: 'too-large' });
    expect(read(`${url}\n`.repeat(LIMITS.importWatches + 1))).toEqual({ problem: 'too-many' });
  });

  it('counts the bytes that really unpack, and unpacks no snapshot', () => {
    const size = LIMITS.importUnpackedBytes + 1;
    expect(read(samples.zipBomb(size))).toEqual({ problem: 'unpacks-too-large' });
    expect(
      drafts(zipOf({ 'a/1.txt': Buffer.alloc(size), ...samples.detectionFiles() })),
    ).toHaveLength(2);
  });

  it('expands no XML entity', () => {
    const file = `<!DOCTYPE opml [<!ENTITY a "boom">]><opml><outline text="&a;" url="${url}"/></opml>`;
    expect(drafts(file)).toEqual([{ url, name: '&a;' }]);
  });
});

describe('reading in a worker thread', () => {
  const inThread = (text: string, deadlineMs?: number) =>
    readInThread(Buffer.from(text), deadlineMs);

  it('gives the same result as the main thread, for files sent together', async () => {
    const files = [samples.detectionBackup(), Buffer.from(samples.csv())];
    expect(await Promise.all(files.map((file) => readInThread(file)))).toEqual(files.map(read));
  });

  it.each(
    Object.entries({
      'YAML aliases': samples.aliasBomb,
      'deep YAML': () => job(`x: ${'['.repeat(50_000)}${']'.repeat(50_000)}`),
      'deep OPML': () => `<opml>${'<outline>'.repeat(500_000)}</opml>`,
      'deep bookmarks': () => `{"roots":{"a":${'{"children":['.repeat(1e5)}${']}'.repeat(1e5)}}}`,
      'millions of JSON values': () => `[${'{},'.repeat(6_000_000)}{}]`,
      'a large rule for many watches': () =>
        JSON.stringify({
          watching: { ...Array.from({ length: 1000 }, () => ({ url })) },
          settings: { application: { global_ignore_text: ['x'.repeat(1_000_000)] } },
        }),
    }),
  )('refuses %s', async (_, build) => {
    expect(await inThread(build())).toEqual({ problem: 'too-heavy' });
  });

  it('gives up at the deadline, and reads the next file', async () => {
    const slow = inThread(`${job('')}---\n`.repeat(50_000), 1);
    expect(await inThread(samples.csv())).toMatchObject({ format: 'CSV' });
    expect(await slow).toEqual({ problem: 'too-heavy' });
  });
});

describe('nothing is dropped or widened silently', () => {
  it.each([
    [job('filter:\n  - grepi: "^[A-Z ]+$"'), false],
    [job('filter:\n  - grepi: "(?i)^[A-Z ]+$"'), true],
    [watchFile({ ignore_text: ['/^[A-Z ]+$/m'] }), false],
    [watchFile({ ignore_text: ['/^[A-Z ]+$/'] }), true],
  ])('keeps whether a pattern is case-sensitive: %s', (file, ignoresCase) => {
    const find = lineRuleFinder(drafts(file)[0].ignored.flat());
    expect([Boolean(find('ADVERT')), Boolean(find('Tickets on sale'))]).toEqual([
      true,
      ignoresCase,
    ]);
  });

  it('takes a plain link beside a Markdown link', () =>
    expect(drafts(`- [Docs](${url}) and ${SITE}/prices`).map((one) => one.url)).toEqual([
      url,
      `${SITE}/prices`,
    ]));

  it.each([
    [`${job('')}---\nurl:${SITE}/other\n---\n`, 'malformed'],
    [`<opml><outline text="a" xmlUrl=""/><outline xmlUrl="${url}"/></opml>`, 'no-address'],
  ])('names the entry that it skips: %s', (file, why) =>
    expect(contents(file).skipped).toMatchObject([{ why }]),
  );

  it('takes a list of excludes', () =>
    expect(
      drafts(job('filter:\n  - css:\n      selector: .x\n      exclude: [a, b]'))[0].exclude,
    ).toEqual(['a', 'b']));

  it('watches the whole page if one of Distill’s selections does', () => {
    const selections = [[], [{ type: 'css', expr: '.p' }]].map((includes) => ({
      frames: [{ index: 0, includes }],
    }));
    const [draft] = drafts(JSON.stringify({ data: [{ uri: url, config: { selections } }] }));
    expect([draft.selector, draft.asText]).toEqual([undefined, true]);
  });

  it('takes the header files of an older changedetection.io backup', () =>
    expect(
      drafts(
        zipOf({
          'url-watches.json': { watching: { one: { url } } },
          'headers.txt': 'X-All: 1',
          'one/headers.txt': 'Cookie: a=b',
        }),
      )[0].headers,
    ).toEqual([
      ['X-All', '1'],
      ['Cookie', 'a=b'],
    ]));

  it.each([
    [{ processor: 'restock_diff', trigger_text: ['Sale'] }, 'trigger_text'],
    [{ ignore_text: ['/START[^<]*END/s'] }, 'ignore_text'],
  ])('lists what is lost of %j', (settings, name) =>
    expect(drafts(watchFile(settings))[0].lost).toContain(name),
  );
});

it.each([
  [
    `<!DOCTYPE NETSCAPE-Bookmark-file-1><DL><p><DT><H3>Bookmarks bar</H3><DL><p><DT><H3>Old</H3><DL><p></DL><p><DT><H3>Shops</H3><DL><p><DT><A HREF="${url}" TAGS="Sale">A</A></DL><p></DL><p></DL>`,
  ],
  [
    JSON.stringify({
      roots: {
        bar: {
          name: 'Bookmarks bar',
          children: [{ name: 'Shops', children: [{ url, tags: 'Sale' }] }],
        },
      },
    }),
  ],
  [
    `<opml><outline text="Old"/><outline text="Shops"><outline xmlUrl="${url}" category="/Sale"/></outline></opml>`,
  ],
  [job('tags: [Shops, Sale]')],
  [watchFile({ tag: 'Shops,Sale' })],
  [JSON.stringify({ data: [{ uri: url, tags: ['Shops', { name: 'Sale' }] }] })],
  [`url;folder;tags\n${url};Shops;Sale`],
])('keeps folders and tags as tags: %s', (file) =>
  expect(drafts(file)[0].tags).toEqual(['Shops', 'Sale']),
);
