import { amountsIn, numberIn } from '../numbers/amount.js';
import { currencyIn } from '../numbers/currency.js';
import { isBlocked, mainText, visibleText, type Feature } from '../reading/blocks.js';
import { splitPathLine } from '../reading/json-line.js';
import type { Offer } from '../reading/product.js';
import type { Reading } from '../reading/reading.js';
import { BUY, IN_STOCK, PRE_ORDER, SOLD_OUT } from '../shop-words.js';
import { linesOf } from '../text.js';

/** A longer text is not treated as a single value, even if it contains numbers. */
const VALUE_TEXT_CHARS = 300;

const NO_OFFER: Offer = { price: null, currency: null, inStock: null };

/** A reading's price and stock. Any watched number counts as `price`. What is missing is null. */
export function offerIn(reading: Reading): Offer {
  const { product, kind } = reading;
  if (product) {
    const { price, currency, inStock, preOrder } = product;
    return { price, currency, inStock, ...(preOrder && { preOrder }) };
  }
  if (kind === 'binary' || kind === 'feed') return NO_OFFER;
  // A banner or a closed tab must not take the place of the number in the main region.
  const texts = new Set([mainText(reading), visibleText(reading), reading.text]);
  const offers = [...texts]
    .filter(({ length }) => length <= VALUE_TEXT_CHARS)
    .map((text) =>
      kind === 'json' ? jsonOffer(text) : textOffer(text, reading.layout?.features ?? []),
    );
  return offers.find(({ price, inStock }) => price !== null || inStock !== null) ?? NO_OFFER;
}

function jsonOffer(text: string): Offer {
  const values = linesOf(text).map((line) => splitPathLine(line)[1]);
  const [exact] = values
    .filter((value) => /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(value))
    .map(Number)
    .filter(Number.isFinite);
  const flag =
    values.length === 1 && /^(true|false)$/.test(values.join()) ? values.join() === 'true' : null;
  return { price: exact ?? numberIn(values.join(' ; ')), currency: null, inStock: flag };
}

function textOffer(text: string, features: Feature[]): Offer {
  const lines = linesOf(text);
  const joined = lines.join(' ; ');
  const isMoney = amountsIn(joined).some((amount) => amount.isMoney);
  const cannotBuy = features.some(
    ({ type, label, value }) => type === 'state' && isBlocked(value) && BUY.test(label),
  );
  const isOut = cannotBuy || lines.some((line) => SOLD_OUT.test(line) || PRE_ORDER.test(line));
  return {
    price: numberIn(joined),
    currency: isMoney ? currencyIn(joined) : null,
    inStock: isOut ? false : lines.some((line) => IN_STOCK.test(line) || BUY.test(line)) || null,
  };
}
