import type { Hunk } from '../diff.js';
import { needsPlace, patternOf } from '../noise/line-pattern.js';
import type { Offer } from '../reading/product.js';
import type { Reading } from '../reading/reading.js';
import { fold } from '../text.js';
import type { Condition, Memory } from './condition.js';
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

type Judgement = Memory & { fires: boolean };

/** True, false, or unknown, which neither fires nor re-arms. */
function whenTrue(isTrue: boolean | null, { holds, mark }: Memory): Judgement {
  return { holds: isTrue ?? holds, mark, fires: isTrue === true && !holds };
}

/** Fires on crossing the limit, and again each time the value goes further than it last told. */
function whenPast(
  limit: number,
  direction: 1 | -1,
  value: number | null,
  memory: Memory,
): Judgement {
  if (value === null) return { ...memory, fires: false };
  if ((value - limit) * direction <= 0) return { holds: false, mark: null, fires: false };
  const fires = !memory.holds || (value - (memory.mark ?? limit)) * direction > 0;
  return { holds: true, mark: fires ? value : memory.mark, fires };
}

/** A percentage counts from the last value told, so that a slow slide adds up. */
function whenDropped(percent: number, value: number | null, { mark }: Memory): Judgement {
  if (value === null || mark === null) return { holds: false, mark: value ?? mark, fires: false };
  const fires = value < mark && (mark - value) * 100 >= Math.abs(mark) * percent - 1e-9;
  return { holds: false, mark: fires || percent === 0 ? value : mark, fires };
}

function isEdit(before: string, after: string): boolean {
  const pattern = patternOf(before, after);
  return !needsPlace(pattern) || pattern.gaps.every((gap) => gap === 'number');
}

/** A line that came, as against one that was only edited. */
const hasNewLine = ({ removed, added }: Hunk): boolean =>
  added.length > removed.length ||
  added.slice(0, 20).some((line) => !removed.slice(0, 20).some((old) => isEdit(old, line)));

const event = (fires: boolean): Judgement => ({ holds: false, mark: null, fires });
const shows = ({ text }: Facts, wanted: string): boolean => fold(text).includes(fold(wanted));

/** Every rule, as a pure function of what was found and what it remembers. */
export function judge(condition: Condition, facts: Facts, memory: Memory): Judgement {
  switch (condition.type) {
    case 'below':
      return whenPast(condition.value, -1, facts.price, memory);
    case 'above':
      return whenPast(condition.value, 1, facts.price, memory);
    case 'drops':
      return whenDropped(condition.value, facts.price, memory);
    case 'in-stock':
      return whenTrue(facts.inStock, memory);
    case 'appears':
      return whenTrue(shows(facts, condition.text), memory);
    case 'disappears':
      return whenTrue(!shows(facts, condition.text), memory);
    case 'added':
      return event(facts.diff.some(hasNewLine));
    case 'any':
      return event(facts.diff.length > 0);
  }
}

/** What a rule makes of the page as it is when the rule is set. */
export const firstJudgement = (condition: Condition, reading: Reading): Judgement =>
  judge(condition, factsOf(reading), { holds: false, mark: null });
