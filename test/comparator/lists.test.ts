import { describe, expect, it } from 'vitest';
import { conditionsIn } from '../../bot/input/condition.js';
import { render } from '../../bot/render/alert.js';
import { plainText, type Rich } from '../../bot/render/rich.js';
import { fitsOneMessage } from '../../bot/render/telegram-html.js';
import { wordsIn } from '../../bot/wording/index.js';
import { itemFits } from '../../common/domain/conditions/item-filter.js';
import { NO_FILTERS } from '../../common/domain/noise/ignore-rule.js';
import { after, step, told } from '../support/checks.js';
import { alertFor, PageWatch } from '../support/page-watch.js';
import { resultOf } from '../support/pages.js';
import { aWatch } from '../support/watches.js';

const TITLES = [
  'Welder',
  'Night nurse',
  'Harbour pilot',
  'Baker',
  'Crane driver',
  'Data analyst',
  'Cook',
  'Gardener',
];

interface Job {
  id: number;
  title?: string;
  href?: string;
  extra?: string;
}

const card = (given: Job | number, age: number) => {
  const {
    id,
    title = TITLES[id - 1] ?? `Job number ${id}`,
    href = `/jobs/${1000 + id}`,
    extra = '',
  }: Job = typeof given === 'number' ? { id: given } : given;
  return `<li class=job><h3><a href="${href}">${title}</a></h3><p>Lisbon · Full time</p>${extra}<p>${age + id} hours ago · ${10 * id + age} views</p></li>`;
};
const board = (jobs: (Job | number)[], age = 2, notice = '') =>
  `<title>Jobs</title><main><h1>Jobs at the harbour</h1>${notice}<ul class=results>${jobs.map((job) => card(job, age)).join('')}</ul></main>`;

/** The last alert after these versions of the board, each a little older. */
async function lastAlert(versions: (Job | number)[][], context = {}) {
  const watch = new PageWatch(null, context);
  let messages: Rich[] = [];
  for (const [at, jobs] of versions.entries()) messages = await watch.check(board(jobs, 2 + at));
  return {
    text: messages.map(plainText).join('\n\n'),
    links: messages
      .flat()
      .flatMap(({ href }) => href ?? [])
      .slice(1),
    state: watch.state,
  };
}
const FIVE = [5, 4, 3, 2, 1];

