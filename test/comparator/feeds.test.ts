import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { compareFeeds } from '../../comparator/detect/feed-items.js';
import { readingOf } from '../support/pages.js';

type Entry = Partial<Record<'guid' | 'title' | 'link' | 'description', string>>;

const itemOf = (entry: Entry) =>
  Object.entries(entry)
    .map(([name, value]) => `<${name}><![CDATA[${value}]]></${name}>`)
    .join('');
const feed = (entries: Entry[]) =>
  readingOf(
    `<rss><channel>${entries.map((entry) => `<item>${itemOf(entry)}</item>`).join('')}</channel></rss>`,
  );
const compare = async (before: Entry[], after: Entry[], past: string[] = []) =>
  compareFeeds(await feed(before), past, await feed(after));
const kinds = async (...args: Parameters<typeof compare>) =>
  (await compare(...args)).differences.map(({ kind, detail }) => detail?.type ?? kind);

const link = 'https://site.test/water';
const WATER = { guid: 'w1', title: 'Low pressure', link, description: 'We are looking into it.' };
const OTHER = { guid: 'o1', title: 'Road works', link: 'https://site.test/road' };

describe('an entry that keeps its id', () => {
  it('is no difference while it stays the same', async () =>
    expect(await kinds([WATER, OTHER], [OTHER, WATER, WATER])).toEqual([]));

  it('is told as updated, with both titles and its link', async () => {
    const [before, after] = [WATER.title, 'Do not drink the water'];
    expect((await compare([WATER], [{ ...WATER, title: after }])).differences).toMatchObject([
      {
        kind: 'item',
        removed: [before],
        added: [after],
        links: [link],
        detail: { type: 'updated', label: after, before, after, url: link },
      },
    ]);
  });

  const edit = async (before: string, after: string) => [
    ...(await kinds([{ ...WATER, title: before }], [{ ...WATER, title: after }])),
    ...(await kinds([{ ...WATER, description: before }], [{ ...WATER, description: after }])),
  ];

  it.each([
    ['It is now open', 'It is not open'],
    ['We are able to ship', 'We are unable to ship'],
    ['Opens in June', 'Opens in July'],
    ['Abre en junio', 'Abre en julio'],
    ['Closed on Monday', 'Closed on Sunday'],
    ['Flights to Iran', 'Flights to Iraq'],
    ['Flights to Iceland', 'Flights to Ireland'],
    ['Ban in the county', 'Ban in the country'],
    ['Booking closes', 'Booking closed'],
    ['You can swim', "You can't swim"],
    ['Ein Termin frei', 'Kein Termin frei'],
    ['Fee: 1.50', 'Fee: 150'],
    ['Low of 5', 'Low of -5'],
    ['Fee: $5', 'Fee: €5'],
    ['API ✅', 'API ❌'],
    ['Passed with 52 votes', 'Passed with 58 votes'],
    ['Back in 2 hours', 'Back in 6 hours'],
    ['本日は営業します', '本日は休業します'],
  ])('is updated: %s → %s', async (before, after) =>
    expect(await edit(before, after)).toEqual(['updated', 'updated']),
  );

  it.each([
    ['Low presure', 'Low pressure'],
    ['Recieve teh parcel', 'Receive the parcel'],
    ['Seperate bins', 'Separate bins'],
    ['New goverment e-mail', 'New government email'],
    ['LOW PRESSURE!', 'Low pressure'],
    ['Cafe opens at 9', 'Café opens at 9.'],
    ['Lunch (3 replies)', 'Lunch (4 replies)'],
  ])('is only corrected: %s → %s', async (before, after) =>
    expect(await edit(before, after)).toEqual(['item-corrected', 'item-corrected']),
  );

  it.each([
    ['<p>Points: 12</p><p># Comments: 3</p>', '<p>Points: 140</p><p># Comments: 31</p>'],
    ['Posted an hour ago, 1 comment', 'Posted 2 days ago, 14 comments'],
    ['vor 5 Minuten', 'vor einer Stunde'],
  ])('ignores counters and ages: %s', async (before, after) =>
    expect(
      await kinds([{ ...WATER, description: before }], [{ ...WATER, description: after }]),
    ).toEqual(['item-corrected']),
  );

  it('sees a change in any part of a long text, and shows one at its end', async () => {
    const filler = 'The crew is on site. '.repeat(100);
    const entry = (start: string, middle: string, end = '') => [
      { ...WATER, description: `${start} ${filler}${middle} ${filler}${end}` },
    ];
    const old = entry('Presure', 'Safe');
    expect(await kinds(old, entry('Pressure', 'Safe'))).toEqual(['item-corrected']);
    expect(await kinds(old, entry('Pressure', 'Unsafe'))).toEqual(['updated']);
    const { differences } = await compare(old, entry('Presure', 'Safe', 'Resolved.'));
    expect(differences[0]?.added[0]).toMatch(/Resolved\.$/);
  });
});

