import { describe, expect, it } from 'vitest';
import { suggestedRule } from '../../common/domain/conditions/availability.js';
import { itemFits } from '../../common/domain/conditions/item-filter.js';
import { alertFor } from '../support/page-watch.js';
import { readingOf } from '../support/pages.js';

const ABOUT = `<p>${'The festival returns to the old harbour this summer. '.repeat(7)}</p>`;
const alerts = async (rule: object, before: string, after: string) =>
  (await alertFor(ABOUT + before, ABOUT + after, null, { when: [rule] })).text !== '';

describe('waiting for tickets', () => {
  const rule = { type: 'in-stock', about: 'tickets' };
  it.each([
    ['<p>Sold out</p>', '<p>From €20</p>'],
    ['<p>Tickets: soon</p>', '<p>Tickets: 14 March, at the door</p>'],
    ['<p>Tickets left: 0</p>', '<p>Tickets left: 12</p>'],
    ['<h2>Tickets</h2><p>Watch this space</p>', '<h2>Tickets</h2><p>Go go go!</p>'],
    ['<p>Tickets <button disabled>Go</button></p>', '<p>Tickets <button>Go</button></p>'],
    ['<p>Tickets</p>', '<p><a href="/shop">Tickets</a></p>'],
    ['<p>Tickets</p><p>Line-up</p>', '<p>Tickets</p><p>Line-up</p><p>The presale has begun</p>'],
    ['<p>Tickets</p><p>Line-up</p>', '<p>Tickets</p><p>Line-up</p><p>Book now</p>'],
    [
      '<p>Tickets</p><p>Line-up</p>',
      '<p>Tickets</p><p>Line-up</p><p><a href="https://shop.test/">Get yours</a></p>',
    ],
    [
      '<p>Tickets</p><h2>Line-up</h2>',
      '<p>Tickets</p><h2>Line-up</h2><p>On sale now! VIP packages coming soon.</p>',
    ],
    ['<p>Tickets</p><h2>Dates</h2><p>Sales start on Friday</p>', '<p>Tickets</p><h2>Dates</h2>'],
    [
      '<title>Tickets</title><p>Tickets</p><h2>March</h2><p>Tue 4, Full</p>',
      '<title>Tickets</title><p>Tickets</p><h2>March</h2><p>Tue 4, 09:30, 10:00</p>',
    ],
    // Nothing shows where this page would say it, so any change alerts.
    ['<p>Biletler yakında</p>', '<p>Biletler satışta</p>'],
  ])('alerts on %s → %s', async (before, after) =>
    expect(await alerts(rule, before, after)).toBe(true),
  );

  it('holds back other news', async () =>
    expect(
      await alerts(
        rule,
        '<p>The Larks play</p><p>Sold out</p>',
        '<p>The Wrens play</p><p>Sold out</p>',
      ),
    ).toBe(false));
});

it('knows that a long page is back in stock by its words', async () =>
  expect(await alerts({ type: 'in-stock' }, '<p>Sold out</p>', '<p>Ships in two days</p>')).toBe(
    true,
  ));

it('knows that a short page is back in stock by its words', async () =>
  expect(
    (
      await alertFor('<p>Sold out</p>', '<p>Only 3 left</p>', null, {
        when: [{ type: 'in-stock' }],
      })
    ).text,
  ).toContain('3 left'));

it.each([
  [{ type: 'in-stock' }, '<p>Ei varastossa</p>', '<p>Varastossa</p>', true],
  [
    { type: 'in-stock', about: 'slots' },
    '<p>No slots</p><p>Checked at 10:12</p>',
    '<p>No slots</p><p>Checked at 10:22</p>',
    false,
  ],
  [{ type: 'below', value: 300 }, '<p>Our price: €349</p>', '<p>Our price: €249</p>', true],
  [{ type: 'below', value: 300 }, '<p>Our price: €349</p>', '<p>Our price: €329</p>', false],
  [{ type: 'drops', value: 0 }, '<p>€349</p>', '<p>€349</p><p>Now €249</p>', true],
])('%j on a long page, %s → %s: %s', async (rule, before, after, expected) =>
  expect(await alerts(rule, before, after)).toBe(expected),
);

describe('a price rule on a list', () => {
  const list = (...prices: number[]) =>
    `<main><ul>${prices.map((price, n) => `<li class=p><h3><a href="/p/${n}">Steel kettle model ${'ABCDEF'[n]}</a></h3><p>€${price}</p></li>`).join('')}</ul></main>`;
  it.each([
    ['below', 300, [349, 280, 500, 410], true],
    ['below', 300, [349, 380, 500, 410, 120], true],
    ['below', 300, [349, 320, 500, 410, 900], false],
    ['drops', 10, [349, 320, 500, 410], true],
    ['drops', 10, [349, 370, 520, 410], false],
  ])('%s %d with %j: %s', async (type, value, prices, expected) =>
    expect(await alerts({ type, value }, list(349, 380, 500, 410), list(...prices))).toBe(expected),
  );
});

it.each([
  ['<p>Sold out as of 10:32</p>', { type: 'disappears', text: 'Sold out as of' }],
  ['<p>Свободных мест нет</p>', { type: 'disappears', text: 'Свободных мест нет' }],
  ['<p>Friday: sold out</p><p>Saturday: sold out</p>', { type: 'in-stock', about: '' }],
  ['<p>3 May: sold out</p>', { type: 'in-stock', about: '' }],
  ['<p>Open daily</p>', undefined],
])('suggests a rule for %s', async (html, rule) =>
  expect(suggestedRule(await readingOf(html))).toEqual(rule),
);

it('takes a star for any ending of a word', () => {
  const fits = (word: string) =>
    itemFits({ type: 'new', with: [[word]], without: [] }, { text: 'Квартира с балконом' });
  expect(['балкон*', 'балкон', 'кон*'].map(fits)).toEqual([true, false, false]);
});
