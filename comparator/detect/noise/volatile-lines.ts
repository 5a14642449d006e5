/**
 * Finds volatile lines, such as a visitor counter, and keeps the line patterns learned from them.
 */

import type { Hunk } from '../../../common/domain/diff.js';
import type { LinePattern } from '../../../common/domain/noise/ignore-rule.js';
import {
  ANYTHING,
  matcherOf,
  isTooBroad,
  patternOf,
  scopedPatterns,
  type Edit,
} from '../../../common/domain/noise/line-pattern.js';
import { lineHash, surplus } from '../../../common/domain/text.js';
import type { Noise } from '../../../common/models/noise.js';
import { hasLines, type Note } from './filter.js';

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

/** The edits in `step` to lines that had also changed at the previous fetch. */
export function volatileLinesIn(step: Hunk[], suspects: number[]): VolatileLine[] {
  const suspected = new Set(suspects);
  const edits = step.flatMap(({ above, removed, added }) => {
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
 * Removes each volatile line from a diff, with the line that it replaced. One that replaced nothing
 * stays.
 */
export function withoutVolatile(diff: Hunk[], volatile: VolatileLine[]): Hunk[] {
  const rest = diff.map((hunk) => ({
    ...hunk,
    removed: [...hunk.removed],
    added: [...hunk.added],
  }));
  for (const { line, pattern } of volatile) {
    const hunk = rest.find(({ added }) => added.includes(line));
    const matches = matcherOf(
      pattern.parts.every((part) => part === '') && pattern.gaps[0] !== 'number'
        ? ANYTHING
        : pattern,
    );
    const at = hunk?.added.indexOf(line) ?? -1;
    const isInPlace =
      hunk?.removed.length === hunk?.added.length && matches(hunk?.removed[at] ?? '');
    const old = isInPlace ? at : (hunk?.removed.findLastIndex(matches) ?? -1);
    if (!hunk || old < 0) continue;
    hunk.removed.splice(old, 1);
    hunk.added.splice(at, 1);
  }
  return rest.filter(hasLines);
}

/** The learned patterns after a check: new ones are added, and unused ones move towards expiry. */
export function updateLearned(
  learned: Noise['learned'],
  notes: Note[],
  fresh: LinePattern[],
): Noise['learned'] {
  const used = new Set<unknown>(notes.map(({ rule }) => rule));
  const older = learned.map(({ shape: pattern, still }) => ({
    shape: pattern,
    still: used.has(pattern) ? 0 : still + 1,
  }));
  return [...fresh.map((pattern) => ({ shape: pattern, still: 0 })), ...older]
    .filter(({ still }) => still < EXPIRES_AFTER_CHECKS)
    .slice(0, MAX_LEARNED);
}
