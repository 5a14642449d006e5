import { RE2JS } from 're2js';
import type { Hunk } from '../diff.js';
import { fold } from '../text.js';
import type { IgnoreRule, LinePattern } from './ignore-rule.js';
import { anchorOf, matcherOf } from './line-pattern.js';

/**
 * Limits regex work, counted as characters times regex instructions. Once it is spent, no more
 * lines match.
 */
const REGEX_BUDGET = 30_000_000;
const MAX_PROGRAM = 3000;

/**
 * Throws if the regex is invalid, too large, or needs backtracking (lookaround, backreferences).
 */
export function compileRegex(source: string): RE2JS {
  const regex = RE2JS.compile(source, RE2JS.CASE_INSENSITIVE);
  if (regex.programSize() > MAX_PROGRAM) throw new Error('The pattern is too large');
  return regex;
}

/** Returns a function that finds the rule, if any, that ignores a whole line. */
export function lineRuleFinder(rules: IgnoreRule[]): (line: string) => IgnoreRule | undefined {
  let budget = REGEX_BUDGET;
  const tests = rules.flatMap((rule): [IgnoreRule, (line: string, folded: string) => boolean][] => {
    if (rule.type === 'shape') return [];
    if (rule.type === 'line') return [[rule, (line) => line === rule.text]];
    const text = fold(rule.text);
    if (rule.type === 'text') return [[rule, (_, folded) => folded.includes(text)]];
    const regex = compileRegex(rule.text);
    return [
      [
        rule,
        (line) => (budget -= line.length * regex.programSize()) > 0 && regex.matcher(line).find(),
      ],
    ];
  });
  return (line) => {
    const folded = tests.length > 0 ? fold(line) : '';
    return tests.find(([, test]) => test(line, folded))?.[0];
  };
}

/** Removes the edits that a line pattern covers from a hunk. Undefined if it covers none. */
export function withoutPattern(
  hunk: Hunk,
  pattern: LinePattern,
  matches = matcherOf(pattern),
): Hunk | undefined {
  const { place } = pattern;
  if (place && place.above !== anchorOf(hunk.above)) return undefined;
  const [removed, added] = [hunk.removed.filter(matches), hunk.added.filter(matches)];
  // Unequal counts mean that a matching line was added or removed, and we cannot tell which one.
  if (added.length === 0 || added.length !== removed.length) return undefined;
  const covered = (lines: string[]): Set<string> => new Set(lines.slice(0, place?.count));
  const [gone, fresh] = [covered(removed), covered(added)];
  return {
    ...hunk,
    removed: hunk.removed.filter((line) => !gone.has(line)),
    added: hunk.added.filter((line) => !fresh.has(line)),
  };
}
