import { countLines, itemsIn, signedText, type Hunk } from '../../common/domain/diff.js';
import { packedText } from '../../common/domain/large-diff.js';
import { splitPathLine as split } from '../../common/domain/reading/json-line.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { clip } from '../../common/domain/text.js';
import type { Change } from '../../common/models/change.js';
import type { Words } from '../wording/index.js';
import { isLinkable, itemTitle, sentencesFor } from './details.js';
import { bold, clipped, italic, lengthOf, lines, link, rich, struck, type Rich } from './rich.js';
import { linkBytesOf } from './telegram-html.js';
import { aroundMarks, markWords } from './word-diff.js';

export interface DiffLine {
  /** `detail` is a line under an item's title. `edited` lines are shown with no sign before them. */
  kind: 'heading' | 'context' | 'detail' | 'removed' | 'added' | 'edited';
  text: Rich;
}

const MAX_CHARS = 3000;
const MAX_LINES = 40;
const MAX_LINK_BYTES = 6000;
/** Word diffs are expensive, so after this many pairs of lines the rest are shown unmarked. */
const MAX_MARKED_PAIRS = 200;
/** Past this many hunks, or lines of one hunk, the rest is one run of plain text, which is quick to render. */
const MAX_SEPARATE = 1000;
const LOOK_AHEAD = 3;
/** A changed line this short ("€39", "Open") means little without the line above it. */
const TERSE_CHARS = 24;
const SHORT_CHARS = 80;
const EXCERPT_CHARS = 120;
/** Two versions of a line that are this long together are shown as one. */
const INLINE_CHARS = 200;

function itemLine(text: string, href: string | null | undefined): DiffLine {
  return { kind: 'added', text: isLinkable(href) ? link(text, href) : [{ text }] };
}

const withTailJoined = (all: string[]): string[] =>
  all.length > MAX_SEPARATE
    ? [...all.slice(0, MAX_SEPARATE), all.slice(MAX_SEPARATE).join('\n')]
    : all;

const detailLine = (text: string): DiffLine => ({ kind: 'detail', text: [{ text }] });

const asPlainText = (text: string): DiffLine[] => [{ kind: 'edited', text: [{ text }] }];

function hunkLines(hunk: Hunk, budget: { pairs: number }): DiffLine[] {
  const { above, links } = hunk;
  if (links) return hunk.added.map((text, index) => itemLine(text, links[index]));
  const [removed, added] = [withTailJoined(hunk.removed), withTailJoined(hunk.added)];
  const gone = removed.map((text): Rich => [{ text }]);
  const fresh = added.map((text): Rich => [{ text }]);
  /** By the index of its new version, the index of the old one and the two in one line. */
  const inline = new Map<number, [number, Rich]>();
  let next = 0;
  removed.forEach((before, index) => {
    for (let at = next; at < Math.min(added.length, next + LOOK_AHEAD); at++) {
      const pair = budget.pairs-- > 0 && markWords(before, added[at] ?? '');
      if (!pair) continue;
      [gone[index], fresh[at], next] = [pair.removed, pair.added, at + 1];
      if (before.length + (added[at]?.length ?? 0) > INLINE_CHARS)
        inline.set(at, [index, pair.inline]);
      break;
    }
  });

  const [before = '', after = ''] = [removed[0], added[0]];
  const isSwap = removed.length === 1 && added.length === 1 && next === 0;
  if (isSwap && before.length + after.length <= 2 * SHORT_CHARS) {
    [gone[0], fresh[0]] = [struck(before), bold(after)];
  }
  const isTerse = before.length <= TERSE_CHARS && after.length <= TERSE_CHARS;
  return [
    ...(above && isTerse
      ? [{ kind: 'context', text: italic(clip(above, SHORT_CHARS)) } as const]
      : []),
    ...inPageOrder(gone, fresh, inline),
  ];
}

/** Each edited line stands where it is in the page, after the removed and the added lines above it. */
function inPageOrder(gone: Rich[], fresh: Rich[], inline: Map<number, [number, Rich]>): DiffLine[] {
  const all: DiffLine[] = [];
  let [from, to] = [0, 0];
  for (const [at, [index, text]] of [
    ...inline,
    [fresh.length, [gone.length, []]] satisfies [number, [number, Rich]],
  ]) {
    for (const one of gone.slice(from, index)) all.push({ kind: 'removed', text: one });
    for (const one of fresh.slice(to, at)) all.push({ kind: 'added', text: one });
    if (text.length > 0) all.push({ kind: 'edited', text });
    [from, to] = [index + 1, at + 1];
  }
  return all;
}

