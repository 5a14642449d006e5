import type { Offer } from '../common/check/product.js';
import type { Series } from '../common/models/series.js';

const MAX_POINTS = 2500;

export function withPoint(series: Series, subject: string, offer: Offer, now: number): Series {
  const isSame =
    series.subject === subject &&
    (offer.currency ?? series.currency) === (series.currency ?? offer.currency);
  const points = isSame ? series.points : [];
  const [, price = null, inStock = null] = points.at(-1) ?? [];
  const isNew = price !== offer.price || inStock !== offer.inStock;
  return {
    subject,
    currency: offer.currency ?? (isSame ? series.currency : null),
    points: isNew ? [...points.slice(1 - MAX_POINTS), [now, offer.price, offer.inStock]] : points,
  };
}

/** When the value was last this low, or else when it was first seen. Null if that was just now. */
export function lowestSince({ points }: Series, value: number): number | null {
  const at = points.findLastIndex(([, price]) => price !== null && price <= value);
  return points[at + 1]?.[0] ?? null;
}
