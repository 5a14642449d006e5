/** The filter stage: takes the user's ignore rules and the kinds of noise out of the differences. */

import { hasLines } from '../../common/domain/diff.js';
import type { IgnoreRule, LinePattern } from '../../common/domain/noise/ignore-rule.js';
import { isTooBroad, matcherOf } from '../../common/domain/noise/line-pattern.js';
import { lineRuleFinder, withoutPattern } from '../../common/domain/noise/matching.js';
import { linesOf, surplus } from '../../common/domain/text.js';
import type { Held } from '../../common/models/noise.js';
import type { Difference } from './difference.js';
import type { Times } from './noise/calendar.js';
import { counterFinder } from './noise/counters.js';
import { NOISE_KINDS, NOISY_EDITS, type NoiseContext } from './noise/kinds.js';
import { editsIn } from './noise/line-edits.js';
import { noteOf, type Note } from './notes.js';

export interface Filtered {
  differences: Difference[];
  /** One example for each rule or kind of noise that claimed something. */
  notes: Note[];
}

interface NoiseOptions extends Times {
  isPriceWatch: boolean;
  /** All of the later reading. */
  text: string;
  /** The kinds that the user wants alerts for. */
  heard?: string[];
}

/** If no more lines than this are watched, a counter or a date among them is what the user has picked. */
const PICKED_LINES = 2;
/** With more differences than this, the page has changed anyway. */
const MAX_EDITED = 5000;

export function filterNoise(all: Difference[], options: NoiseOptions): Filtered {
  if (all.length === 0) return { differences: all, notes: [] };
  const lines = linesOf(options.text);
  let finder: NoiseContext['isCounter'] | undefined;
  const isCounter = (edit: Difference): boolean =>
    (finder ??= counterFinder(all, options.text))(edit);
  const context = { ...options, lines, all, isCounter };
  const notes = new Map<Held['why'], Note>();
  function isNoise(difference: Difference, rows: typeof NOISE_KINDS): boolean {
    const name = rows.find(({ claims }) => claims(difference, context))?.name;
    if (!name || options.heard?.includes(name)) return false;
    if (!notes.get(name)?.after) notes.set(name, noteOf(name, difference));
    return true;
  }

  const left = all.filter((difference) => !isNoise(difference, NOISE_KINDS));
  const mayHaveNoisyEdits = lines.length > PICKED_LINES && left.length <= MAX_EDITED;
  const news = left.flatMap((whole) => {
    const noisy = mayHaveNoisyEdits
      ? editsIn(whole).filter(({ edit }) => isNoise(edit, NOISY_EDITS))
      : [];
    if (noisy.length === 0) return whole;
    const rest = {
      ...whole,
      removed: whole.removed.filter((_, at) => !noisy.some(({ from }) => from === at)),
      added: whole.added.filter((_, at) => !noisy.some(({ to }) => to === at)),
    };
    return hasLines(rest) ? rest : [];
  });
  return { differences: news, notes: [...notes.values()] };
}

export function withoutIgnored(differences: Difference[], rules: IgnoreRule[]): Filtered {
  if (rules.length === 0) return { differences, notes: [] };
  const notes = new Map<IgnoreRule, Note>();
  const ruleFor = lineRuleFinder(rules);
  // A detail's lines are our own wording, which only a rule made from an alert can mean.
  const exactRuleFor = lineRuleFinder(rules.filter(({ type }) => type === 'line'));
  const patterns = rules.filter((rule) => rule.type === 'shape');
  const { differences: rest, edits } = takeEdits(differences, patterns);
  for (const edit of edits)
    notes.set(edit.pattern, noteOf('ignored', edit.difference, edit.pattern));

  const kept = rest.flatMap((difference): Difference[] => {
    const { kind, above, links, lineText } = difference;
    const ofLine = lineText === undefined ? undefined : ruleFor(lineText);
    // Ignoring an item's title ignores the item, and ignoring one of its other lines does not.
    const ofItem = difference.item && ruleFor(difference.item.title);
    if (ofItem) {
      notes.set(ofItem, noteOf('ignored', difference, ofItem));
      return [];
    }
    function isKept(line: string, side: 'removed' | 'added'): boolean {
      const rule = kind === 'detail' ? (ofLine ?? exactRuleFor(line)) : ruleFor(line);
      if (rule)
        notes.set(rule, noteOf('ignored', { removed: [], added: [], [side]: [line] }, rule));
      return !rule;
    }
    const removed = difference.removed.filter((line) => isKept(line, 'removed'));
    const isAddedKept = difference.added.map((line) => isKept(line, 'added'));
    const left = {
      ...difference,
      above: above !== null && ruleFor(above) ? null : above,
      removed,
      added: difference.added.filter((_, at) => isAddedKept[at]),
      ...(links && { links: links.filter((_, at) => isAddedKept[at]) }),
    };
    return hasLines(left) || !hasLines(difference) ? [left] : [];
  });
  return { differences: kept, notes: [...notes.values()] };
}

/** One line that was replaced by another, as a line pattern allows. */
export interface PatternEdit {
  pattern: LinePattern;
  difference: Difference;
}

/** Takes the edits that these patterns cover out of the differences. */
export function takeEdits(
  differences: Difference[],
  patterns: LinePattern[],
  isExempt?: (before: string, after: string) => boolean,
): { differences: Difference[]; edits: PatternEdit[] } {
  const matchers = patterns.map((pattern) => ({ pattern, matches: matcherOf(pattern) }));
  const edits: PatternEdit[] = [];
  const rest = differences.flatMap((whole) => {
    let difference = whole;
    for (const { pattern, matches } of matchers) {
      // "Any text under this line" was learned from text, and must not hide a state or a link there.
      if (difference.detail && isTooBroad(pattern)) continue;
      const left = withoutPattern(difference, pattern, matches);
      if (!left) continue;
      const removed = surplus(difference.removed, left.removed);
      const added = surplus(difference.added, left.added);
      if (added.some((line, at) => isExempt?.(removed[at] ?? '', line))) continue;
      added.forEach((line, at) =>
        edits.push({
          pattern,
          difference: { ...whole, removed: removed.slice(at, at + 1), added: [line] },
        }),
      );
      difference = { ...difference, ...left };
    }
    return hasLines(difference) || !hasLines(whole) ? [difference] : [];
  });
  return { differences: rest, edits };
}