describe('a list', () => {
  it('is shown as one in the preview', async () =>
    expect((await lastAlert([FIVE])).text).toMatch(/A list of 5 items\n│ Crane driver · Lisbon/));

  it('tells of a new item with its link and details, and not of counters or of what rolled off', async () => {
    const { text, links } = await lastAlert([FIVE, [6, 5, 4, 3, 2]]);
    expect(text).toMatch(
      /^🔔 1 new · Jobs · site.test\nData analyst\nLisbon · Full time[^\n]*(\n[^\n]*ago)?$/,
    );
    expect(links).toEqual(['https://site.test/jobs/1006']);
  });

  it.each([
    ['one is bumped', [[1, 5, 4, 3, 2]]],
    [
      'one rolls off and returns',
      [
        [6, 5, 4, 3, 2],
        [1, 6, 5, 4, 3],
      ],
    ],
    [
      'a link gains a tracking parameter',
      [[5, 4, { id: 3, href: '/jobs/1003?utm_source=home&ref=top' }, 2, 1]],
    ],
    ['a slug is corrected', [[5, 4, { id: 3, href: '/jobs/1003-harbour-pilot' }, 2, 1]]],
    ['a typo is corrected', [[5, 4, { id: 3, title: 'Harbuor pilot' }, 2, 1], FIVE]],
  ])('is quiet when %s', async (_, later) =>
    expect((await lastAlert([FIVE, ...later])).text).toBe(''),
  );

  it('tells a change of price or status under the item’s title', async () => {
    const priced = (price: number, more = '') => [
      5,
      4,
      { id: 3, extra: `<p>€${price}</p>${more}` },
      2,
      1,
    ];
    const { text, links } = await lastAlert([priced(900), priced(800, '<p>Sold out</p>')]);
    expect(text).toMatch(/\nHarbour pilot\n[^]*− €900\n\+ €800\n\+ Sold out$/);
    expect(links).toEqual(['https://site.test/jobs/1003']);
  });

  it('mentions an item that vanishes from the middle, or from the end with nothing new, and its return', async () => {
    expect((await lastAlert([FIVE, [6, 5, 4, 2, 1]])).text).toMatch(
      /^🔔 1 new[^]*\n\nAlso: Harbour pilot is gone\.$/,
    );
    expect((await lastAlert([FIVE, [5, 4, 3, 2]])).text).toMatch(/\nWelder is gone\.$/);
    expect((await lastAlert([FIVE, [5, 4, 2, 1], FIVE])).text).toMatch(
      /^🔔 Jobs[^]*\nHarbour pilot is back/,
    );
  });

  it.each([
    ['91570718', /^🔔 Jobs[^]*Tugboat captain/],
    ['20270503', /^🔔 1 new/],
  ])('knows a renamed item by its id and not by its date: %s', async (number, alert) => {
    const named = (title: string) => [
      5,
      4,
      { id: 3, title, href: `/jobs/${number}/${title[0]}` },
      2,
      1,
    ];
    expect((await lastAlert([named('Harbour pilot'), named('Tugboat captain')])).text).toMatch(
      alert,
    );
  });

  it('rolls off at the top if its oldest come first', async () =>
    expect(
      (
        await lastAlert([
          [1, 2, 3, 4, 5],
          [2, 3, 4, 5, 6],
        ])
      ).text,
    ).not.toContain('gone'));

  it('does not hide a notice above it', async () =>
    expect(
      (await alertFor(board(FIVE), board([6, ...FIVE], 3, '<p>We are closed in August.</p>'))).text,
    ).toMatch(/^Data analyst[^]*\+ We are closed in August\.$/));

  it.each([
    board([6]),
    '<main><h1>Jobs at the harbour</h1><div><a href=/jobs/1006>Data analyst</a><p>Lisbon</p></div></main>',
  ])('goes from "No results" to "1 new"', async (now) => {
    const watch = new PageWatch();
    await watch.check('<main><h1>Jobs at the harbour</h1><p>No results found.</p></main>');
    const [message] = await watch.check(now);
    expect(plainText(message!)).toMatch(/^🔔 1 new[^\n]*\nData analyst/);
    expect(message).toContainEqual({ text: 'Data analyst', href: 'https://site.test/jobs/1006' });
  });

  it('makes one message and a file of forty new items, and says that some may have been missed', async () => {
    const jobs = (from: number) =>
      Array.from({ length: 40 }, (_, n) => ({
        id: from + n,
        href: `/jobs/${'long-'.repeat(60)}${from + n}`,
      }));
    const watch = new PageWatch();
    await watch.check(board(jobs(1000)));
    await watch.check(board(jobs(2000)));
    const { text, attachment } = render(wordsIn('en'), aWatch(), watch.state.outbox[0]!);
    expect(plainText(text)).toMatch(
      /^🔔 40 new[^]*more items in the file below[^]*Every item is new/,
    );
    expect(fitsOneMessage(text)).toBe(true);
    expect(
      attachment?.content.toString().match(/<a href="https:\/\/site.test\/jobs/g),
    ).toHaveLength(40);
  });

  it('remembers a bounded number of past items', async () => {
    const pages = Array.from({ length: 5 }, (_, page) =>
      Array.from({ length: 300 }, (_, n) => 1000 * (page + 1) + n),
    );
    expect((await lastAlert(pages)).state.pastItems).toHaveLength(1000);
  });

  it('learns a row of recommendations that differs at every fetch, and goes on with the rest', async () => {
    const picks = (n: number) =>
      `<h2>Picks of the moment</h2><div class=picks>${[0, 1, 2].map((k) => `<article><h3><a href=/p/${n * 10 + k}>${'abcdefghijklmnopqrstuvwxyz'[(n * 3 + k) % 26]!.repeat(5)} thing</a></h3></article>`).join('')}</div>`;
    const watch = new PageWatch();
    const messages = [];
    for (let n = 0; n < 8; n++)
      messages.push(
        ...(await watch.fetch(
          board(n < 6 ? FIVE : [6, ...FIVE], 2, picks(n) + '<h2>All jobs</h2>'),
        )),
      );
    expect(messages.slice(1).map(plainText)).toEqual([
      expect.stringMatching(/^🔔 1 new[^\n]*\nData analyst[^+−]*$/),
    ]);
  });

  it('alerts on a kind of noise that the user has asked to hear', async () =>
    expect(
      (await lastAlert([FIVE, FIVE], { filters: { ...NO_FILTERS, heard: ['counter'] } })).text,
    ).toContain('53 views'));
});

describe('an array of objects in JSON', () => {
  const json = (...jobs: [number, number][]) =>
    resultOf(
      JSON.stringify({
        jobs: jobs.map(([id, price]) => ({ id, title: TITLES[id], price, url: `/j/${id}` })),
      }),
      null,
      { contentType: 'application/json' },
    );

  it('is compared by its items, whatever their indexes', async () => {
    const state = after(await json([2, 20], [1, 10]), await json([3, 30], [2, 25], [1, 10]));
    expect(plainText(render(wordsIn('en'), aWatch(), state.outbox[1]!).text)).toMatch(
      /^🔔 1 new[^\n]*\nBaker\n[^]*Harbour pilot\nprice: 20 → 25$/,
    );
  });
});

describe('/when new', () => {
  const rule = (typed: string) => ({ when: conditionsIn(typed) });
  const ARRIVALS = ['Trust and Safety Analyst', 'Senior Rust Engineer', 'Rust Developer'];

  it('lets through only the items that fit, in a list', async () => {
    const now = [...ARRIVALS.map((title, at) => ({ id: 20 + at, title })), 5, 4];
    const { text, state } = await lastAlert([FIVE, now], rule('new with rust without senior'));
    expect(text).toMatch(/^🔔 1 new[^\n]*\nRust Developer\n/);
    expect(text).not.toMatch(/Trust|Senior/);
    expect(state.noise.held[0]).toMatchObject({
      why: 'no-rule',
      after: 'Trust and Safety Analyst',
    });
  });

  it('and in a feed', async () => {
    const feed = (titles: string[]) =>
      resultOf(
        `<rss><channel>${titles.map((title) => `<item><title>${title}</title><link>https://site.test/${title.length}</link></item>`).join('')}</channel></rss>`,
        null,
        { contentType: 'application/rss+xml' },
      );
    const state = step(
      after(await feed(['Cook'])),
      await feed([...ARRIVALS, 'Cook']),
      {},
      rule('new with rust without senior'),
    )!;
    expect(told(state)).toEqual(['answer first', '+Rust Developer']);
  });

  it('takes any new line on a page that has no list', () =>
    expect(told(step(after('Notices'), 'Notices\nThe pool is shut', {}, rule('new'))!)).toContain(
      '+The pool is shut',
    ));

  it.each([
    ['new with rust, go', 'Go developer', true],
    ['new with rust, go', 'Google Ads expert', false],
    ['new with rust remote', 'Rust developer, Lisbon', false],
    ['new with "site reliability"', 'Reliability of the site', false],
    ['new with “Site Reliability”', 'SITE RELIABILITY engineer', true],
    ['new with c++', 'C developer', false],
    ['new with c#, c++', 'C++ developer', true],
    ['new with cafe', 'Café manager', true],
    ['new with 東京', '東京都のエンジニア', true],
    ['new with "under water"', 'Welder, under water', true],
    ['new below 1,200', 'Flat, €1,100', true],
    ['new with flat below €900', 'Flat, €1,100', false],
    ['new below 900', 'Flat, price on request', true],
    ['новые с балконом без агентства дешевле 900', 'Квартира с балконом, 800 €', true],
    ['nuevos con piso sin agencia menos de 900', 'Piso de agencia, 800 €', false],
  ])('%s: %s', (typed, text, fits) => {
    const [condition] = conditionsIn(typed);
    expect(condition?.type === 'new' && itemFits(condition, { text })).toBe(fits);
    expect(condition?.type).toBe('new');
  });

  it.each(['new with', 'new with without senior', 'new with ???', 'new below 3 4 x'])(
    'refuses "%s"',
    (typed) => expect(conditionsIn(typed)).toEqual([]),
  );
});