const LONG_EDIT_CHARS = 400;

/** True if the changed lines, apart from items, are more than can be taken in at a glance. */
export function isLongEdit(diff: Hunk[]): boolean {
  let chars = 0;
  const isPastLimit = (line: string): boolean => (chars += line.length) > LONG_EDIT_CHARS;
  return diff.some(
    ({ item, detail, links, removed, added }) =>
      !(item ?? detail ?? links) && (removed.some(isPastLimit) || added.some(isPastLimit)),
  );
}

/** How many lines were edited, added and removed. */
export function countEdits(diff: Hunk[]): Record<'edited' | 'added' | 'removed', number> {
  const counts = { edited: 0, added: 0, removed: 0 };
  for (const hunk of diff.filter(({ item }) => !item)) {
    const [added, removed] = [countLines([hunk], 'added'), countLines([hunk], 'removed')];
    const edited = Math.min(added, removed);
    counts.edited += edited;
    counts.added += added - edited;
    counts.removed += removed - edited;
  }
  return counts;
}

/** Every line of a diff, hunk by hunk, with the changed words marked. */
export function markedHunks(words: Words, diff: Hunk[], kind?: Reading['kind']): DiffLine[][] {
  const { added, changed, gone, rest } = sectionsOf(words, diff, kind);
  return [
    ...added,
    ...changed,
    ...gone.map((title): DiffLine[] => [{ kind: 'removed', text: [{ text: title }] }]),
    ...rest,
  ];
}

/** A diff in the order of an alert: new items, changed ones, the titles of those that are gone, and all else. */
export function sectionsOf(
  words: Words,
  diff: Hunk[],
  kind?: Reading['kind'],
): Record<'added' | 'changed' | 'rest', DiffLine[][]> & { gone: string[] } {
  const plain = (text: Rich): DiffLine => ({ kind: 'edited', text });
  const { added, changed, removed } = itemsIn(diff);
  const budget = { pairs: MAX_MARKED_PAIRS };
  const end = packedText(diff);
  return {
    added: added.map(({ item }) => [plain(itemTitle(item)), ...item.details.map(detailLine)]),
    changed: changed.map(({ item, hunks }) =>
      item.status === 'back'
        ? [plain(words.lists.back(itemTitle(item))), ...item.details.map(detailLine)]
        : [
            plain(itemTitle(item)),
            ...linesOfHunks(
              words,
              hunks.map((hunk) => ({
                ...hunk,
                above: hunk.above === item.title ? null : hunk.above,
              })),
              kind,
              budget,
            ).flat(),
          ],
    ),
    gone: removed.map(({ item }) => item.title),
    rest: [
      ...linesOfHunks(
        words,
        diff.filter(({ item, packed }) => !item && !packed),
        kind,
        budget,
      ),
      ...(end ? [asPlainText(end)] : []),
    ],
  };
}

function linesOfHunks(
  words: Words,
  diff: Hunk[],
  kind: Reading['kind'] | undefined,
  budget: { pairs: number },
): DiffLine[][] {
  if (diff.length === 0) return [];
  if (diff.length > MAX_SEPARATE) {
    const first = linesOfHunks(words, diff.slice(0, MAX_SEPARATE), kind, budget);
    return [...first, asPlainText(signedText(diff.slice(MAX_SEPARATE)))];
  }
  if (kind === 'json') return [jsonLines(diff)];
  const showsHeadings = isLongEdit(diff);
  let lastHeading: string | undefined;
  const text = diff.flatMap((hunk): DiffLine[][] => {
    const { detail, heading, removed, added } = hunk;
    if (!detail && showsHeadings && heading && heading !== lastHeading) {
      const title: DiffLine = {
        kind: 'heading',
        text: italic(clip((lastHeading = heading), SHORT_CHARS)),
      };
      return [
        [title, ...hunkLines(hunk.above === heading ? { ...hunk, above: null } : hunk, budget)],
      ];
    }
    if (!detail) return [hunkLines(hunk, budget)];
    if (detail.type !== 'updated') return [];
    const title: DiffLine = {
      kind: 'edited',
      text: words.details.updated(itemLine(detail.label, detail.url).text),
    };
    return [[title, ...hunkLines({ above: null, removed, added }, budget)]];
  });
  const sentences = sentencesFor(words, diff).map(({ context, text: sentence }): DiffLine => ({
    kind: 'edited',
    text: context ? rich`${italic(context)}: ${sentence}` : sentence,
  }));
  return sentences.length > 0 ? [sentences, ...text] : text;
}

