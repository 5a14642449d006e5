/** The rules stage: a watch's /when conditions see every difference, before any noise is filtered out. */

import type { Condition } from '../../common/domain/conditions/condition.js';
import { evaluateValue, UNSEEN } from '../../common/domain/conditions/evaluate.js';
import { offerIn } from '../../common/domain/conditions/value.js';
import { idOf } from '../../common/domain/noise/ignore-rule.js';
import { isTooBroad, patternOf } from '../../common/domain/noise/line-pattern.js';
import { allText, isBlocked, mainText, visibleText } from '../../common/domain/reading/blocks.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { fold, linesOf, surplus } from '../../common/domain/text.js';
import type { State } from '../../common/models/state.js';
import type { Difference } from './difference.js';
import { keysOf } from './noise/line-keys.js';

export interface Ruling {
  fired: Condition[];
  /** The differences that made them fire. */
  causes: Difference[];
  memories: State['memories'];
}

export function applyConditions(
  conditions: Condition[],
  { baseline, memories }: State,
  reading: Reading,
  differences: Difference[],
  notIgnored = differences,
): Ruling {
  const before = baseline ?? reading;
  const results = conditions.map((condition) => {
    const id = idOf(condition);
    // A new condition starts from the baseline. If it was true already, the user was told on setting it.
    const memory =
      memories.find((one) => one.id === id) ?? evaluateValue(condition, before, UNSEEN);
    // A text that the user names counts even in a line that they ignore.
    const causes = causesOf(
      condition,
      before,
      reading,
      'text' in condition ? differences : notIgnored,
    );
    const result = evaluateValue(condition, reading, memory);
    return { id, condition, ...result, causes, fires: result.fires || causes.length > 0 };
  });
  const fired = results.filter(({ fires }) => fires);
  return {
    fired: fired.map(({ condition }) => condition),
    causes: fired.flatMap(({ causes }) => causes),
    memories: results.map(({ id, condition, holds, mark }) => {
      // A percentage counts from the last price that was told, whichever rule told it.
      const isTold = fired.length > 0 && condition.type === 'drops';
      return { id, holds, mark: isTold ? (offerIn(reading).price ?? mark) : mark };
    }),
  };
}

/** A slot or a restock may be gone again before a second fetch. */
export const firesAtFirstSight = ({ type }: Condition): boolean =>
  type === 'appears' || type === 'in-stock';

/** The differences that make a condition on the text fire. */
function causesOf(
  condition: Condition,
  before: Reading,
  after: Reading,
  differences: Difference[],
): Difference[] {
  switch (condition.type) {
    case 'appears':
      return appearances(condition.text, before, after, differences);
    case 'disappears':
      return hasLeft(condition.text, before, after)
        ? disappearances(condition.text, differences)
        : [];
    case 'added':
      return differences.filter(hasNewLine);
    case 'any':
      return differences.filter(
        ({ kind, isBoilerplate }) =>
          !isBoilerplate && ['text', 'detail', 'offer', 'item'].includes(kind),
      );
    default:
      return [];
  }
}

const CHANGES_OF_TEXT: Difference['kind'][] = [
  'text',
  'reworded',
  'item',
  'item-corrected',
  'item-gone',
];
const isOfText = ({ kind }: Difference): boolean => CHANGES_OF_TEXT.includes(kind);

/** "Rust developer · 3 applicants" is the same line when it has 4, or is a day older. */
const identityOf = (line: string): string => keysOf([line]).join().replace(/\d+/g, '#');

/** New lines with the text, and controls with that label that can now be used. */
function appearances(
  text: string,
  before: Reading,
  after: Reading,
  differences: Difference[],
): Difference[] {
  const wanted = fold(text);
  const hasText = (line: string): boolean => fold(line).includes(wanted);
  const edits = differences.filter(isOfText);
  const linesOn = (side: 'removed' | 'added'): string[] =>
    edits.flatMap((one) => one[side].filter(hasText));
  const fresh = new Set(
    surplus(linesOn('added').map(identityOf), linesOn('removed').map(identityOf)),
  );
  const causes = differences.flatMap((one): Difference[] => {
    if (one.detail) {
      const { type, label, before: was, after: is } = one.detail;
      const isUsable =
        (type === 'state' && isBlocked(was) && !isBlocked(is)) || (type === 'link' && was === null);
      if (isUsable && hasText(label)) return [one];
    }
    const isFresh = (line: string): boolean => hasText(line) && fresh.has(identityOf(line));
    return isOfText(one) && one.added.some(isFresh) ? [one] : [];
  });
  if (causes.length > 0) return causes;

  // The text may run over several lines.
  const isSpread =
    !hasText(before.text) && hasText(after.text) && !linesOf(after.text).some(hasText);
  return isSpread
    ? differences.filter(({ kind, isBoilerplate }) => kind === 'text' && !isBoilerplate)
    : [];
}

/** The two readings' texts, from the narrowest part of the page to all of it. */
function scopesOf(before: Reading, after: Reading): [string, string][] {
  const scopes =
    before.layout && after.layout
      ? [mainText, visibleText, ({ text }: Reading) => text, allText]
      : [visibleText];
  return scopes.map((textOf) => [textOf(before), textOf(after)]);
}

/** True if the text has left the narrowest part that had it, even if a menu or a side box still shows it. */
function hasLeft(text: string, before: Reading, after: Reading): boolean {
  const hasText = (scope: string): boolean => fold(scope).includes(fold(text));
  const scope = scopesOf(before, after).find(([old]) => hasText(old));
  return scope !== undefined && !hasText(scope[1]);
}

function disappearances(text: string, differences: Difference[]): Difference[] {
  const edits = differences.filter((one) => isOfText(one) || one.kind === 'crossed');
  const exact = edits.filter(({ removed }) => fold(removed.join('')).includes(fold(text)));
  // Otherwise the text ran over several lines, or has gone into a closed tab.
  return exact.length > 0
    ? exact
    : edits.filter(({ kind, isBoilerplate }) => kind === 'text' && !isBoilerplate);
}

function isEdit(before: string, after: string): boolean {
  const pattern = patternOf(before, after);
  return !isTooBroad(pattern) || pattern.gaps.every((gap) => gap === 'number');
}

/** True if a line was added, and not merely edited or wrapped anew. */
function hasNewLine({ kind, removed, added, detail }: Difference): boolean {
  if (
    detail ||
    (kind !== 'text' && kind !== 'item') ||
    fold(removed.join('')) === fold(added.join(''))
  )
    return false;
  return (
    added.length > removed.length ||
    added.slice(0, 20).some((line) => !removed.slice(0, 20).some((old) => isEdit(old, line)))
  );
}
