import type { Offer } from '../../../common/domain/reading/product.js';
import { NEAR_CHARS, type ShopPage } from './shop-page.js';
import type { VisiblePrice } from './visible-offer.js';

/** An old price and its reduced one stand within this many characters of each other. */
const BESIDE_CHARS = 40;

export interface ChosenPrice {
  price: number | null;
  /** Where the page shows it. */
  seen?: VisiblePrice;
  /** The likeliest price on the page, even if a declared one was taken instead. */
  shown?: VisiblePrice;
}

export const isAmong = (value: number, prices: number[]): boolean =>
  prices.some((price) => Math.abs(price - value) < 0.011);

/** The offers' prices, with those that can be bought first. */
export const pricesOf = (offers: Offer[]): number[] =>
  offers
    .toSorted(
      (a, b) =>
        Number(a.inStock === false && !a.preOrder) - Number(b.inStock === false && !b.preOrder),
    )
    .flatMap(({ price }) => price ?? []);

/** True if `sale` is shown as the reduction of one of the prices. */
export const isReducedFrom = (
  sale: VisiblePrice,
  prices: number[],
  { visible }: ShopPage,
): boolean =>
  !sale.isOther &&
  !sale.isBeforeTax &&
  sale.score >= 1 &&
  visible.prices.some(
    (old) =>
      Math.abs(old.at - sale.at) < BESIDE_CHARS &&
      old.value > sale.value &&
      (old.isOld || (sale.isSale && !old.isSale)) &&
      isAmong(old.value, prices),
  );

/** A declared 0 is believed only if the first price that the page shows is "Free". */
export function isFree({ declarations, visible }: ShopPage): boolean {
  const offers = declarations.flatMap((declaration) => declaration.offers);
  const [label] = visible.freeLabels;
  return (
    label !== undefined &&
    offers.some(({ isZero }) => isZero) &&
    offers.every(({ price }) => price === null) &&
    visible.prices.every(({ at, isOther }) => isOther || at > label.at)
  );
}

/** Chooses the price to pay by checking the visible prices against the declared ones. */
export function choosePrice(shop: ShopPage, declared: number[]): ChosenPrice {
  if (isFree(shop)) return { price: 0 };
  const { visible, heading, distance } = shop;
  const isDeclared = ({ value }: VisiblePrice): boolean => isAmong(value, declared);
  const isByButton = (one: VisiblePrice): boolean =>
    visible.buyButtons.some(({ at }) => Math.abs(at - one.at) < 300);
  const [first = null] = declared;
  // A price before tax will do where the page gives no other.
  const taxPenalty = first === null ? 3.5 : 6;
  const scoreOf = (one: VisiblePrice): number =>
    one.score +
    4 * Number(isDeclared(one)) -
    (one.isOther ? 6 : taxPenalty * Number(one.isBeforeTax)) +
    Number(isByButton(one)) -
    1.2 * Math.log2(1 + distance(one) / 250);
  // Shops put other offers above the name of a product that they can no longer sell.
  const name = heading?.at ?? 0;
  const isGone =
    visible.buyButtons.length === 0 &&
    visible.stockNotes.some((one) => !one.inStock && one.at >= name && distance(one) < 300);
  const ranked = visible.prices
    .filter((one) => !isGone || isDeclared(one) || one.at > name - 150)
    .map((one) => ({ one, score: scoreOf(one) }))
    .sort((a, b) => b.score - a.score);
  const [best] = ranked;
  if (!best) return { price: first };
  const { one: shown, score } = best;

  // Structured data often keeps the regular price through a sale, however deep the cut.
  const isConfirmed = isDeclared(shown) && !shown.isOther;
  const sale = ranked.find(
    ({ one }) =>
      Math.abs(one.at - shown.at) < BESIDE_CHARS &&
      distance(one) < NEAR_CHARS &&
      (!isConfirmed || (one.isSale && !shown.isSale && one.value < shown.value)) &&
      isReducedFrom(one, declared, shop),
  )?.one;
  if (sale) return { price: sale.value, seen: sale, shown: sale };

  if (score < (first === null ? -2 : 1.5))
    return { price: first, seen: visible.prices.find(isDeclared) };
  // A visible price far from the declared one is for something else, unless the declared one is in
  // cents or thousands, or is shown nowhere while this one stands by the name and the button.
  const ratio = first === null ? 1 : shown.value / first;
  const isStale =
    shown.score >= 3 &&
    distance(shown) < 300 &&
    isByButton(shown) &&
    !visible.prices.some(isDeclared);
  const isPlausible =
    isDeclared(shown) ||
    (ratio > 0.3 && ratio < 1.35) ||
    (isStale && ratio > 0.05 && ratio < 5) ||
    Math.abs(ratio - 0.01) < 1e-9 ||
    Math.round(ratio) === 1000;
  return isPlausible ? { price: shown.value, seen: shown, shown } : { price: first, shown };
}
