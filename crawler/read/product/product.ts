import type { Product } from '../../../common/domain/reading/product.js';
import { tidyTitle } from '../../../common/domain/text.js';
import type { HtmlPage } from '../html/html-page.js';
import { currencyOf } from './page-currency.js';
import { isListing, saleEvidence } from './page-kind.js';
import { choosePrice, isAmong, isReducedFrom, pricesOf, type ChosenPrice } from './price.js';
import { shopPageOf, type ShopPage } from './shop-page.js';
import { chooseStock, declaredStock, type Stock } from './stock.js';
import { findVariant, type Variant } from './variant.js';
import type { TextRun } from './visible-offer.js';

const MAX_OTHER_PRICES = 50;

/** The page without its related products, whose prices and stock are not this product's. */
function withoutCards(shop: ShopPage): ShopPage {
  const { visible, cards, declarations } = shop;
  const declared = pricesOf(declarations.flatMap(({ offers }) => offers));
  const isOwn = (run: TextRun): boolean => !cards.contain(run);
  const prices = visible.prices.filter(isOwn);
  // A product with several editions or sellers may show its own price only on a card.
  const isOnCard =
    !prices.some(({ value }) => isAmong(value, declared)) &&
    prices.every(({ at, score, isOther }) => at > cards.at || score < 3 || isOther) &&
    visible.prices.some(({ value }) => isAmong(value, declared));
  if (isOnCard) return shop;
  return {
    ...shop,
    visible: {
      ...visible,
      prices,
      buyButtons: visible.buyButtons.filter(isOwn),
      preOrders: visible.preOrders.filter(isOwn),
      stockNotes: visible.stockNotes.filter(isOwn),
    },
  };
}

/** Many shops serve the first variant's price and stock, and leave it to a script to switch them. */
function readVariant(shop: ShopPage, { offers, others, isChosen }: Variant): [ChosenPrice, Stock] {
  const [own, theirs] = [pricesOf(offers), pricesOf(others)];
  const { shown } = choosePrice(shop, [...own, ...theirs]);
  const isShown = (prices: number[]): boolean =>
    shown !== undefined && (isAmong(shown.value, prices) || isReducedFrom(shown, prices, shop));
  const showsOther = isShown(theirs) && !isShown(own);
  const showsOwn = !showsOther && (isChosen ?? (isShown(own) && !isShown(theirs)));

  const [first] = own;
  const isPriceOther = showsOther || (isChosen === false && !isShown(own));
  const price = isPriceOther && first ? { price: first, shown } : choosePrice(shop, own);
  const declared = declaredStock(offers);
  const isStockShown =
    showsOwn || others.length === 0 || (declared.inStock === null && !isPriceOther);
  return [price, isStockShown ? chooseStock(shop, offers) : declared];
}

/** What the page sells. `isDoubtful` means that the page is a list, or may be one. */
export function findProduct(page: HtmlPage): { product: Product; isDoubtful: boolean } | undefined {
  const whole = shopPageOf(page);
  const isList = isListing(whole);
  const shop = isList ? whole : withoutCards(whole);
  const { heading, declarations } = shop;
  const offers = declarations.flatMap((declaration) => declaration.offers);
  const variant = findVariant(page, shop);
  const [{ price, seen, shown }, stock] = variant
    ? readVariant(shop, variant)
    : [choosePrice(shop, pricesOf(offers)), chooseStock(shop, offers)];

  const stated = [...(variant?.offers ?? []), ...offers].find((one) => one.currency)?.currency;
  const written = seen ?? (stated ? undefined : shown);
  const currency = (written && currencyOf(written.text, page, shop)) ?? stated ?? null;
  const offer = { price, currency, ...stock };
  const evidence = saleEvidence(shop, offer, seen, variant !== undefined);
  if (evidence === 'none') return undefined;

  const known = [...pricesOf([...offers, ...(variant?.others ?? [])]), shown?.value ?? []].flat();
  const otherPrices = [...new Set([...known, ...pricesOf(variant?.offers ?? [])])]
    .filter((one) => one !== price)
    .sort((a, b) => a - b)
    .slice(0, MAX_OTHER_PRICES);
  const product = {
    name: tidyTitle(heading?.text ?? '') || tidyTitle(declarations[0]?.name ?? '') || page.title,
    ...offer,
    ...(variant?.name && { variant: variant.name }),
    ...(otherPrices.length > 0 && { otherPrices }),
  };
  return { product, isDoubtful: isList || evidence === 'weak' };
}
