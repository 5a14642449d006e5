/** Splits a run of changed lines into edits of single lines, so that the noise among them can be taken out. */

import type { Difference } from '../difference.js';
import { withoutWhen } from './calendar.js';
import { withoutSpans } from './countdown.js';
import { withoutAnyCounters } from './counters.js';
import { dayOffsetOf } from './date-words.js';
import { maskRelativeTimes } from './relative-time.js';

/** More lines than this are a rewritten page, and a longer line is prose. Both are news as they are. */
const [MAX_LINES, MAX_CHARS] = [200, 300];

/** A line without its dates, counters and digits. Two versions of one line are paired by it. */
function stableTextOf(line: string): string {
  const lower = line.toLowerCase();
  if (dayOffsetOf(lower) !== undefined) return '';
  return withoutWhen(withoutSpans(withoutAnyCounters(maskRelativeTimes(lower)))).replace(
    /[\d|]/g,
    '',
  );
}

/** Each edit has one line on one side, or on both. The indexes say which lines of the whole it stands for. */
export function editsIn(whole: Difference): { edit: Difference; from: number; to: number }[] {
  const { kind, removed, added, line = 0 } = whole;
  if (kind !== 'text' || removed.length + added.length > MAX_LINES) return [];

  const stableTexts = (lines: string[]): string[] =>
    lines.map((one) => (one.length > MAX_CHARS ? one : stableTextOf(one)));
  const free: (string | undefined)[] = stableTexts(removed);
  const pairs = stableTexts(added).map((text, to) => {
    const from = free.indexOf(text);
    if (from >= 0) free[from] = undefined;
    return { from, to };
  });
  const gone = free.flatMap((text, from) => (text === undefined ? [] : { from, to: -1 }));
  // One line that is left on each side may be the same one, reworded.
  const fresh = pairs.filter(({ from }) => from < 0);
  if (fresh[0] && fresh.length === 1 && gone.length === 1) fresh[0].from = gone.pop()?.from ?? -1;
  const lineAt = (lines: string[], at: number): string[] => (at < 0 ? [] : lines.slice(at, at + 1));
  return [...pairs, ...gone]
    .map(({ from, to }) => ({
      from,
      to,
      edit: {
        ...whole,
        removed: lineAt(removed, from),
        added: lineAt(added, to),
        line: to < 0 ? undefined : line + to,
      },
    }))
    .filter(({ edit }) => [...edit.removed, ...edit.added].every((one) => one.length <= MAX_CHARS));
}
