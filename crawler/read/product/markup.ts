import { priceIn } from '../../../common/domain/numbers/amount.js';
import { currencyIn } from '../../../common/domain/numbers/currency.js';
import type { Offer } from '../../../common/domain/reading/product.js';

/** What a page's markup says of one product. It may be stale, before tax, or about another product. */
export interface Claim {
  name: string;
  /** One per variant or seller. */
  offers: (Offer & { url?: string })[];
}

const IN_STOCK =
  /in[ _]?stock|limitedavail|onlineonly|instoreonly|pre-?order|presale|^available|^true$/i;
const OUT_OF_STOCK =
  /out[ _]?of[ _]?stock|sold[ _]?out|discontinued|^oos$|unavailable|not available|^false$/i;

/** In markup the point is the decimal one, unless the value is plainly written for people. */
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
