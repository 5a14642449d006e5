/** Records a watch's price or number over time, and describes how it has moved. */

import { offerIn } from '../../common/domain/conditions/value.js';
import type { Offer } from '../../common/domain/reading/product.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import type { NewsOf } from '../../common/models/alert.js';
import type { Series } from '../../common/models/series.js';

const MAX_POINTS = 2500;

/**
 * Adds a point if the price or the stock changed. The series restarts with a new subject or
 * currency.
 */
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

/** The time since which the value has been higher than this. Null if the last point is as low. */
function lowestSince({ points }: Series, value: number): number | null {
  const at = points.findLastIndex(([, price]) => price !== null && price <= value);
  return points[at + 1]?.[0] ?? null;
}

export function moveOf(series: Series, known: Reading, reading: Reading): NewsOf<'change'>['move'] {
  const [before, after] = [offerIn(known), offerIn(reading)];
  const hasFallen = after.price !== null && before.price !== null && after.price < before.price;
  const since = hasFallen ? lowestSince(series, after.price ?? 0) : null;
  return { before, after, lowestSince: since, isWholeNews: reading.product !== undefined };
}
