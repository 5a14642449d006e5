/** Lets a baseline from format 2 be compared with today's reading, so that upgrading raises no alert. */

import { amountsIn } from '../../common/domain/numbers/amount.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { BUY, IN_STOCK, PRE_ORDER, SOLD_OUT } from '../../common/domain/shop-words.js';
import { linesOf } from '../../common/domain/text.js';
import type { State } from '../../common/models/state.js';
import { diffReadings } from './diff.js';

export const isFromOlderReader = (baseline: Reading, reading: Reading): boolean =>
  !baseline.layout && reading.layout !== undefined;

/**
 * The older reader took another variant's price, a pre-order for stock, and any "$" for US dollars.
 * Where the page has not changed those, the baseline takes the corrected values.
 */
export function withCorrectedProduct(state: State, reading: Reading): State {
  const { baseline } = state;
  const [old, now] = [baseline?.product, reading.product];
  if (!baseline || !old || !now || !isFromOlderReader(baseline, reading)) return state;

  const changedLines = diffReadings(baseline, reading)
    .filter(({ kind }) => kind === 'text')
    .flatMap(({ removed, added }) => [...removed, ...added]);
  const showsNewPrice = showsPrice(changedLines, old.price) || showsPrice(changedLines, now.price);
  const showsNewStock = changedLines.some((line) =>
    [SOLD_OUT, IN_STOCK, PRE_ORDER, BUY].some((words) => words.test(line)),
  );
  // Where the page shows a value and has not changed it, only our reading of it can have changed. A
  // value that is only in the markup may really have.
  const lines = linesOf(reading.text);
  const isList = reading.possibleProduct !== undefined;
  const isKnownMistake =
    old.price === null ||
    now.price === 0 ||
    isList ||
    now.otherPrices?.includes(old.price) === true ||
    (Boolean(now.otherPrices?.length) && showsPrice(lines, old.price));
  const isPriceCorrected = !showsNewPrice && (isKnownMistake || showsPrice(lines, now.price));
  const isStockCorrected =
    !showsNewStock &&
    (now.preOrder === true ||
      isList ||
      now.variant !== undefined ||
      old.inStock === null ||
      (now.inStock === false && lines.some((line) => SOLD_OUT.test(line))));
  const product = {
    ...old,
    currency: showsNewPrice && old.currency !== 'USD' ? old.currency : now.currency,
    ...(isPriceCorrected && { price: now.price }),
    ...(isStockCorrected && { inStock: now.inStock, preOrder: now.preOrder }),
  };
  const isCorrected = product.price !== old.price || product.inStock !== old.inStock;
  // The values so far are in the corrected currency too, so the chart keeps them.
  const series = { ...state.series, currency: product.currency ?? state.series.currency };
  return {
    ...state,
    baseline: { ...baseline, product },
    series,
    memories: isCorrected ? [] : state.memories,
  };
}

const showsPrice = (lines: string[], price: number | null): boolean =>
  lines.some((line) => amountsIn(line).some(({ value }) => value === price));
