import { describe, expect, it } from 'vitest';
import { readingOf } from '../support/pages.js';

const read = (value: unknown, selector: string | null = null, more = {}) =>
  readingOf(JSON.stringify(value), selector, { contentType: 'application/json', ...more });
const itemsOf = async (...args: Parameters<typeof read>) => (await read(...args)).list!.items;
const idsOf = async (...args: Parameters<typeof read>) =>
  (await itemsOf(...args)).map(({ id }) => id);

const job = (id: number) => ({ id, title: `Job ${id}`, url: `/jobs/${id}` });
const JOBS = [job(1), job(2)];

it('gives an item its fields, its lines and its own text', async () => {
  const flat = {
    ...job(7),
    price: { amount: '1.299', currency: 'eur' },
    location: { name: 'Lisbon' },
    published_at: '2026-03-01',
  };
  const { text, list } = await read({ count: 2, jobs: [job(1), flat] });
  expect(list!.items[1]).toMatchObject({
    id: 'jobs:7',
    title: 'Job 7',
    link: 'https://site.test/jobs/7',
    price: 1.299,
    currency: 'EUR',
    date: '2026-03-01',
    details: ['Lisbon', '1.299 EUR · 2026-03-01'],
    section: 'jobs',
    lines: [4, 11],
  });
  expect(text.split('\n')[4]).toBe('jobs[1].id: 7');
  expect(list!.items[0]!.ownText).toBe('id: 1\ntitle: "Job 1"\nurl: "/jobs/1"');
});

it.each([
  ['$', JOBS],
  ['data.jobs', { data: { jobs: JOBS } }],
  ['edges', { edges: JOBS.map((node, at) => ({ cursor: `c${at}`, node })) }],
  ['hits.hits', { hits: { hits: JOBS.map(({ id, ..._source }) => ({ _id: id, _source })) } }],
  ['data', { data: JOBS.map(({ id, ...attributes }) => ({ id, type: 'job', attributes })) }],
  ['teams.Sales.jobs', { teams: [{ name: 'Sales', jobs: JOBS }] }],
])('finds the list at %s', async (section, value) => {
  expect(await itemsOf(value)).toMatchObject(
    JOBS.map(({ id, title, url }) => ({
      id: `${section}:${id}`,
      title,
      link: `https://site.test${url}`,
      section,
    })),
  );
});

it.each(['$.jobs', '$.jobs[*]', '$.jobs[?@.id > 0]', "$.jobs[*]['id','title']", '$..*'])(
  'finds it inside %s',
  async (selector) => expect(await idsOf({ jobs: JOBS }, selector)).toEqual(['jobs:1', 'jobs:2']),
);

it('shows nothing that is excluded', async () => {
  const jobs = [1, 2, 3].map((id) => ({ ...job(id), price: 5 }));
  const items = await itemsOf({ jobs }, null, { exclude: ['$..price', '$.jobs[0]'] });
  expect(items.map(({ lines }) => lines).join(' ')).toBe('0,3 3,6');
  expect(JSON.stringify(items)).not.toContain('price');
});

it('keeps the id and own text of an item that moves', async () => {
  const edges = (jobs: object[]) => ({ edges: jobs.map((node, at) => ({ cursor: at, node })) });
  const [before] = await itemsOf(edges(JOBS));
  const [, after] = await itemsOf(edges([job(3), ...JOBS]));
  expect({ ...after, lines: before!.lines }).toEqual(before);
});

it('identifies an item by its id, else its link, else its title', async () => {
  const a = [{ slug: 'x', name: 'X' }, { name: 'Y', url: '/y?utm_source=z' }, { name: 'Z' }];
  expect(await idsOf({ a, b: JOBS })).toEqual(['a:x', 'a:site.test/y', 'a:Z', 'b:1', 'b:2']);
  const long = '[{"id":12345678901234567891,"name":"A","url":"javascript:a.b()"}]';
  expect((await readingOf(long)).list!.items).toMatchObject([
    { id: '$:12345678901234567891', link: null },
  ]);
});

it('takes one object for a list only in the main array', async () => {
  expect(await idsOf({ count: 1, next: null, page: 1, results: [job(1)] })).toEqual(['results:1']);
  expect(await idsOf({ jobs: JOBS, offices: [{ name: 'Porto' }] })).toEqual(['jobs:1', 'jobs:2']);
  expect(await idsOf({ name: 'Kettle', price: 39, images: [{ url: '/1.png' }] })).toEqual([]);
});

it.each([
  [[1, 2, 3], null],
  [[{ a: true }, { a: false }], null],
  [[1, 2].map((id) => ({ id, time: '2026-03-01T10:00:00Z', celsius: 4 })), null],
  [['Mon', 'Tue'].map((label) => ({ label, value: 3 })), null],
  [{ jobs: [] }, null],
  [{ jobs: JOBS }, '$.jobs[0]'],
  [{ jobs: JOBS }, '$.jobs[0].title'],
])('finds no items in %j with %s', async (value, selector) =>
  expect((await read(value, selector)).list).toEqual({ items: [] }),
);

describe('the next page', () => {
  const nextOf = async (more: object) => (await read({ jobs: JOBS, ...more }, '$.jobs')).list!.next;

  it.each([
    { next: 'https://site.test/a/page?p=2' },
    { next_page_url: '?p=2' },
    { links: { next: '/a/page?p=2' } },
    { _links: { next: { href: 'page?p=2' } } },
    { links: [{ rel: 'next', href: '?p=2' }] },
    { '@odata.nextLink': '?p=2' },
  ])('is found in %j', async (more) =>
    expect(await nextOf(more)).toBe('https://site.test/a/page?p=2'),
  );

  it.each([null, 2, 'YXJyYXk=', 'https://other.test/?p=2', '/a/page'])('is not %j', async (next) =>
    expect(await nextOf({ next })).toBeUndefined(),
  );
});

it('finds 10,000 items', async () => {
  expect(await itemsOf(Array.from({ length: 10_000 }, (_, id) => job(id)))).toHaveLength(10_000);
});
