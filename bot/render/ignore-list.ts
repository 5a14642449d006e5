import { idOf, patternId } from '../../common/domain/noise/ignore-rule.js';
import { HEARABLE } from '../../common/models/noise.js';
import type { State } from '../../common/models/state.js';
import type { Watch } from '../../common/models/watch.js';
import type { Words } from '../wording/index.js';
import { button, inRows, type Button } from './message.js';
import { lines, type Rich } from './rich.js';

interface IgnoreListEntry {
  row: (at: number) => Rich;
  command: string;
  argument: string;
}

function entriesOf(words: Words, { filters }: Watch, state: State | undefined): IgnoreListEntry[] {
  const learned = state?.noise.learned.map(({ shape: pattern }) => pattern) ?? [];
  const onlyNew = { row: words.noise.onlyNewRow, command: 'flips', argument: 'all' };
  return [
    ...filters.ignored.map((entry) => ({
      row: (at: number) => words.noise.ignoredRow(at, entry),
      command: 'unignore',
      argument: idOf(entry),
    })),
    ...learned
      .filter((pattern) => !filters.unlearned.includes(patternId(pattern)))
      .map((pattern) => ({
        row: (at: number) => words.noise.learnedRow(at, pattern),
        command: 'unlearn',
        argument: patternId(pattern),
      })),
    ...(filters.flips === 'new' ? [onlyNew] : []),
    ...HEARABLE.filter((kind) => filters.heard?.includes(kind)).map((kind) => ({
      row: (at: number) => words.lists.heardRow(at, kind),
      command: 'unhear',
      argument: kind,
    })),
  ];
}

/**
 * Lists a watch's ignore rules, learned noise and flip setting, each with an undo button. Shows
 * `count` entries, starting at `from`.
 */
export function ignoreList(
  words: Words,
  watch: Watch,
  state: State | undefined,
  from: number,
  count: number,
): { text: Rich; buttons: Button[][] } {
  const all = entriesOf(words, watch, state);
  const shown = all.slice(from, from + count);
  const undo = shown.map(({ command, argument }, at) =>
    button(words.buttons.undoNumber(from + at + 1), command, watch.number, argument),
  );
  const left = all.length - from - count;
  const more =
    left > 0
      ? [button(words.buttons.moreRules(left), 'ignored', watch.number, String(from + count))]
      : [];
  return {
    text: lines(...shown.map(({ row }, at) => row(from + at + 1))),
    buttons: inRows([...undo, ...more], 4),
  };
}
