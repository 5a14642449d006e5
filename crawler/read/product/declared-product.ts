import { priceIn } from '../../../common/domain/numbers/amount.js';
import { currencyIn } from '../../../common/domain/numbers/currency.js';
import type { Offer } from '../../../common/domain/reading/product.js';

/**
 * A product as structured data declares it. It may be stale, exclude tax, or be another product.
 */
export interface DeclaredProduct {
  name: string;
  /** One per variant or seller. */
  offers: (Offer & { url?: string })[];
}

const IN_STOCK =
  /in[ _]?stock|limitedavail|onlineonly|instoreonly|pre-?order|presale|^available|^true$/i;
const OUT_OF_STOCK =
  /out[ _]?of[ _]?stock|sold[ _]?out|discontinued|^oos$|unavailable|not available|^false$/i;

/**
 * A plain number such as "1.299" has a decimal point. Anything else is parsed as a displayed price.
 */
function priceOf(written: string): number | null {
  const price = /^\d+(\.\d+)?$/.test(written.trim())
    ? Number(written)
    : priceIn(written.slice(0, 100));
  return price !== null && price > 0 && Number.isFinite(price) ? price : null;
}

export function offerOf(price = '', currency = '', availability = ''): Offer {
  return {
    price: priceOf(price),
    currency: currencyIn(currency.slice(0, 20)),
    inStock: OUT_OF_STOCK.test(availability) ? false : IN_STOCK.test(availability) ? true : null,
  };
}
