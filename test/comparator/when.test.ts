import { describe, expect, it } from 'vitest';
import { render } from '../../bot/render/alert.js';
import { plainText } from '../../bot/render/rich.js';
import { wordsIn } from '../../bot/wording/index.js';
import type { Condition } from '../../common/domain/conditions/condition.js';
import type { Result } from '../../common/domain/reading/reading.js';
import { newState } from '../../common/models/state.js';
import { step, type Seen } from '../support/checks.js';
import { aWatch } from '../support/watches.js';

const DAY = 86_400_000;
const shop = (
  price: number | null,
  inStock: boolean | null = true,
  text = `${Math.random()}`,
): Result => ({
  type: 'reading',
  reading: {
    kind: 'html',
    title: 'T',
    text,
    product: { name: 'Kettle', price, currency: 'EUR', inStock },
  },
});

/** One check a day from 1 March on. Gives the state, and the indexes of the checks that alerted. */
function run(when: Condition[], checks: Seen[]) {
  const state = checks.reduce(
    (now, seen, day) =>
      step(now, seen, { checkId: `${day}` }, { when, now: Date.UTC(2025, 2, 1) + day * DAY })!,
    newState('w'),
  );
  const alerts = state.outbox.filter(({ news }) => news.type === 'change');
  const leads = alerts.map(
    (alert) => plainText(render(wordsIn('en'), aWatch(), alert).text).split('\n')[0],
  );
  return { state, leads, at: alerts.map(({ checkId }) => Number(checkId)) };
}

describe('/when', () => {
  it.each([
    ['a shop', (n) => shop(n)],
    ['a picked number', (n) => `Rate: ${n}`],
  ])('below and drops, on %s', (_, seen) => {
    expect(
      run([{ type: 'below', value: 290 }], [310, 283, 279.89, 285, 295, 288].map(seen)).at,
    ).toEqual([1, 2, 5]);
    expect(run([{ type: 'drops', value: 10 }], [100, 96, 93, 89, 85, 80].map(seen)).at).toEqual([
      3, 5,
    ]);
    expect(run([{ type: 'drops', value: 0 }], [100, 120, 119, 119, 130].map(seen)).at).toEqual([2]);
    expect(run([{ type: 'above', value: 5 }], [1, 5, 6, 6, 4, 7].map(seen)).at).toEqual([2, 5]);
  });

  it('reads a JSON number as JSON writes it', () => {
    const json = (text: string): Result => ({
      type: 'reading',
      reading: { kind: 'json', title: '', text },
    });
    expect(
      run([{ type: 'below', value: 2 }], ['plans[0].rate: 2.125', 'plans[0].rate: 1.125'].map(json))
        .at,
    ).toEqual([1]);
  });

  it('takes unknown neither for 0 nor for out of stock', () => {
    expect(
      run([{ type: 'below', value: 50 }], [shop(60), shop(null), shop(40), shop(null), shop(40)])
        .at,
    ).toEqual([2]);
    expect(
      run(
        [{ type: 'in-stock' }],
        [true, null, true, false, null, true].map((stock) => shop(9, stock)),
      ).at,
    ).toEqual([5]);
  });

  it('fires on becoming true, and re-arms, however often', () => {
    const versions = Array.from({ length: 12 }, (_, n) => (n % 2 ? 'Slots OPEN' : 'Closed'));
    expect(run([{ type: 'appears', text: 'slots open' }], versions).at).toEqual([
      1, 3, 5, 7, 9, 11,
    ]);
    expect(run([{ type: 'disappears', text: 'Closed' }], ['Closed', 'Soon', 'Open']).at).toEqual([
      1,
    ]);
    expect(
      run([{ type: 'added' }], ['Jobs: 2\nCook\nPilot', 'Jobs: 1\nCook', 'Jobs: 1\nBaker']).at,
    ).toEqual([2]);
  });

  it('takes several, moves the baseline on, and records what it held back', () => {
    const { at, state } = run(
      [{ type: 'below', value: 50 }, { type: 'in-stock' }],
      [shop(60, false), shop(60), shop(45), shop(70)],
    );
    expect([at, state.baseline?.product?.price, state.noise.held[0]?.why]).toEqual([
      [1, 2],
      70,
      'no-rule',
    ]);
  });
});

describe('a price watch', () => {
  it('ignores the rest of the page, and leads with the news', () => {
    expect(
      run([], [shop(280), shop(280), shop(349), shop(299), shop(299, false), shop(299), shop(null)])
        .leads,
    ).toEqual([
      '🔔 €280 → €349 (+25%)',
      '🔔 €349 → €299 (−14%), the lowest since 3 March',
      '🔔 Out of stock · €299',
      '🔔 Back in stock · €299',
      '🔔 €299 → price unknown',
    ]);
  });

  it('takes a page with no product for a failure, and a text watch stays one', () => {
    expect(run([], [shop(9), 'Oops']).state).toMatchObject({
      trouble: { failure: { code: 'no-price' } },
      baseline: { product: { price: 9 } },
    });
    expect(run([], ['Soon', shop(9, true, 'Now €9')]).leads).toEqual(['🔔 T · site.test']);
  });
});
