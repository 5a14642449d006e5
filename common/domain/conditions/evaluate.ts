import type { Hunk } from '../diff.js';
import { isTooBroad, patternOf } from '../noise/line-pattern.js';
import type { Offer } from '../reading/product.js';
import type { Reading } from '../reading/reading.js';
import { fold } from '../text.js';
import type { Condition, ConditionState } from './condition.js';
import { offerIn } from './value.js';

/** What a check found. */
interface Facts extends Offer {
  text: string;
  diff: Hunk[];
}

export const factsOf = (reading: Reading, diff: Hunk[] = []): Facts => ({
  ...offerIn(reading),
  text: reading.text,
  diff,
});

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

function isEdit(before: string, after: string): boolean {
  const pattern = patternOf(before, after);
  return !isTooBroad(pattern) || pattern.gaps.every((gap) => gap === 'number');
}

/** True if a line was added, and not merely edited. */
const hasNewLine = ({ removed, added }: Hunk): boolean =>
  added.length > removed.length ||
  added.slice(0, 20).some((line) => !removed.slice(0, 20).some((old) => isEdit(old, line)));

const event = (fires: boolean): Evaluation => ({ holds: false, mark: null, fires });
const shows = ({ text }: Facts, wanted: string): boolean => fold(text).includes(fold(wanted));

/** Says whether a condition fires at this check, and gives the state to keep for the next. */
export function evaluate(condition: Condition, facts: Facts, state: ConditionState): Evaluation {
  switch (condition.type) {
    case 'below':
      return whenPast(condition.value, -1, facts.price, state);
    case 'above':
      return whenPast(condition.value, 1, facts.price, state);
    case 'drops':
      return whenDropped(condition.value, facts.price, state);
    case 'in-stock':
      return whenTrue(facts.inStock, state);
    case 'appears':
      return whenTrue(shows(facts, condition.text), state);
    case 'disappears':
      return whenTrue(!shows(facts, condition.text), state);
    case 'added':
      return event(facts.diff.some(hasNewLine));
    case 'any':
      return event(facts.diff.length > 0);
  }
}

/** Evaluates a condition that has no state yet, as when the user has just set it. */
export const initialEvaluation = (condition: Condition, reading: Reading): Evaluation =>
  evaluate(condition, factsOf(reading), { holds: false, mark: null });
