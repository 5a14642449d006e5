import { hasFewClocks, maskClocks } from './clocks.js';
import { MASK, maskRelativeTimes } from './relative-time.js';

const COUNTERS = [
  /(?<![\d.,/])(\d+) ?(?:of|\/|von|de|sur|di|van|из) ?(\d+)(?![\d/])/,
  /^(?:#|no\. ?)?(\d+)(?:[.):]|(?<=#\d+)| \|)(?= |$)/,
];
const MIN_COUNTED = 3;
/** Masks are for short lines and the ends of long ones. Inside a paragraph, "ago" is just a word. */
const EDGE_CHARS = 150;

/** Masks "3 of 9" and "3." where they count the rows off from 1, and so shift when a row goes. */
function maskCounters(lines: string[]): string[] {
  const masked = [...lines];
  for (const counter of COUNTERS) {
    let run: number[] = [];
    let total: string | undefined;
    const end = (): void => {
      const rests = run.map((at) => masked[at]?.replace(counter, MASK) ?? '');
      // "1. Mai, 2. Mai" are dates, and "1 of 9, 2 of 9" for nine rows are nothing else.
      const isCounting = new Set(rests).size > run.length / 2 || Number(total) === run.length;
      const isEnough = run.length >= MIN_COUNTED || Number(total) === run.length;
      if (isEnough && isCounting && run.length > 1)
        run.forEach((at, step) => (masked[at] = rests[step] ?? ''));
      run = [];
    };
    lines.forEach((line, at) => {
      const match = counter.exec(line.slice(0, EDGE_CHARS));
      if (!match) return;
      if (Number(match[1]) !== run.length + 1 || match[2] !== total) end();
      total = match[2];
      if (Number(match[1]) === run.length + 1) run.push(at);
    });
    end();
  }
  return masked;
}

const plainEmails = (line: string): string =>
  line.replace(/ ?[[({] ?at ?[\])}] ?/g, '@').replace(/ ?[[({] ?dot ?[\])}] ?/g, '.');

/** Spacing is no news, but the space in "1 2" is not spacing. */
export const withoutSpacing = (line: string): string =>
  line.replace(/(?<!\d)\s+|\s+(?!\d)|[\p{Cf}\uFE0F]/gu, '');

/** For each line, a key that stays the same as long as the line says nothing new. Two texts may share `known`. */
export function keysOf(lines: string[], known = new Map<string, string>()): string[] {
  const areClocksFew = hasFewClocks(lines);
  function masked(piece: string): string {
    const lower = piece.toLowerCase();
    const key = plainEmails(maskClocks(maskRelativeTimes(lower), areClocksFew));
    // Letter case counts, except in a line that has something masked or mended.
    return key === lower && !lower.includes('@') ? piece : key;
  }
  return maskCounters(lines).map((line) => {
    const found = areClocksFew ? known.get(line) : undefined;
    const key = found ?? withoutSpacing(line.length <= 2 * EDGE_CHARS ? masked(line) : line);
    if (areClocksFew) known.set(line, key);
    return key;
  });
}

/** True if there is nothing to a key but what was masked, and perhaps a word for it. */
export const isOnlyMask = (key: string): boolean =>
  key.includes(MASK) && !/\d/.test(key) && (key.match(/\p{L}/gu)?.length ?? 0) <= 20;
