import { diffArrays } from 'diff';
import { RE2JS } from 're2js';
import type { Shape } from './rule.js';

const TOKEN =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|\d+(?:[.,:]\d+)*(?![\p{sc=Latin}\d]*\d)|[\p{sc=Latin}\d]+(?:[-_][\p{sc=Latin}\d]+)*|[\p{L}\p{M}]+|[^]/gu;
const NUMBER = /^\d+(?:[.,:]\d+)*$/;
const GAPS = { number: String.raw`\d+(?:[.,:]\d+)*`, word: String.raw`\S+`, any: '.*' };
const MAX_EDITS = 40;
export const MAX_SHAPE_CHARS = 2000;
const ANCHOR_CHARS = 80;

export const ANYTHING: Shape = { type: 'shape', parts: ['', ''], gaps: ['any'] };

function gapFor(...values: string[]): Shape['gaps'][number] {
  if (values.every((value) => NUMBER.test(value))) return 'number';
  return values.every((value) => /^\S+$/.test(value)) ? 'word' : 'any';
}

/** The narrowest shape that both lines have. */
export function shapeOf(before: string, after: string): Shape {
  const isShort = before.length + after.length <= 2 * MAX_SHAPE_CHARS;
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
  const wordy = gaps.filter((gap) => gap !== 'number').length;
  if (wordy <= 1) return { type: 'shape', parts, gaps };
  // Two free texts share a word here and there by chance, and only their ends mean anything.
  return {
    type: 'shape',
    parts: [parts[0] ?? '', parts.at(-1) ?? ''].map((end) =>
      /[\p{L}]{3}|[:：]/u.test(end) ? end : '',
    ),
    gaps: ['any'],
  };
}

/** Runs in linear time, whatever the shape. */
export function matcherOf({ parts, gaps }: Shape): (line: string) => boolean {
  let pattern: RE2JS | undefined;
  return (line) => {
    if (!line.startsWith(parts[0] ?? '') || !line.endsWith(parts.at(-1) ?? '')) return false;
    if (gaps.length === 1 && gaps[0] === 'any') return true;
    pattern ??= RE2JS.compile(
      parts.map((part, at) => RE2JS.quote(part) + (gaps[at] ? GAPS[gaps[at]] : '')).join(''),
    );
    return line.length <= 2 * MAX_SHAPE_CHARS && pattern.matches(line);
  };
}

/** A shape with no words of its own ("€#") would fit any such line, so it needs a place. */
export const needsPlace = ({ parts }: Shape): boolean =>
  (parts.join('').match(/\p{L}/gu)?.length ?? 0) < 3;

/** The line above a hunk, as a place names it. */
export const anchorOf = (above: string | null): string =>
  (above ?? '').slice(0, ANCHOR_CHARS).toWellFormed().replace(/\d+/g, '#');
