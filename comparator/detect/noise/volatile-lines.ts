/**
 * Finds volatile lines, such as a visitor counter, and keeps the line patterns learned from them.
 */

import { hasLines } from '../../../common/domain/diff.js';
import type { LinePattern } from '../../../common/domain/noise/ignore-rule.js';
import {
  ANYTHING,
  isTooBroad,
  matcherOf,
  patternOf,
  scopedPatterns,
  type Edit,
} from '../../../common/domain/noise/line-pattern.js';
import { lineHash, surplus } from '../../../common/domain/text.js';
import type { Noise } from '../../../common/models/noise.js';
import type { Difference } from '../difference.js';
import type { PatternEdit } from '../filter.js';

const MAX_LEARNED = 50;
/**
 * A volatile line changes at every fetch, so a pattern expires once it is unused for this many
 * checks.
 */
const EXPIRES_AFTER_CHECKS = 3;
const LABEL_LETTERS = 30;

/** A line that has changed at every fetch. */
export interface VolatileLine extends Edit {
  line: string;
}

/** The edits to lines that had also changed at the previous fetch. */
export function volatileLinesIn(differences: Difference[], suspects: number[]): VolatileLine[] {
  const suspected = new Set(suspects);
  const edits = differences.flatMap(({ above, removed, added, detail }) => {
    // A state that keeps changing is a flip. It is never learned, since each state is worth knowing.
    if (detail && detail.type !== 'link' && detail.type !== 'picture') return [];
    const isOneForOne = removed.length === added.length;
    return removed.slice(0, MAX_LEARNED + 1).flatMap((old, at): VolatileLine[] => {
      if (!suspected.has(lineHash(old))) return [];
      const candidates = isOneForOne ? added.slice(at, at + 1) : added.slice(0, 10);
      const patterns = candidates.map((line) => ({ line, above, pattern: patternOf(old, line) }));
      // If lines were also added or removed, two lines count as one edit only if they share some
      // words.
      return patterns.filter(({ pattern }) => isOneForOne || !isTooBroad(pattern)).slice(0, 1);
    });
  });
  return edits.slice(0, MAX_LEARNED);
}

/** "Free places: 0" → "Free places: 3" is news at once, however often that number changes. */
export function crossesZero(before: string, after: string): boolean {
  const zeros = (line: string): number => line.match(/(?<![\w.,:/=-])0(?![\w.,:/])/g)?.length ?? 0;
  return zeros(before) !== zeros(after);
}

/** True if nothing would be left to watch but a label or two: "Bitcoin price: #". */
export function isAllVolatile(lines: string[], volatile: VolatileLine[]): boolean {
  const fixed = volatile.flatMap(({ pattern }) => pattern.parts).join('');
  const isBare =
    !/\d/.test(fixed) && (fixed.match(/\p{L}/gu)?.length ?? 0) <= LABEL_LETTERS * volatile.length;
  return (
    isBare &&
    surplus(
      lines,
      volatile.map(({ line }) => line),
    ).length === 0
  );
}

export const patternsFor = (volatile: VolatileLine[], lines: string[]): LinePattern[] =>
  scopedPatterns(
    volatile,
    surplus(
      lines,
      volatile.map(({ line }) => line),
    ),
  );

/**
 * Takes each line that was just found to be volatile out of the differences, with the line that it
 * replaced. Unlike a pattern, this works where other lines came or went beside it.
 */
export function takeVolatile(
  differences: Difference[],
  volatile: VolatileLine[],
): { differences: Difference[]; edits: PatternEdit[] } {
  const rest = differences.map((one) => ({
    ...one,
    removed: [...one.removed],
    added: [...one.added],
  }));
  const edits = volatile.flatMap(({ line, pattern }) => {
    const difference = rest.find(({ added }) => added.includes(line));
    if (!difference) return [];
    const { removed, added } = difference;
    const isFreeText = pattern.parts.every((part) => part === '') && pattern.gaps[0] !== 'number';
    const matches = matcherOf(isFreeText ? ANYTHING : pattern);
    const at = added.indexOf(line);
    const isInPlace = removed.length === added.length && matches(removed[at] ?? '');
    const old = isInPlace ? at : removed.findLastIndex(matches);
    if (old < 0 || crossesZero(removed[old] ?? '', line)) return [];
    return [
      {
        pattern,
        difference: { ...difference, removed: removed.splice(old, 1), added: added.splice(at, 1) },
      },
    ];
  });
  return { differences: rest.filter(hasLines), edits };
}

/** The learned patterns after a check: new ones are added, and unused ones move towards expiry. */
export function updateLearned(
  learned: Noise['learned'],
  edits: PatternEdit[],
  fresh: LinePattern[],
): Noise['learned'] {
  const used = new Set(edits.map(({ pattern }) => pattern));
  const older = learned.map(({ shape, still }) => ({
    shape,
    still: used.has(shape) ? 0 : still + 1,
  }));
  return [...fresh.map((shape) => ({ shape, still: 0 })), ...older]
    .filter(({ still }) => still < EXPIRES_AFTER_CHECKS)
    .slice(0, MAX_LEARNED);
}
