/** Tells the page of one product from a list, and from a page that sells nothing. */

import type { Offer } from '../../../common/domain/reading/product.js';
import { namesOf } from '../content/hints.js';
import { isAmong, isFree, pricesOf } from './price.js';
import { PRICE_NAMES } from './price-words.js';
import { NEAR_CHARS, type ShopPage } from './shop-page.js';
import { isButton } from './stock.js';
import {
  isInsideLink,
  selfAndAncestors,
  type TextRun,
  type VisiblePrice,
} from './visible-offer.js';

const PRODUCT_PATH =
  /\/(products?|produ[ck]t[eoy]?|produits?|productos|prodott[oi]|p|dp|pdp?|ip|itm|items?|tovar)\/[^/]/i;
const LIST_PATH =
  /[/-](collections?|categor(y|ies|ie|ia|ias)|kategori\w*|search|suche|recherche|brands?)(\/|\.|$)|\/c\//i;
/** "$25 - $50", "Under $50" and "$50 (12)" are choices of a price filter. */
const FILTER = /^(under|over|up to|less than|unter|bis|moins de|hasta|до) |\(\d+\)$/i;
const RANGE = /\d\D{0,4}([-–]| to )\D{0,4}\d/;

const isChoice = ({ element }: TextRun): boolean =>
  selfAndAncestors(element, 6).some(
    (one) => one.name === 'label' || / (filters?|facets?|refinements?) /.test(namesOf(one)),
  );

/** The tags and classes of the nearest ancestors. These are the same for all cards of a listing. */
const structureOf = ({ element }: TextRun): string =>
  selfAndAncestors(element, 5)
    .map((one) => `${one.name}.${one.attribs.class?.split(' ')[0] ?? ''}`)
    .join();

const wordCount = ({ text }: TextRun): number => text.match(/\p{L}{2,}/gu)?.length ?? 0;
const isInSentence = (price: VisiblePrice): boolean => price.score < 2 && wordCount(price) >= 3;

/** Several prices in alike places, each with a description between them, belong to several things. */
function areSpreadOut(prices: VisiblePrice[]): boolean {
  const structure = prices[0] && structureOf(prices[0]);
  const alike = prices.filter((one) => structureOf(one) === structure);
  const apart = alike.filter((one, index) => one.at - (alike[index - 1]?.at ?? -Infinity) > 80);
  return new Set(apart.map(({ value }) => value)).size >= 4;
}

const hasProductPath = ({ url }: ShopPage): boolean => PRODUCT_PATH.test(url.pathname);

/** True if the page offers several products, and none of them is its own. */
export function isListing(shop: ShopPage): boolean {
  const { url, structured, visible, cards, declarations, isInTitle, distance } = shop;
  const isOwn = (run: TextRun): boolean => !cards.contain(run) && distance(run) < 2 * NEAR_CHARS;
  const prices = visible.prices.filter(
    (one) =>
      isOwn(one) &&
      !one.isOther &&
      one.score >= 1 &&
      !isInSentence(one) &&
      !FILTER.test(one.text) &&
      !isChoice(one) &&
      (one.score >= 3 || !RANGE.test(one.text)),
  );
  const buttons = [...visible.buyButtons, ...visible.preOrders.filter(isButton)];
  const hasButton = buttons.some(isOwn);
  const isDeclared = declarations.some(
    ({ name, offers }) =>
      isInTitle(name) &&
      offers.some(({ price, inStock, isLowest }) => (price ?? inStock) !== null && !isLowest),
  );
  const declared = pricesOf(declarations.flatMap(({ offers }) => offers));
  const saysList =
    !hasProductPath(shop) && (structured.isCollection || LIST_PATH.test(url.pathname));

  if (declared.length === 0 && areSpreadOut(prices)) return true;
  if ((prices.length > 0 && hasButton) || isFree(shop)) return false;
  if (saysList) return !isDeclared || (cards.exist && prices.length === 0);
  if (isDeclared || prices.some(({ value }) => isAmong(value, declared))) return false;
  if (!cards.exist) return false;
  // Related products come after the product's own price, or after the notice that replaces it.
  const soldOut = visible.stockNotes.filter(
    (one) => !one.inStock && isOwn(one) && !/\d/.test(one.text) && !isChoice(one),
  );
  const isProductLike = declarations.length > 0 || hasProductPath(shop);
  return ![
    ...prices.filter((one) => wordCount(one) < 4 && (one.score >= 3 || isProductLike)),
    ...soldOut,
  ].some(
    (one) =>
      one.at > (shop.heading?.at ?? 0) - 100 && one.at < cards.at && !isInsideLink(one.element),
  );
}

