/**
 * Lines are compared by their keys: the text without spacing, and with clocks, relative times and
 * row numbers masked.
 */

import { isAboutAvailability } from './availability.js';
import { hasFewClocks, maskClocks } from './clocks.js';
import { MASK, maskRelativeTimes } from './relative-time.js';
import { withoutDateWords } from './date-words.js';

const ROW_NUMBERS = [
  /(?<![\d.,/])(\d+) ?(?:of|\/|von|de|sur|di|van|из) ?(\d+)(?![\d/])/,
  /^(?:#|no\. ?)?(\d+)(?:[.):]|(?<=#\d+)| \|)(?= |$)/,
];
const MIN_NUMBERED_ROWS = 3;
/**
 * Only the start of a line is searched for a row number, and lines over twice this long keep their
 * times: inside a paragraph, "ago" is just a word.
 */
const EDGE_CHARS = 150;

/**
 * Masks row numbers such as "3 of 9" and "3." that count up from 1, since they shift when a row is
 * removed.
 */
function maskRowNumbers(lines: string[]): string[] {
  const masked = [...lines];
  for (const rowNumber of ROW_NUMBERS) {
    let run: number[] = [];
    let total: string | undefined;
    const end = (): void => {
      const rests = run.map((at) => masked[at]?.replace(rowNumber, MASK) ?? '');
      // Row numbers are followed by differing text, unlike the dates "1. Mai, 2. Mai". A total that
      // equals the number of rows ("1 of 2, 2 of 2") also proves it.
      const isCounting = new Set(rests).size > run.length / 2 || Number(total) === run.length;
      const isEnough = run.length >= MIN_NUMBERED_ROWS || Number(total) === run.length;
      if (isEnough && isCounting && run.length > 1)
        run.forEach((at, index) => (masked[at] = rests[index] ?? ''));
      run = [];
    };
    for (const [at, line] of lines.entries()) {
      const match = rowNumber.exec(line.slice(0, EDGE_CHARS));
      // "1 of 10 left, 2 of 10 left" counts up by chance.
      if (
        !match ||
        (match[2] &&
          isAboutAvailability(line.slice(match.index, match.index + match[0].length + 16)))
      )
        continue;
      if (Number(match[1]) !== run.length + 1 || match[2] !== total) end();
      total = match[2];
      if (Number(match[1]) === run.length + 1) run.push(at);
    }
    end();
  }
  return masked;
}

const plainEmails = (line: string): string =>
  /[[({]/.test(line)
    ? line.replace(/ ?[[({] ?at ?[\])}] ?/g, '@').replace(/ ?[[({] ?dot ?[\])}] ?/g, '.')
    : line;

/** Removes whitespace, except between digits, so that "1 2" and "12" stay different. */
export const withoutSpacing = (line: string): string =>
  line.replace(/(?<!\d)\s+|\s+(?!\d)|[\p{Cf}\uFE0F]/gu, '');

function withMasks(line: string, areClocksFew: boolean): string {
  const lower = line.toLowerCase();
  const key = plainEmails(maskClocks(maskRelativeTimes(lower), areClocksFew));
  // Letter case counts, except in a line with a masked part or an email address.
  return key === lower && !lower.includes('@') ? line : key;
}

/** The key of each line. Two texts may share a `cache`. */
export function keysOf(lines: string[], cache = new Map<string, string>()): string[] {
  const areClocksFew = hasFewClocks(lines);
  const keys: string[] = [];
  for (const line of maskRowNumbers(lines)) {
    let key = areClocksFew ? cache.get(line) : undefined;
    if (key === undefined) {
      key = withoutSpacing(line.length <= 2 * EDGE_CHARS ? withMasks(line, areClocksFew) : line);
      if (areClocksFew) cache.set(line, key);
    }
    keys.push(key);
  }
  return keys;
}

/**
 * True if a key is only a masked part with at most a short label, as in "Updated 5 minutes ago".
 */
export const isOnlyMask = (key: string): boolean =>
  key.includes(MASK) && !/\d/.test(key) && (key.match(/\p{L}/gu)?.length ?? 0) <= 20;

const DATE_OR_TIME = /\d:\d\d|\d[./-]\d\d?[./-]\d/;

/** "Rust developer · €50,000" is the same line at another salary. "14 March · Available" is not on another day. */
export function identityOf(line: string): string {
  const lower = maskRelativeTimes(line.toLowerCase());
  // Words such as "to" and "do" are weekdays in some language.
  const longWords = lower.match(/\p{L}{3,}/gu)?.join(' ') ?? '';
  const isDated = DATE_OR_TIME.test(lower) || withoutDateWords(longWords) !== longWords;
  return isDated ? keysOf([line]).join() : keysOf([line]).join().replace(/\d+/g, '#');
}
