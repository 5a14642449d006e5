import { allText } from '../reading/blocks.js';
import type { Reading } from '../reading/reading.js';
import { fold } from '../text.js';
import { saysClosed } from './availability.js';
import type { Condition, ConditionState } from './condition.js';
import { offerIn } from './value.js';

type Evaluation = ConditionState & { fires: boolean };

/** Fires when the condition becomes true. An unknown value (null) leaves the state as it is. */
function whenTrue(isTrue: boolean | null, { holds, mark }: ConditionState): Evaluation {
  return { holds: isTrue ?? holds, mark, fires: isTrue === true && !holds };
}

/**
 * Fires when the value crosses the limit, and again whenever it passes the value last alerted. With
 * "below 100", the prices 95, 97, 90 fire at 95 and at 90.
 */
function whenPast(
  limit: number,
  direction: 1 | -1,
  value: number | null,
  state: ConditionState,
): Evaluation {
  if (value === null) return { ...state, fires: false };
  if ((value - limit) * direction <= 0) return { holds: false, mark: null, fires: false };
  const fires = !state.holds || (value - (state.mark ?? limit)) * direction > 0;
  return { holds: true, mark: fires ? value : state.mark, fires };
}

/** The percentage counts from the last value alerted, so that several small drops add up. */
function whenDropped(percent: number, value: number | null, { mark }: ConditionState): Evaluation {
  if (value === null || mark === null) return { holds: false, mark: value ?? mark, fires: false };
  const fires = value < mark && (mark - value) * 100 >= Math.abs(mark) * percent - 1e-9;
  return { holds: false, mark: fires || percent === 0 ? value : mark, fires };
}

export const UNSEEN: ConditionState = { holds: false, mark: null };

/**
 * Says whether a condition on the price or the stock fires, and gives the state to keep for the next
 * check. Conditions on the text keep no state: the comparator judges them by the differences.
 */
export function evaluateValue(
  condition: Condition,
  reading: Reading,
  state: ConditionState,
): Evaluation {
  const { price, inStock } = offerIn(reading);
  switch (condition.type) {
    case 'below':
      return whenPast(condition.value, -1, price, state);
    case 'above':
      return whenPast(condition.value, 1, price, state);
    case 'drops':
      return whenDropped(condition.value, price, state);
    case 'in-stock':
      return whenTrue(inStock, state);
    default:
      return { ...UNSEEN, fires: false };
  }
}

/** True if the page meets the condition already, which the user is told on setting it. */
export function isMet(condition: Condition, reading: Reading): boolean {
  if (!('text' in condition)) return evaluateValue(condition, reading, UNSEEN).holds;
  const isShown = fold(allText(reading)).includes(fold(condition.text));
  return isShown === (condition.type === 'appears');
}

/** True if the condition needs a price or a stock status, and the page shows none. */
export function lacksValue(condition: Condition, reading: Reading): boolean {
  const { price, inStock } = offerIn(reading);
  if (condition.type === 'in-stock')
    return condition.about === undefined && inStock === null && !saysClosed(reading.text);
  const hasItemPrices =
    condition.type !== 'above' && reading.list?.items.some((item) => item.price !== undefined);
  return 'value' in condition && price === null && !hasItemPrices;
}
