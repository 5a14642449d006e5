import type { Offer } from '../../../common/domain/reading/product.js';
import { PRE_ORDER } from '../../../common/domain/shop-words.js';
import { namesOf } from '../content/hints.js';
import { HIDING_CLASS } from './price-words.js';
import { NEAR_CHARS, type ShopPage } from './shop-page.js';
import { isInsideLink, selfAndAncestors, type TextRun } from './visible-offer.js';

export type Stock = Pick<Offer, 'inStock' | 'preOrder'>;

const PRE_ORDERED: Stock = { inStock: false, preOrder: true };

export const isButton = ({ element }: TextRun): boolean =>
  selfAndAncestors(element, 3).some(
    (one) =>
      /^(button|input)$/.test(one.name) ||
      (one.name === 'a' && / (btn|button) /.test(namesOf(one))),
  );

const isEnabled = ({ element }: TextRun): boolean =>
  selfAndAncestors(element, 2).every(({ attribs }) => attribs.disabled === undefined);

/** The best state among the offers: one variant in stock makes the product so. */
export function declaredStock(offers: Offer[]): Stock {
  const states = offers.flatMap(({ inStock }) => inStock ?? []);
  if (states.includes(true)) return { inStock: true };
  if (offers.some(({ preOrder }) => preOrder)) return PRE_ORDERED;
  return { inStock: states.length > 0 ? false : null };
}

/** Checks the stock that the page shows against that in the structured data. */
export function chooseStock({ visible, distance }: ShopPage, offers: Offer[]): Stock {
  const isNear = (run: TextRun): boolean => distance(run) < NEAR_CHARS;
  const isClose = (run: TextRun): boolean => distance(run) < NEAR_CHARS / 3;
  const [note] = visible.stockNotes
    .filter((one) => isNear(one) && !isInsideLink(one.element))
    .toSorted((a, b) => distance(a) - distance(b));
  const buttons = visible.buyButtons.filter(
    (one) => isNear(one) && isEnabled(one) && one.text !== note?.text && !PRE_ORDER.test(one.text),
  );
  const canBuy = buttons.length > 0;
  const declared = declaredStock(offers);

  const preOrders = visible.preOrders.filter(
    (one) =>
      isNear(one) &&
      isEnabled(one) &&
      !selfAndAncestors(one.element, 3).some(
        ({ name, attribs }) => name === 'label' || HIDING_CLASS.test(attribs.class ?? ''),
      ),
  );
  // Shops declare "in stock" for whatever can be ordered, so the page's words win.
  const hasPreOrderButton = preOrders.some(
    (one) => isButton(one) && buttons.every(({ at, text }) => !text || at >= one.at),
  );
  const hasPreOrderNote = preOrders.some(
    (one) => isClose(one) && !isButton(one) && !isInsideLink(one.element),
  );
  const isShownInStock = note?.inStock === true && canBuy;
  if (hasPreOrderButton && !isShownInStock) return PRE_ORDERED;

  // Templates may contain a "sold out" that CSS hides, and structured data may always say "in
  // stock". The buy button decides between them.
  if (note?.inStock === false && !canBuy && (!declared.inStock || isClose(note)))
    return { inStock: false };
  if (hasPreOrderNote && !note?.inStock) return PRE_ORDERED;
  if (declared.inStock === false) return isShownInStock ? { inStock: true } : declared;
  return { inStock: declared.inStock ?? (note?.inStock || (canBuy && !note) ? true : null) };
}
