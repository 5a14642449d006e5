/** Applies a watch's /when conditions to a change, and records its price or number over time. */

import type { Condition } from '../../common/domain/conditions/condition.js';
import { factsOf, initialEvaluation, evaluate } from '../../common/domain/conditions/evaluate.js';
import { offerIn } from '../../common/domain/conditions/value.js';
import { idOf } from '../../common/domain/noise/ignore-rule.js';
import type { Offer } from '../../common/domain/reading/product.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import type { News, NewsOf } from '../../common/models/alert.js';
import type { Series } from '../../common/models/series.js';
import type { State } from '../../common/models/state.js';
import { noteOf, type Note } from './noise/filter.js';

/**
 * For a price watch, reduces the reading to one line with price and stock, so that nothing else is
 * compared.
 */
export function asCompared(reading: Reading): Reading {
  if (!reading.product) return reading;
  const { price, currency, inStock } = reading.product;
  const stock = inStock === null ? '' : inStock ? ', in stock' : ', out of stock';
  return {
    kind: reading.kind,
    title: reading.title,
    text: `${price ?? '?'} ${currency ?? ''}`.trim() + stock,
  };
}

interface ConditionResult {
  news: News[];
  memories: State['memories'];
  notes: Note[];
}

/**
 * Lets a change through only if a condition fires. With no conditions, every change goes through.
 */
export function applyWhen(
  state: State,
  reading: Reading,
  news: News[],
  conditions: Condition[],
): ConditionResult {
  const { baseline } = state;
  const change = news.find((one) => one.type === 'change');
  const facts = factsOf(reading, change?.diff ?? []);
  const evaluated = conditions.map((condition) => {
    const id = idOf(condition);
    // A new condition starts from the baseline. If it was already true, the user was told when
    // setting it.
    const previous =
      state.memories.find((one) => one.id === id) ??
      initialEvaluation(condition, baseline ?? reading);
    return { id, condition, ...evaluate(condition, facts, previous) };
  });
  const fired = evaluated.filter(({ fires }) => fires).map(({ condition }) => condition);
  const memories = evaluated.map(({ id, condition, holds, mark }) => {
    const resetsMark = fired.length > 0 && condition.type === 'drops';
    return { id, holds, mark: resetsMark ? (facts.price ?? mark) : mark };
  });

  const isWanted = conditions.length === 0 ? change !== undefined : fired.length > 0;
  if (!baseline || !isWanted) {
    const [hunk] = change?.diff ?? [];
    return { news: [], memories, notes: hunk ? [{ ...noteOf('no-rule', hunk), conditions }] : [] };
  }
  const isAboutValue = reading.product !== undefined || fired.some((one) => 'value' in one);
  const move = isAboutValue ? moveOf(state, baseline, reading) : undefined;
  const changeNews: News = {
    type: 'change',
    diff: [],
    ...change,
    move,
    fired: fired.filter(({ type }) => type !== 'any'),
  };
  return { news: [changeNews, ...news.filter((one) => one !== change)], memories, notes: [] };
}

function moveOf(state: State, baseline: Reading, reading: Reading): NewsOf<'change'>['move'] {
  const [before, after]: Offer[] = [offerIn(baseline), offerIn(reading)];
  if (!before || !after) return undefined;
  const hasFallen = after.price !== null && before.price !== null && after.price < before.price;
  const since = hasFallen ? lowestSince(state.series, after.price ?? 0) : null;
  return { before, after, lowestSince: since, isWholeNews: reading.product !== undefined };
}

const MAX_POINTS = 2500;

/**
 * Adds a point if the price or the stock changed. The series restarts with a new subject or
 * currency.
 */
export function withPoint(series: Series, subject: string, offer: Offer, now: number): Series {
  const isSame =
    series.subject === subject &&
    (offer.currency ?? series.currency) === (series.currency ?? offer.currency);
  const points = isSame ? series.points : [];
  const [, price = null, inStock = null] = points.at(-1) ?? [];
  const isNew = price !== offer.price || inStock !== offer.inStock;
  return {
    subject,
    currency: offer.currency ?? (isSame ? series.currency : null),
    points: isNew ? [...points.slice(1 - MAX_POINTS), [now, offer.price, offer.inStock]] : points,
  };
}

/** The time since which the value has been higher than this. Null if the last point is as low. */
export function lowestSince({ points }: Series, value: number): number | null {
  const at = points.findLastIndex(([, price]) => price !== null && price <= value);
  return points[at + 1]?.[0] ?? null;
}
