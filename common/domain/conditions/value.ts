import { amountsIn, numberIn } from '../numbers/amount.js';
import { currencyIn } from '../numbers/currency.js';
import { splitPathLine } from '../reading/json-line.js';
import type { Offer } from '../reading/product.js';
import type { Reading } from '../reading/reading.js';
import { BUY, IN_STOCK, SOLD_OUT } from '../shop-words.js';
import { linesOf } from '../text.js';

/** A longer text is not treated as a single value, even if it contains numbers. */
const VALUE_TEXT_CHARS = 300;

/** A reading's price and stock. Any watched number counts as `price`. What is missing is null. */
export function offerIn({ product, kind, text }: Reading): Offer {
  if (product)
    return { price: product.price, currency: product.currency, inStock: product.inStock };
  const isValue = text.length <= VALUE_TEXT_CHARS && kind !== 'binary' && kind !== 'feed';
  if (!isValue) return { price: null, currency: null, inStock: null };
  if (kind === 'json') {
    const values = linesOf(text).map((line) => splitPathLine(line)[1]);
    const [exact] = values
      .filter((value) => /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(value))
      .map(Number)
      .filter(Number.isFinite);
    const flag =
      values.length === 1 && /^(true|false)$/.test(values.join()) ? values.join() === 'true' : null;
    return { price: exact ?? numberIn(values.join(' ; ')), currency: null, inStock: flag };
  }
  const line = linesOf(text).join(' ; ');
  const isMoney = amountsIn(line).some((amount) => amount.isMoney);
  return {
    price: numberIn(line),
    currency: isMoney ? currencyIn(line) : null,
    inStock: stockIn(text),
  };
}

const stockIn = (text: string): boolean | null => {
  const lines = linesOf(text);
  return lines.some((line) => SOLD_OUT.test(line))
    ? false
    : lines.some((line) => IN_STOCK.test(line) || BUY.test(line)) || null;
};
