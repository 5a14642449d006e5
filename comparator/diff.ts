import { diffArrays } from 'diff';
import type { Hunk } from '../common/models/change.js';

/** The shortest diff costs the square of its length, so a huge one is found more roughly. */
const MAX_EDITS = 1000;

interface Run {
  value: string[];
  added: boolean;
  removed: boolean;
}

/** The lines of `lines` that `others` has no (further) copy of. */
function surplus(lines: string[], others: string[]): string[] {
  const copies = new Map<string, number>();
  for (const line of others) copies.set(line, (copies.get(line) ?? 0) + 1);
  return lines.filter((line) => {
    const left = copies.get(line) ?? 0;
    copies.set(line, left - 1);
    return left <= 0;
  });
}

function roughRuns(before: string[], after: string[]): Run[] {
  const [gone, fresh] = [surplus(before, after), surplus(after, before)];
  const onlyMoved = gone.length === 0 && fresh.length === 0;
  return [
    { value: onlyMoved ? before : gone, added: false, removed: true },
    { value: onlyMoved ? after : fresh, added: true, removed: false },
  ];
}

export const linesOf = (text: string): string[] => (text === '' ? [] : text.split('\n'));

export function diffText(beforeText: string, afterText: string): Hunk[] {
  const [before, after] = [linesOf(beforeText), linesOf(afterText)];
  const runs = diffArrays(before, after, { maxEditLength: MAX_EDITS }) ?? roughRuns(before, after);

  const hunks: Hunk[] = [];
  let above: string | null = null;
  let open: Hunk | undefined;
  for (const run of runs) {
    if (!run.added && !run.removed) {
      above = run.value.at(-1) ?? null;
      open = undefined;
      continue;
    }
    if (!open) hunks.push((open = { above, removed: [], added: [] }));
    if (run.added) open.added = open.added.concat(run.value);
    else open.removed = open.removed.concat(run.value);
  }
  return hunks;
}
