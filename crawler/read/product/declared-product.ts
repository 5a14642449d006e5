import { priceIn } from '../../../common/domain/numbers/amount.js';
import { currencyIn } from '../../../common/domain/numbers/currency.js';
import type { Offer } from '../../../common/domain/reading/product.js';

/** An offer, with whatever tells its variant from the others. */
export interface DeclaredOffer extends Offer {
  name?: string;
  /** As written, so they may be relative. */
  urls?: string[];
  /** Its SKU, GTIN and the like. */
  ids?: string[];
  /** Its colour, size and the like. */
  options?: string[];
  /** The price is the lowest of several, which a category page may declare too. */
  isLowest?: boolean;
  /** The price is given as 0, which is more often a placeholder than a free product. */
  isZero?: boolean;
}

/**
 * A product as structured data declares it. It may be stale, exclude tax, or be another product.
 */
export interface DeclaredProduct {
  name: string;
  /** One per variant or seller. */
  offers: DeclaredOffer[];
}

const IN_STOCK = /in[ _]?stock|limitedavail|onlineonly|instoreonly|^available|^true$/i;
const OUT_OF_STOCK =
  /out[ _]?of[ _]?stock|sold[ _]?out|back[ _-]?order|discontinued|^oos$|unavailable|not available|^false$/i;
const PRE_ORDERED = /pre[ _-]?(order|sale)/i;

/**
 * A plain number such as "1.299" has a decimal point. Anything else is parsed as a displayed price.
 */
function priceOf(written: string): number | null {
  const price = /^\d+(\.\d+)?$/.test(written.trim())
    ? Number(written)
    : priceIn(written.slice(0, 100));
  return price !== null && price > 0 && Number.isFinite(price) ? price : null;
}

export function offerOf(price = '', currency = '', availability = ''): DeclaredOffer {
  const money = {
    price: priceOf(price),
    currency: currencyIn(currency.slice(0, 20)),
    isZero: /^0+([.,]0+)?$/.test(price),
  };
  if (PRE_ORDERED.test(availability)) return { ...money, inStock: false, preOrder: true };
  return {
    ...money,
    inStock: OUT_OF_STOCK.test(availability) ? false : IN_STOCK.test(availability) ? true : null,
  };
}
