/** The rules stage: a watch's /when conditions see every difference, before any noise is filtered out. */

import { showsAvailability } from '../../common/domain/conditions/availability.js';
import type { Condition } from '../../common/domain/conditions/condition.js';
import { evaluateValue, UNSEEN } from '../../common/domain/conditions/evaluate.js';
import { itemFits, type NewItemsCondition } from '../../common/domain/conditions/item-filter.js';
import { offerIn } from '../../common/domain/conditions/value.js';
import { amountsIn } from '../../common/domain/numbers/amount.js';
import { idOf } from '../../common/domain/noise/ignore-rule.js';
import { isTooBroad, patternOf } from '../../common/domain/noise/line-pattern.js';
import {
  allText,
  isBlocked,
  isHiddenState,
  mainText,
  visibleText,
} from '../../common/domain/reading/blocks.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { fold, linesOf, surplus } from '../../common/domain/text.js';
import type { State } from '../../common/models/state.js';
import type { Difference } from './difference.js';
import type { PatternEdit } from './filter.js';
import { identityOf } from './noise/line-keys.js';
import { openings } from './openings.js';

export interface Ruling {
  fired: Condition[];
  /** The differences that made them fire. */
  causes: Difference[];
  memories: State['memories'];
}

interface Compared {
  all: Difference[];
  notIgnored: Difference[];
  volatile: PatternEdit[];
}

export function applyConditions(
  conditions: Condition[],
  { baseline, memories }: State,
  reading: Reading,
  { all, notIgnored, volatile }: Compared,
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
      'text' in condition ? all : notIgnored,
      volatile,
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

/** True if a rule about stock cannot be judged on this page. Every change then alerts. */
export const cannotJudge = (conditions: Condition[], baseline: Reading): boolean =>
  conditions.some((one) => one.type === 'in-stock' && !showsAvailability(baseline, one.about));

/** False if every change alerts, or goes to the language model. */
export const holdsBack = (conditions: Condition[], baseline: Reading): boolean =>
  conditions.length > 0 &&
  !cannotJudge(conditions, baseline) &&
  conditions.every(({ type }) => type !== 'sentence');

/** What an alert shows when there are rules. Items that do not fit a `new` rule are left out. */
export function allowedBy(
  { fired, causes }: Ruling,
  news: Difference[],
  isStrict: boolean,
): Difference[] {
  const others = !isStrict || fired.some(({ type }) => type !== 'new') ? news : [];
  // What made a rule fire is shown even if it is noise to us.
  const keyOf = ({ kind, above, line, item, detail, removed, added }: Difference): string =>
    JSON.stringify([
      kind,
      above,
      line,
      item?.title,
      detail ?? (line === undefined && [removed, added]),
    ]);
  const shown = new Set(causes.map(keyOf));
  return [...new Set(causes), ...others.filter((one) => !shown.has(keyOf(one)))];
}

/** On a page with no list, a new line stands for a new item. */
function newItems(
  condition: NewItemsCondition,
  { list, items }: Reading,
  differences: Difference[],
): Difference[] {
  const hasList = items !== undefined || (list?.items.length ?? 0) > 0;
  return differences.filter((one) => {
    const { kind, item, added, lineText, isBoilerplate } = one;
    const isNew = item
      ? kind === 'item' && item.status === 'added'
      : !hasList && !isBoilerplate && hasNewLine(one);
    return (
      isNew &&
      itemFits(condition, { text: added.join('\n'), summary: lineText, price: item?.price })
    );
  });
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
  volatile: PatternEdit[],
): Difference[] {
  switch (condition.type) {
    case 'appears':
      return appearances(condition.text, before, after, differences, volatile);
    case 'disappears':
      return disappearances(condition.text, before, after, differences);
    case 'new':
      return newItems(condition, after, differences);
    case 'in-stock':
      return openings(condition.about, before, after, differences, volatile);
    case 'below':
    case 'drops':
      return after.product ? [] : cheaperLines(condition, after, differences);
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

/** A list or a long text has no price of its own, so a rule about the price goes for each item or line. */
function cheaperLines(
  { type, value }: Extract<Condition, { value: number }>,
  after: Reading,
  differences: Difference[],
): Difference[] {
  const prices = (lines: string[]): number[] =>
    amountsIn(lines.join(' ; ')).flatMap((one) => (one.isMoney ? one.value : []));
  const hasOwnPrice = offerIn(after).price !== null;
  return differences.filter(({ kind, item, removed, added, isBoilerplate }) => {
    if (item?.status === 'removed' || !['item', 'text'].includes(kind)) return false;
    if (item ? item.price === undefined : hasOwnPrice || isBoilerplate) return false;
    const isEdited = !item || item.status === 'changed';
    const is = Math.min(item?.price ?? Infinity, ...prices(added));
    if (!isEdited) return type === 'below' && is < value;
    const was = Math.min(...prices(removed));
    if (prices(added).length === 0 || is >= was) return false;
    // A price that stands beside the old one is a reduction by an unknown share.
    return type === 'below'
      ? is < value
      : was === Infinity || (was - is) * 100 >= was * value - 1e-9;
  });
}

/** New lines with the text, and controls with that label that can now be used. */
function appearances(
  text: string,
  before: Reading,
  after: Reading,
  differences: Difference[],
  volatile: PatternEdit[],
): Difference[] {
  const wanted = fold(text);
  const hasText = (line: string): boolean => fold(line).includes(wanted);
  const stillThere = new Set(
    volatile.flatMap(({ difference }) =>
      difference.removed.some(hasText) ? difference.added : [],
    ),
  );
  const causes = differences.filter(({ kind, removed, added, detail }) => {
    if (detail && detail.type !== 'updated') {
      const { type, label, before: was, after: is } = detail;
      const isUsable =
        type === 'state' ? isBlocked(was) && !isBlocked(is) : type === 'link' && was === null;
      return hasText(label) && (isUsable || type === 'moved');
    }
    const fresh = added.filter((line) => hasText(line) && !stillThere.has(line));
    const old = removed.filter(hasText);
    if (kind === 'crossed' || fresh.length === 0) return false;
    if (kind === 'reworded' || kind === 'item-corrected') return old.length === 0;
    if (fold(removed.join('')) === fold(added.join(''))) return false;
    // The very same line is in the diff only because it stands under another label now.
    return (
      fresh.some((line) => old.includes(line)) ||
      surplus(fresh.map(identityOf), old.map(identityOf)).length > 0
    );
  });
  if (causes.length > 0) return causes;

  // The text may run over several lines.
  const isSpread =
    !hasText(before.text) && hasText(after.text) && !linesOf(after.text).some(hasText);
  return isSpread
    ? differences.filter(({ kind, isBoilerplate }) => kind === 'text' && !isBoilerplate)
    : [];
}

function disappearances(
  text: string,
  before: Reading,
  after: Reading,
  differences: Difference[],
): Difference[] {
  const hasText = (line: string): boolean => fold(line).includes(fold(text));
  const hidden = differences.filter(
    ({ detail }) =>
      detail?.type === 'state' &&
      isHiddenState(detail.after) &&
      !isHiddenState(detail.before) &&
      hasText(detail.label),
  );
  if (hidden.length > 0 || !hasLeft(text, before, after)) return hidden;
  const edits = differences.filter(({ detail }) => !detail || detail.type === 'updated');
  const exact = edits.filter(({ removed }) => hasText(removed.join('')));
  // Otherwise the text ran over several lines.
  return exact.length > 0
    ? exact
    : edits.filter(({ kind, isBoilerplate }) => kind === 'text' && !isBoilerplate);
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
