import type { Hunk } from '../../common/domain/diff.js';
import { type IgnoreRule, idOf } from '../../common/domain/noise/ignore-rule.js';
import {
  MAX_PATTERN_CHARS,
  patternOf,
  needsPlace,
  placedPatterns,
} from '../../common/domain/noise/line-pattern.js';
import { withoutPattern } from '../../common/domain/noise/matching.js';

const exactly = (line: string): IgnoreRule =>
  line.length <= MAX_PATTERN_CHARS
    ? { type: 'line', text: line }
    : { type: 'text', text: line.slice(0, 200).toWellFormed() };

/** The narrowest rules that would have silenced a change. `steady` has the page's other lines. */
export function narrowestRules(diff: Hunk[], steady: string[]): IgnoreRule[] {
  const rules = diff.flatMap((hunk) => {
    const { above, removed, added } = hunk;
    const isOneForOne = removed.length === added.length;
    const edits = removed.flatMap((old, at) => {
      const patterns = (isOneForOne ? added.slice(at, at + 1) : added).map((line) =>
        patternOf(old, line),
      );
      return patterns
        .filter((pattern) => isOneForOne || !needsPlace(pattern))
        .slice(0, 1)
        .map((pattern) => ({ pattern, above }));
    });
    const patterns = placedPatterns(edits, steady);
    const rest = patterns.reduce((left, pattern) => withoutPattern(left, pattern) ?? left, hunk);
    return [...patterns, ...[...rest.removed, ...rest.added].map(exactly)];
  });
  return [...new Map(rules.map((rule) => [idOf(rule), rule])).values()];
}
