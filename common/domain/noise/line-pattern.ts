/**
 * Derives line patterns such as `Visitors: #` from edited lines, and matches lines against them.
 */

import { diffArrays } from 'diff';
import { RE2JS } from 're2js';
import { patternId, type LinePattern } from './ignore-rule.js';

const TOKEN =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|\d+(?:[.,:]\d+)*(?![\p{sc=Latin}\d]*\d)|[\p{sc=Latin}\d]+(?:[-_][\p{sc=Latin}\d]+)*|[\p{L}\p{M}]+|[^]/gu;
const NUMBER = /^\d+(?:[.,:]\d+)*$/;
const GAPS = { number: String.raw`\d+(?:[.,:]\d+)*`, word: String.raw`\S+`, any: '.*' };
const MAX_EDITS = 40;
export const MAX_PATTERN_CHARS = 2000;
const ANCHOR_CHARS = 80;

export const ANYTHING: LinePattern = { type: 'shape', parts: ['', ''], gaps: ['any'] };

/** The narrowest pattern that matches both lines: "3 views" and "4 views" give `# views`. */
export function patternOf(before: string, after: string): LinePattern {
  const isShort = before.length + after.length <= 2 * MAX_PATTERN_CHARS;
  const runs =
    isShort &&
    diffArrays(before.match(TOKEN) ?? [], after.match(TOKEN) ?? [], { maxEditLength: MAX_EDITS });
  if (!runs) return ANYTHING;

  const parts = [''];
  const values: [string, string][] = [];
  let open: [string, string] | undefined;
  for (const run of runs) {
    const text = run.value.join('');
    if (!run.added && !run.removed) {
      parts.push((parts.pop() ?? '') + text);
      open = undefined;
      continue;
    }
    if (!open) {
      values.push((open = ['', '']));
      parts.push('');
    }
    open[run.added ? 1 : 0] += text;
  }
  const gaps = values.map((pair) => gapFor(...pair));
  const textGaps = gaps.filter((gap) => gap !== 'number').length;
  if (textGaps <= 1) return { type: 'shape', parts, gaps };
  // Two unrelated sentences share some words by chance, so only a common start and end are kept.
  return {
    type: 'shape',
    parts: [parts[0] ?? '', parts.at(-1) ?? ''].map((end) =>
      /[\p{L}]{3}|[:：]/u.test(end) ? end : '',
    ),
    gaps: ['any'],
  };
}

function gapFor(...values: string[]): LinePattern['gaps'][number] {
  if (values.every((value) => NUMBER.test(value))) return 'number';
  return values.every((value) => /^\S+$/.test(value)) ? 'word' : 'any';
}

/** The matcher runs in linear time, whatever the pattern. */
export function matcherOf({ parts, gaps }: LinePattern): (line: string) => boolean {
  let regex: RE2JS | undefined;
  return (line) => {
    if (!line.startsWith(parts[0] ?? '') || !line.endsWith(parts.at(-1) ?? '')) return false;
    if (gaps.length === 1 && gaps[0] === 'any') return true;
    regex ??= RE2JS.compile(
      parts.map((part, at) => RE2JS.quote(part) + (gaps[at] ? GAPS[gaps[at]] : '')).join(''),
    );
    return line.length <= 2 * MAX_PATTERN_CHARS && regex.matches(line);
  };
}

/** A pattern with almost no letters, such as `€#`, would match unrelated lines too. */
export const isTooBroad = ({ parts }: LinePattern): boolean =>
  (parts.join('').match(/\p{L}/gu)?.length ?? 0) < 3;

/**
 * The line above a hunk, as stored in `place.above`. Its numbers are masked, since they may change.
 */
export const anchorOf = (above: string | null): string =>
  (above ?? '').slice(0, ANCHOR_CHARS).toWellFormed().replace(/\d+/g, '#');

export interface Edit {
  pattern: LinePattern;
  above: string | null;
}

/**
 * Patterns that cover these edits and nothing else. A pattern that is too broad, or that also
 * matches a stable line, applies only where the edit was.
 */
export function scopedPatterns(edits: Edit[], stableLines: string[]): LinePattern[] {
  const patterns = new Map<string, LinePattern>();
  for (const { pattern, above } of edits) {
    const isAnchored = isTooBroad(pattern) || stableLines.some(matcherOf(pattern));
    const key = patternId(pattern) + (isAnchored ? `@${anchorOf(above)}` : '');
    const count = (patterns.get(key)?.place?.count ?? 0) + 1;
    patterns.set(
      key,
      isAnchored ? { ...pattern, place: { above: anchorOf(above), count } } : pattern,
    );
  }
  return [...patterns.values()];
}