function withDiffPrefix({ kind, text }: DiffLine): Rich {
  if (kind === 'heading') return rich`§ ${text}`;
  if (kind !== 'added' && kind !== 'removed') return aroundMarks(text);
  return kind === 'added' ? rich`+ ${aroundMarks(text)}` : rich`− ${aroundMarks(text)}`;
}

/** As many hunks from the start as fit into this share of a message, each of them whole. */
export function firstHunks(hunks: DiffLine[][], share: number): { text: Rich; count: number } {
  let [text, count, lineCount]: [Rich, number, number] = [[], 0, 0];
  for (const hunk of hunks) {
    const longer = lines(
      text,
      ...hunk
        .slice(0, MAX_LINES * share)
        .map((line) => clipped(withDiffPrefix(line), MAX_CHARS * share)),
    );
    lineCount += hunk.length;
    if (lineCount > MAX_LINES * share || !fits(longer, share)) break;
    [text, count] = [longer, count + 1];
  }
  return { text, count };
}

const fits = (text: Rich, share: number): boolean =>
  lengthOf(text) <= MAX_CHARS * share && linkBytesOf(text) <= MAX_LINK_BYTES * share;

function take(all: DiffLine[], kinds: DiffLine['kind'][], chars: number, count: number): Rich {
  const wanted = all
    .filter(({ kind }) => kinds.includes(kind))
    .slice(0, count)
    .filter(({ kind }, at, kept) => kind !== 'heading' || (kept[at + 1]?.kind ?? kind) !== kind);
  return clipped(lines(...wanted.map(withDiffPrefix)), chars);
}

/** A diff for this share of a message. If it has to be cut, the new text comes first and gets most of the room. */
export function chatDiff(hunks: DiffLine[][], share = 1): { text: Rich; isCut: boolean } {
  const all = hunks.flat();
  const [maxChars, maxLines] = [MAX_CHARS * share, MAX_LINES * share];
  const whole = all.length <= maxLines && lines(...all.map(withDiffPrefix));
  if (whole && fits(whole, share)) return { text: whole, isCut: false };
  const added = take(all, ['heading', 'added', 'edited'], maxChars * 0.6, maxLines / 2);
  const removed = take(all, ['removed'], maxChars * 0.2, maxLines / 4);
  return { text: lines(added, removed), isCut: true };
}

/** A short excerpt of a change, for the history and for summaries. */
export function excerptOf(
  words: Words,
  { diff, kind, move, at }: Pick<Change, 'diff' | 'kind' | 'move' | 'at'>,
  count: number,
): Rich {
  if (move) return words.prices.move(move, at);
  const changed = markedHunks(words, diff, kind)
    .flat()
    .filter((line) => !['heading', 'context', 'detail'].includes(line.kind));
  const fresh = changed.filter((line) => line.kind !== 'removed');
  const shown = (changed.length > count && fresh.length > 0 ? fresh : changed).slice(0, count);
  const linesIn = ({ text }: DiffLine): number => text[0]?.text.split('\n').length ?? 1;
  const left = changed.reduce((sum, line) => sum + linesIn(line), 0) - shown.length;
  return lines(
    ...shown.map((line) => clipped(withDiffPrefix(line), EXCERPT_CHARS)),
    left > 0 && words.watch.moreLines(left),
  );
}

const SHORT_VALUE_CHARS = 60;

const MAX_MARKED_VALUES = 50;

function arrow(before: string, after: string, mayMark: boolean): Rich {
  const pair =
    mayMark && before.length + after.length > 2 * SHORT_VALUE_CHARS && markWords(before, after);
  return pair ? rich`${pair.removed} → ${pair.added}` : rich`${struck(before)} → ${bold(after)}`;
}

/** Shows JSON changes by path: `plans[2].price: 10 → 12`. */
function jsonLines(diff: Hunk[]): DiffLine[] {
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
      text: rich`${path && `${path}: `}${arrow(old, value, paired.size <= MAX_MARKED_VALUES)}`,
    };
  });
  const gone = removed.filter((line) => !paired.has(split(line)[0]));
  return [...news, ...gone.map((text): DiffLine => ({ kind: 'removed', text: [{ text }] }))];
}
