import { describe, expect, it } from 'vitest';
import { render } from '../../bot/render/alert.js';
import { wordsIn } from '../../bot/wording/index.js';
import type { Result } from '../../common/domain/reading/reading.js';
import { lineHash } from '../../common/domain/text.js';
import { after, step, told } from '../support/checks.js';
import { resultOf } from '../support/pages.js';
import { aWatch } from '../support/watches.js';

/** A reading as format 2 stored it. */
const stored = (text: string, rest: object = {}): Result => ({
  type: 'reading',
  reading: { kind: 'html', title: '', text, ...rest },
});

describe('a baseline from format 2', () => {
  const PAGE = `<nav><a href=/>Home</a></nav><div class=banner>Closed in August</div><main><h1>Visas</h1><p>Fee: €80</p>
    <table><tr><td>Mon<td>9:00 <div class=collapse hidden>Room 4</div></table><button disabled>Reserve</button>
    <section role=tabpanel hidden>Deadline: 3 March</section><noscript>Ask at the desk</noscript></main>`;
  const before = () =>
    after(
      stored('Visas\nFee: €80\nMon | 9:00\nReserve', {
        furniture: ['Home', 'Closed in August'].map(lineHash),
      }),
    );
  const upgraded = async (html: string, context = {}) =>
    step(before(), await resultOf(html), {}, context)!;

  it('raises no alert for what it lacks, with or without rules', async () => {
    expect(told(await upgraded(PAGE))).toEqual(['answer first']);
    const when = [
      { type: 'added' },
      ...['home', 'august', 'deadline'].map((text) => ({ type: 'appears', text })),
      { type: 'disappears', text: 'fee' },
    ];
    expect(told(await upgraded(PAGE, { when }))).toEqual(['answer first']);
  });

  it('raises no alert for repeated lines under a line that was boilerplate', async () => {
    const old = after(stored('Sale\nSale\nVisas', { furniture: [lineHash('Closed in August')] }));
    const now = await resultOf('<div>Closed in August</div><main><p>Sale<p>Sale<p>Visas</main>');
    expect(told(step(old, now)!)).toEqual(['answer first']);
  });

  it('loses no change that was made across the upgrade, and sees the new details from then on', async () => {
    expect(told(await upgraded(PAGE.replace('€80', '€90').replace('August', 'July')))).toEqual([
      'answer first',
      '+Closed in July -Fee: €80 +Fee: €90',
    ]);
    expect(
      told(step(await upgraded(PAGE), await resultOf(PAGE.replace(' disabled', '')))!),
    ).toContain('-Reserve [state: disabled]');
  });
});

describe('a price watch from format 2', () => {
  const KETTLE = { name: 'Kettle', price: 30, currency: 'USD', inStock: true };
  const LAYOUT = { sections: [], features: [], revealed: [] };
  const next = (rest: object, text = 'Kettle\n$30') =>
    step(
      after(stored('Kettle\n$30', { product: KETTLE })),
      stored(text, { layout: LAYOUT, ...rest }),
    )!;

  it.each([
    { currency: 'CAD' },
    { price: 45, otherPrices: [60] },
    { inStock: false, preOrder: true },
    { price: 45, inStock: false, variant: 'Large', otherPrices: [30] },
  ])('takes a corrected reading in silence: %j', (corrected) => {
    const state = next({ product: { ...KETTLE, ...corrected } });
    expect([told(state), state.baseline?.product]).toMatchObject([['answer first'], corrected]);
  });

  it('still tells of a new price or stock', () => {
    expect(told(next({ product: { ...KETTLE, price: 25 } }))).toHaveLength(2);
    expect(
      told(next({ product: { ...KETTLE, price: 25, otherPrices: [30] } }, 'Kettle\n$30 $25')),
    ).toHaveLength(2);
    expect(
      told(
        next({ product: { ...KETTLE, inStock: false, variant: 'Large' } }, 'Kettle\n$30\nSold out'),
      ),
    ).toHaveLength(2);
  });

  it('is told once that its page is a list, with a button, and goes on', () => {
    const state = next({ possibleProduct: KETTLE });
    expect(render(wordsIn('en'), aWatch(), state.outbox[1]!).buttons?.[0]).toMatchObject([
      { label: 'Watch as text' },
    ]);
    const later = step(
      state,
      stored('Kettle\n$25', { layout: LAYOUT, possibleProduct: { ...KETTLE, price: 25 } }),
    )!;
    expect(told(later)).toEqual(['answer first', 'partial', '-30 USD, in stock +25 USD, in stock']);
  });

  it('fails when its product has been replaced by a list of others', () =>
    expect(
      next({ possibleProduct: { ...KETTLE, name: 'All kettles' } }).trouble?.failure.code,
    ).toBe('no-price'));
});

describe('a baseline from a Node that left ^ in a path unescaped', () => {
  const paths = (names: string[]) => names.map((name) => [name, `https://site.test/${name}/^1`]);
  const NAMES = ['bytes', 'mio', 'tracing', 'socket'];
  const title = (name: string) => `The ${name} library has a new major release`;
  const list = (names: string[]) =>
    `<h1>Releases</h1><ul>${paths(names)
      .map(([name, link]) => `<li><a href="${link}">${title(name!)}</a> 3 March 2026</li>`)
      .join('')}</ul>`;
  const feed = (names: string[]) =>
    `<rss><channel>${paths(names)
      .map(([name, link]) => `<item><title>${title(name!)}</title><link>${link}</link></item>`)
      .join('')}</channel></rss>`;

  it.each([
    ['list', list],
    ['feed', feed],
  ])('tells of the new entry of a %s, and of no other', async (_, page) => {
    const today = JSON.stringify(await resultOf(page(NAMES)));
    expect(today).toContain('%5E');
    const old = after(JSON.parse(today.replaceAll('%5E', '^')));
    expect(told(step(old, await resultOf(page(NAMES)))!)).toEqual(['answer first']);
    const grown = step(old, await resultOf(page(['loom', ...NAMES])))!;
    const news = JSON.stringify(grown.outbox.at(-1)!.news);
    expect(['loom', ...NAMES].filter((name) => news.includes(name))).toEqual(['loom']);
  });
});