/** True if alike buttons each have a price of their own just before them. */
function sellSeveral(buttons: TextRun[], prices: VisiblePrice[]): boolean {
  const structure = buttons[0] && structureOf(buttons[0]);
  const own = buttons
    .filter((one) => structureOf(one) === structure)
    .map(({ at }) => prices.findLast((one) => !one.isOther && one.at <= at && at - one.at < 150));
  return new Set(own.flatMap((price) => price?.value ?? [])).size > 1;
}

/** 予約 alone is also the word for booking a table or a room. */
const isBooking = ({ text }: TextRun): boolean => /予約(?!注文|購入|販売|商品)/.test(text);

/**
 * How sure it is that the page sells something at the chosen price. `seen` is where the page shows
 * that price. A list that sells is at least `weak`, so that a price watch on one keeps its product.
 */
export function saleEvidence(
  shop: ShopPage,
  { price, inStock }: Offer,
  seen: VisiblePrice | undefined,
  hasVariant: boolean,
): 'clear' | 'weak' | 'none' {
  const { structured, visible, cards, heading, declarations, distance } = shop;
  const isNear = (run: TextRun): boolean => distance(run) < 2 * NEAR_CHARS;
  const buttons = visible.buyButtons.filter(isNear);
  const hasDeclaredPrice = declarations.some(({ offers }) => offers.some((one) => one.price));
  const isArticle =
    structured.isArticle ||
    (!hasDeclaredPrice && structured.isSharedAsArticle && !hasProductPath(shop));
  const isDeclared = (declarations.length > 0 || hasVariant) && (price ?? inStock) !== null;
  if (isDeclared && (!isArticle || buttons.length > 0)) return 'clear';
  if (isArticle) return 'none';

  // A sold-out page may have no price or button, only a notice in the price's element.
  const isSoldOut =
    inStock === false &&
    visible.stockNotes.some(({ element }) => PRICE_NAMES.test(namesOf(element)));
  if (isSoldOut && heading) return 'clear';
  if (!seen) return 'none';
  const sells = buttons.length > 0 || inStock !== null;
  if (cards.contain(seen) || distance(seen) >= NEAR_CHARS)
    return sells && isNear(seen) ? 'weak' : 'none';
  if (buttons.length > 0) {
    if (!sellSeveral(buttons, visible.prices))
      return isInSentence(seen) && !hasProductPath(shop) ? 'weak' : 'clear';
    // Buttons outside the cards are those of the product's own variants, or of a short list.
    const isInRow = selfAndAncestors(seen.element, 4).some(({ name }) => name === 'tr');
    return heading && seen.at > heading.at && (isInRow || hasProductPath(shop)) ? 'clear' : 'weak';
  }
  if (!heading) return 'none';
  const preOrders = visible.preOrders.filter((one) => isNear(one) && isButton(one));
  if (!preOrders.every(isBooking)) return 'clear';
  const hasItemNumber = visible.itemNumbers.some(
    (one) => distance(one) < NEAR_CHARS && !cards.contain(one),
  );
  if (seen.score >= 3 && (inStock !== null || hasItemNumber || hasProductPath(shop)))
    return 'clear';
  return preOrders.length > 0 || hasProductPath(shop) ? 'weak' : 'none';
}