describe('identity', () => {
  const post = (path: string, title = 'Weekly update') => ({
    title,
    link: `https://a.test/${path}`,
  });

  it.each<[string, Entry, Entry]>([
    ['guid', WATER, { ...WATER, guid: 'w2' }],
    ['link', WATER, { ...WATER, link: `${link}-notice` }],
    ['guid and title', WATER, { ...WATER, guid: 'w2', title: 'Low presure' }],
    ['scheme', { link: 'http://a.test/1' }, { link: 'https://a.test/1?utm_source=rss' }],
    ['link, which is its id', post('untitled'), post('weekly-update')],
    ['title and slug', post('presure', 'Low presure'), post('pressure', 'Low pressure')],
    ['title, which is its id', { title: 'Low presure' }, { title: 'Low pressure' }],
  ])('survives a corrected %s', async (_, before, after) =>
    expect(await kinds([before, OTHER], [after, OTHER])).toEqual(['item-corrected']),
  );

  it.each<[string, Entry, Entry]>([
    ['a title', post('week-12'), post('week-13')],
    ['a link', WATER, { ...WATER, guid: 'w2', title: 'Burst pipe' }],
    ['a link and a title', WATER, { ...WATER, guid: 'w2', description: 'It is back.' }],
    ['all but a fragment', post('log#march'), post('log#april')],
  ])('does not miss a new entry that shares %s', async (_, old, fresh) => {
    expect(await kinds([old], [fresh, old])).toEqual(['item']);
    expect(await kinds([OTHER, old], [fresh, OTHER])).toEqual(['item', 'item-gone']);
  });

  it('tells entries apart by their text where all have one id and title', async () => {
    const [one, two] = ['Down', 'Up'].map((description) => ({ ...post('status'), description }));
    expect(await kinds([one!], [two!, one!])).toEqual(['item']);
  });

  it('knows an entry that returns, but not another with its link', async () => {
    const { pastItems } = await compare([post('status', 'Outage')], []);
    expect(await kinds([], [post('status', 'Outage')], pastItems)).toEqual([]);
    expect(await kinds([], [post('status', 'Flood')], pastItems)).toEqual(['item']);
  });

  it('copes with thousands of entries that share a link and a title', async () => {
    const many = (from: number) =>
      Array.from({ length: 3000 }, (_, at) => ({
        ...WATER,
        guid: `${from + at}`,
        description: `Case ${from + at}`,
      }));
    expect(
      (await compare(many(0), many(3000))).differences.flatMap(({ added }) => added),
    ).toHaveLength(3000);
  });
});

describe('format 2', () => {
  it('raises no alert for summaries that it lacks, and still sees a new title', async () => {
    const reading = await feed([WATER]);
    const old = { ...reading, items: [{ id: WATER.guid, title: WATER.title, link }] };
    expect(compareFeeds(old, [], reading).differences).toEqual([]);
    const changed = await feed([{ ...WATER, title: 'No water' }]);
    expect(compareFeeds(old, [], changed).differences).toMatchObject([{ kind: 'item' }]);
  });

  it.each(['w1', 'w1\nLow pressure'])('recognises the stored hash of %j', async (key) => {
    const hash = createHash('sha256').update(key).digest('base64').slice(0, 12);
    expect(await kinds([], [WATER], [hash])).toEqual([]);
  });
});
