import { splitPathLine as split } from '../../common/check/path-line.js';
import type { Hunk } from '../../common/models/change.js';
import type { DiffLine } from './diff-lines.js';
import { bold, rich, struck, type Rich } from './rich.js';
import { markWords } from './word-diff.js';

const SHORT_CHARS = 60;

const MAX_MARKED = 50;

function arrow(before: string, after: string, mayMark: boolean): Rich {
  const pair =
    mayMark && before.length + after.length > 2 * SHORT_CHARS && markWords(before, after);
  return pair ? rich`${pair.removed} → ${pair.added}` : rich`${struck(before)} → ${bold(after)}`;
}

/** Changes to JSON, told by path: `plans[2].price: 10 → 12`. */
export function jsonLines(diff: Hunk[]): DiffLine[] {
  const [removed, added] = [
    diff.flatMap((hunk) => hunk.removed),
    diff.flatMap((hunk) => hunk.added),
  ];
  const isOneValue = removed.length === 1 && added.length === 1;
  const before = new Map(removed.map(split).filter(([path]) => path || isOneValue));
  const paired = new Set<string>();

  const news = added.map((line): DiffLine => {
    const [path, value] = split(line);
    const old = before.get(path);
    if (old === undefined || paired.has(path)) return { kind: 'added', text: [{ text: line }] };
    paired.add(path);
    return {
      kind: 'edited',
      text: rich`${path && `${path}: `}${arrow(old, value, paired.size <= MAX_MARKED)}`,
    };
  });
  const gone = removed.filter((line) => !paired.has(split(line)[0]));
  return [...news, ...gone.map((text): DiffLine => ({ kind: 'removed', text: [{ text }] }))];
}
