import { createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { createSinglebyteEncoder } from '@exodus/bytes/single-byte.js';
import { zipSync } from 'fflate';

type Json = Record<string, unknown>;

export const SITE = 'https://shop.example';

const pretty = (json: unknown): string => JSON.stringify(json, null, 2);

export const utf16 = (text: string, order: 'le' | 'be'): Buffer =>
  order === 'le' ? Buffer.from(text, 'utf16le') : Buffer.from(text, 'utf16le').swap16();

export const inCodePage = (text: string, name: string): Uint8Array =>
  (/jis|gbk|euc/.test(name) ? createMultibyteEncoder(name) : createSinglebyteEncoder(name))(text);

/** Bytes and text go in as they are, and anything else as JSON. */
export function zipOf(files: Json): Uint8Array {
  const bytesOf = (content: unknown): Uint8Array =>
    content instanceof Uint8Array
      ? content
      : Buffer.from(typeof content === 'string' ? content : pretty(content));
  return zipSync(
    Object.fromEntries(Object.entries(files).map(([path, content]) => [path, bytesOf(content)])),
  );
}

/** A changedetection.io watch that has been checked, with every setting at its default. */
export const detectionWatch = (settings: Json): Json => ({
  uuid: '5f0c1d52-0000-4000-8000-000000000001',
  title: null,
  method: 'GET',
  body: null,
  headers: {},
  tags: [],
  include_filters: [],
  ignore_text: [],
  fetch_backend: 'system',
  processor: 'text_json_diff',
  browser_steps: [{ operation: 'Choose one', selector: '', optional_value: '' }],
  conditions: [{ field: 'None', operator: 'None', value: '' }],
  conditions_match_logic: 'ALL',
  filter_text_added: true,
  filter_text_removed: true,
  filter_text_replaced: true,
  filter_failure_notification_send: true,
  notification_format: 'System default',
  time_between_check: { weeks: null, days: null, hours: null, minutes: null, seconds: null },
  time_between_check_use_default: true,
  time_schedule_limit: { enabled: false, monday: { enabled: true, start_time: '00:00' } },
  check_count: 12,
  last_checked: 1_760_000_000,
  previous_md5: 'd41d8cd9',
  ...settings,
});

const detectionSettings = (application: Json = {}): Json => ({
  requests: { time_between_check: { hours: 3 } },
  application: { fetch_backend: 'html_requests', ...application },
});

export const detectionFiles = (site = SITE): Json => ({
  'changedetection.json': {
    settings: detectionSettings({
      global_ignore_text: ['Advert'],
      global_subtractive_selectors: ['footer'],
    }),
  },
  'url-watches.json': { watching: { old: detectionWatch({ url: `${site}/deleted` }) } },
  'news/tag.json': { title: 'News', ignore_text: ['/\\d+ views/i'] },
  'a/watch.json': detectionWatch({
    url: `${site}/news`,
    title: 'Café news',
    tags: ['news'],
    include_filters: ['h1', '.story'],
    headers: { 'X-Token': 'secret-token' },
    time_between_check: { hours: 1, minutes: 30 },
    time_between_check_use_default: false,
    notification_urls: ['mailto://me:secret-password@mail.example'],
  }),
  'a/history.txt': '1760000000,1.txt.br\n',
  'b/watch.json': detectionWatch({ url: `${site}/kettle`, processor: 'restock_diff' }),
  'b/restock_diff.json': {
    restock_diff: { in_stock_processing: 'in_stock_only', price_change_min: 300 },
  },
});

export const detectionBackup = (site = SITE): Uint8Array => zipOf(detectionFiles(site));

export const detectionLegacy = (site = SITE): string =>
  pretty({
    watching: {
      a: { url: `${site}/news`, title: 'Café news', css_filter: '.story', tag: 'News' },
      b: { url: `${site}/visa`, minutes_between_check: 20, paused: true },
    },
    settings: { requests: { minutes_between_check: 180 }, application: {} },
  });

export const urlwatchJobs = (site = SITE): string => `# Jobs
name: Café news
url: ${site}/news
headers:
  X-Token: secret-token
cookies:
  session: 0123
filter:
  - css:
      selector: .story
      exclude: .ad
  - html2text
  - grepi: '(?i)\\d+ views'
  - shellpipe: sort --secret
  - strip
---
name: Disk space
command: df -h
---
navigate: ${site}/visa
enabled: no
`;

export const distillMonitor = (settings: Json, frame: Json = {}, selection: Json = {}): Json => ({
  content_type: 2,
  state: 40,
  tags: [],
  ts: '2026-01-02T03:04:05.000Z',
  config: JSON.stringify({
    selections: [{ frames: [{ index: 0, ...frame }], dynamic: false, delay: 0, ...selection }],
    ignoreEmptyText: true,
    includeStyle: false,
    dataAttr: 'text',
  }),
  schedule: JSON.stringify({ type: 'INTERVAL', params: { interval: 1800 } }),
  ...settings,
});

export const distillExport = (site = SITE): string =>
  pretty({
    client: { local: 1 },
    data: [
      distillMonitor(
        { name: 'Café news', uri: `${site}/news` },
        {
          includes: ['//h1', "id('story')"].map((expr) => ({ type: 'xpath', expr })),
          excludes: [
            { type: 'css', expr: '.ad' },
            { type: 'xpath', expr: '//aside' },
          ],
        },
      ),
      distillMonitor({ name: 'Visa', uri: `${site}/visa`, state: 45 }, {}, { dynamic: true }),
    ],
  });

export const opml = (site = SITE): string => `<?xml version="1.0"?>
<opml version="2.0">
  <head><title>Feeds</title></head>
  <body>
    <outline text="Folder">
      <outline type="rss" text="Café news" htmlUrl="${site}/" xmlUrl="${site}/news?a=1&amp;b=2"/>
    </outline>
    <outline type="link" title="Visa" url="${site}/visa"/>
  </body>
</opml>
`;

export const bookmarksHtml = (site = SITE): string => `<!DOCTYPE NETSCAPE-Bookmark-file-1>
<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=UTF-8">
<TITLE>Bookmarks</TITLE>
<H1>Bookmarks</H1>
<DL><p>
    <DT><H3>Folder</H3>
    <DL><p>
        <DT><A HREF="${site}/news?a=1&amp;b=2" ADD_DATE="1760000000">Café news</A>
        <DD>A note
    </DL><p>
    <DT><A HREF="place:sort=8">Most visited</A>
    <DT><A HREF="${site}/visa">Visa</A>
</DL><p>
`;

const chromeBookmarks = (site = SITE): string =>
  pretty({
    roots: {
      bookmark_bar: {
        type: 'folder',
        children: [{ type: 'url', name: 'Café news', url: `${site}/news?a=1&b=2` }],
      },
      other: { type: 'folder', children: [{ type: 'url', name: 'Visa', url: `${site}/visa` }] },
    },
    version: 1,
  });

const firefoxBookmarks = (site = SITE): string =>
  pretty({
    type: 'text/x-moz-place-container',
    children: [
      { type: 'text/x-moz-place', title: 'Café news', uri: `${site}/news?a=1&b=2` },
      { type: 'text/x-moz-place-separator' },
      { type: 'text/x-moz-place', title: 'Visa', uri: `${site}/visa` },
    ],
  });

export const csv = (site = SITE): string => `name,url,selector,interval,ignore,exclude,notes
Café news,${site}/news,"h1, .story",90 min,Advert,.ad,read daily
Visa,${site}/visa,,1 day,,,
`;

const linkList = (site = SITE): string => `# Pages
- [Café news](${site}/news?a=1&b=2)
2. Visa — ${site}/visa
`;

export const ownExport = (site = SITE): string =>
  pretty({
    pagebell: 1,
    chat: { zone: 'Europe/Madrid', digestAt: 540 },
    watches: [
      { url: `${site}/news`, name: 'Café news', selector: '.story', intervalMs: 5_400_000 },
      { url: `${site}/kettle`, when: [{ type: 'below', value: 300 }], paused: true },
    ],
  });

/** By the name that such a file would have. */
export const TEXT_SAMPLES = {
  'url-watches.json': detectionLegacy,
  'urls.yaml': urlwatchJobs,
  'distill.json': distillExport,
  'feeds.opml': opml,
  'bookmarks.html': bookmarksHtml,
  'chrome.json': chromeBookmarks,
  'firefox.json': firefoxBookmarks,
  'watches.csv': csv,
  'links.txt': linkList,
  'pagebell.json': ownExport,
};

/** A small archive whose one entry unpacks to `bytes`, and claims to hold ten. */
export function zipBomb(bytes: number): Uint8Array {
  const zip = Buffer.from(zipOf({ 'a/watch.json': Buffer.alloc(bytes, ' ') }));
  zip.writeUInt32LE(10, 22);
  zip.writeUInt32LE(10, zip.lastIndexOf('PK\x01\x02') + 24);
  return zip;
}

export function aliasBomb(): string {
  const levels = Array.from(
    { length: 12 },
    (_, at) => `k${at + 1}: &k${at + 1} [${Array(9).fill(`*k${at}`).join(', ')}]`,
  );
  return [`url: ${SITE}/`, 'k0: &k0 [x]', ...levels].join('\n');
}
