import type { Offer, Product } from '../../common/check/product.js';
import { LIMITS } from '../../common/limits.js';
import type { NewsOf } from '../../common/models/alert.js';
import type { Condition } from '../../common/rules/condition.js';
import { bold, code, joined, lines, rich, type Rich } from '../render/rich.js';
import { typed } from './typed.js';

const EXAMPLES = rich`${code('/when below 300')}, ${code('above 5')}, ${code('drops 10%')}, ${code('in stock')}, ${code('appears TEXT')}, ${code('disappears TEXT')}, ${code('added')} or ${code('any')}`;

/** "€349", "€279.89", or a bare number. */
export function money(value: number, currency: string | null = null): string {
  const digits = {
    minimumFractionDigits: currency && !Number.isInteger(value) ? 2 : 0,
    maximumFractionDigits: 8,
  };
  return value.toLocaleString('en', currency ? { style: 'currency', currency, ...digits } : digits);
}

export const day = (at: number, withYear = false): string =>
  new Date(at).toLocaleDateString('en-GB', {
    day: 'numeric',
    month: 'long',
    year: withYear ? 'numeric' : undefined,
    timeZone: 'UTC',
  });

const priceOf = ({ price, currency }: Offer): string =>
  price === null ? 'price unknown' : money(price, currency);
const stockOf = ({ inStock }: Offer): string =>
  inStock === null ? 'stock unknown' : inStock ? 'in stock' : 'out of stock';

function condition(one: Condition, currency: string | null = null): Rich {
  switch (one.type) {
    case 'below':
    case 'above':
      return rich`it is ${one.type} ${money(one.value, currency)}`;
    case 'drops':
      return one.value === 0 ? rich`it drops` : rich`it drops ${money(one.value)}%`;
    case 'appears':
    case 'disappears':
      return rich`${typed(one.text)} ${one.type}`;
    case 'in-stock':
      return rich`it is in stock`;
    case 'added':
      return rich`a line is added`;
    case 'any':
      return rich`it changes`;
  }
}

export const conditions = (all: Condition[], currency: string | null = null): Rich =>
  all.length === 0
    ? condition({ type: 'any' })
    : joined(
        all.map((one) => condition(one, currency)),
        ', or ',
      );

function percent(before: number, after: number): string {
  const change = (100 * Math.abs(after - before)) / Math.abs(before);
  return before === 0
    ? ''
    : ` (${after < before ? '−' : '+'}${change < 1 ? change.toPrecision(1) : Math.round(change)}%)`;
}

/** "€349 → €299 (−14%), the lowest since 3 March" */
function move(
  { before, after, lowestSince }: NonNullable<NewsOf<'change'>['move']>,
  now: number,
): Rich {
  const isComparable =
    before.price !== null && after.price !== null && before.currency === after.currency;
  const share = isComparable ? percent(before.price ?? 0, after.price ?? 0) : '';
  const isOld = lowestSince !== null && now - lowestSince > 300 * 86_400_000;
  const lowest = lowestSince === null ? '' : `, the lowest since ${day(lowestSince, isOld)}`;
  const price =
    priceOf(before) !== priceOf(after) &&
    rich`${priceOf(before)} → ${bold(priceOf(after))}${share}${lowest}`;
  if (before.inStock === after.inStock)
    return lines(price || priceOf(after), after.inStock === false && 'Still out of stock');
  const stock = after.inStock
    ? before.inStock === false
      ? 'Back in stock'
      : 'In stock'
    : after.inStock === false
      ? 'Out of stock'
      : 'It no longer says whether it is in stock';
  return price ? lines(bold(stock), price) : rich`${bold(stock)} · ${priceOf(after)}`;
}

export const prices = {
  move,
  product: (one: Product): Rich =>
    lines(one.name && rich`│ ${one.name}`, rich`│ ${bold(priceOf(one))} · ${stockOf(one)}`),
  fired: (all: Condition[], currency: string | null): Rich =>
    rich`You asked to know when ${conditions(all, currency)}.`,
  holding: (all: Condition[], currency: string | null): Rich =>
    rich`${bold('That holds already')}: ${conditions(all, currency)}.`,
  rules: (all: Condition[], currency: string | null): Rich =>
    rich`Alerts when ${conditions(all, currency)}`,
  set: (name: Rich, all: Condition[], currency: string | null): Rich =>
    rich`🎯 I will tell you of ${name} when ${conditions(all, currency)}.`,
  now: (offer: Offer): Rich => (offer.price === null ? [] : rich`It is ${priceOf(offer)} now.`),
  noNumber: rich`I see no number there now, so this rule waits for one. /find picks the part that has it.`,
  noStock: rich`I cannot tell now whether it is in stock, so this rule waits until the page says so.`,
  ask: (name: Rich): Rich => rich`When should I tell you of ${name}? For example: ${EXAMPLES}.`,
  askBelow: (name: Rich): Rich =>
    rich`Below which price should I tell you of ${name}? Send a number, such as ${code('299')}.`,
  badRule: (text: string): Rich =>
    rich`I do not understand ${typed(text)} as a rule. Try ${EXAMPLES}.`,
  tooMany: rich`A watch has at most ${LIMITS.whenRules} rules. ${code('/when off')} clears them.`,
  which: (text: string): Rich => rich`${typed(text)} can be read in two ways. Which do you mean?`,
  noChart: rich`There are no values to draw yet. A chart needs a shop’s page, or a part that is a number (/find).`,
  chart: (name: Rich, low: string, high: string): Rich =>
    rich`📈 ${name}: lowest ${low}, highest ${high}`,
  labels: { low: 'lowest', high: 'highest', below: 'below', above: 'above', out: 'out of stock' },
};
