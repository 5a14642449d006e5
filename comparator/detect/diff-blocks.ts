/** Compares two runs of blocks: their text, the headings that they stand under, and their features. */

import { blocksOf, type Block, type Region } from '../../common/domain/reading/blocks.js';
import { areSameFeatures, diffFeatures, type PairedSide } from './diff-features.js';
import type { Difference } from './difference.js';
import { isOnlyMask, keysOf } from './noise/line-keys.js';
import { pairLines, repeatedKeys } from './pair-lines.js';

const HEADING_CHARS = 200;

export interface KeyedBlock extends Block {
  /** What it is paired by. */
  key: string;
  /** Its index in the reading. */
  line: number;
}

export function keyedBlocks(before: Region, after: Region): [KeyedBlock[], KeyedBlock[]] {
  const [old, now] = [blocksOf(before), blocksOf(after)];
  const [oldLines, nowLines] = [old.map(({ text }) => text), now.map(({ text }) => text)];
  const cache = new Map<string, string>();
  let keys =
    before.text === after.text
      ? [oldLines, nowLines]
      : [keysOf(oldLines, cache), keysOf(nowLines, cache)];
  // If a clock is all that is watched, the clock is the news.
  if (keys[1]?.length === 1 && keys[1].every(isOnlyMask)) keys = [oldLines, nowLines];
  const withKeys = (blocks: Block[], ofLines: string[] = []): KeyedBlock[] =>
    blocks.map(({ text, heading, features }, line) => ({
      text,
      heading,
      features,
      key: ofLines[line] ?? '',
      line,
    }));
  return [withKeys(old, keys[0]), withKeys(now, keys[1])];
}

function areSameBlocks(before: KeyedBlock[], after: KeyedBlock[]): boolean {
  for (const [at, { text, key, heading, features }] of before.entries()) {
    const other = after[at];
    const isSameLine = text === other?.text && key === other.key && heading === other.heading;
    if (!isSameLine || !areSameFeatures(features, other.features)) return false;
  }
  return before.length === after.length;
}

/** Each block's `heading` is an index in its own list. */
export function diffBlocks(before: KeyedBlock[], after: KeyedBlock[]): Difference[] {
  if (areSameBlocks(before, after)) return [];
  const [old, now] = pairBlocks(before, after);
  const text = textDifferences(old, now);
  const moves = movesBetweenHeadings(old, now);
  const isReordered =
    text.length + moves.length === 0 && now.partner.some((partner, at) => partner !== at);
  const differences = [...text, ...rewordedLines(old, now), ...moves, ...diffFeatures(old, now)];
  if (isReordered) differences.push({ kind: 'reordered', above: null, removed: [], added: [] });
  return differences.map((one) => ({ ...one, line: after[one.line ?? -1]?.line }));
}

function pairBlocks(before: KeyedBlock[], after: KeyedBlock[]): [PairedSide, PairedSide] {
  const [old, now] = [before.map(({ key }) => key), after.map(({ key }) => key)];
  const isSame = old.length === now.length && old.every((key, at) => key === now[at]);
  const inOrder = { keys: now, partner: now.map((_, at) => at) };
  const sides = isSame ? ([inOrder, inOrder] as const) : pairLines(old, now);
  return [
    { ...sides[0], blocks: before },
    { ...sides[1], blocks: after },
  ];
}

/** The indexes of the lines that have no partner, by the paired line above them (its index in the earlier reading). */
function unpaired({ blocks, partner }: PairedSide, isBefore: boolean): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  let under = -1;
  blocks.forEach((_, at) => {
    const other = partner[at];
    if (other !== undefined) return void (under = isBefore ? at : other);
    groups.getOrInsert(under, []).push(at);
  });
  return groups;
}

function textDifferences(old: PairedSide, now: PairedSide): Difference[] {
  const [gone, fresh] = [unpaired(old, true), unpaired(now, false)];
  const lineNow = (under: number): number => old.partner[under] ?? -1;
  const linesAt = ({ blocks }: PairedSide, indexes: number[] = []): string[] =>
    indexes.map((at) => blocks[at]?.text ?? '');
  const headingOf = ({ blocks }: PairedSide, [first = -1]: number[] = []): string | undefined =>
    blocks[blocks[first]?.heading ?? -1]?.text.slice(0, HEADING_CHARS).toWellFormed();
  return [...new Set([...gone.keys(), ...fresh.keys()])]
    .sort((a, b) => lineNow(a) - lineNow(b))
    .map((under) => ({
      kind: 'text',
      above: now.blocks[lineNow(under)]?.text ?? null,
      heading: headingOf(now, fresh.get(under)) ?? headingOf(old, gone.get(under)),
      removed: linesAt(old, gone.get(under)),
      added: linesAt(now, fresh.get(under)),
      line: fresh.get(under)?.[0],
    }));
}

function rewordedLines(old: PairedSide, now: PairedSide): Difference[] {
  return now.blocks.flatMap(({ text }, line): Difference[] => {
    const before = old.blocks[now.partner[line] ?? -1]?.text ?? text;
    const above = now.blocks[line - 1]?.text ?? null;
    return before === text
      ? []
      : [{ kind: 'reworded', above, removed: [before], added: [text], line }];
  });
}

/**
 * Lines that now stand under another heading, such as "Madrid" going from "Fully booked" to
 * "Taking bookings". A heading that is renamed, added or removed above a line does not move it.
 */
function movesBetweenHeadings(old: PairedSide, now: PairedSide): Difference[] {
  // "Fully booked (3)" and "Fully booked (2)" are one heading.
  const keyAt = ({ keys }: PairedSide, at: number): string =>
    (keys[at] ?? '').replace(/\s*\(\d+\)$/, '');
  const indexOf = (side: PairedSide): Map<string, number> =>
    new Map(side.keys.map((_, at) => [keyAt(side, at), at]));
  let indexes: [Map<string, number>, Map<string, number>] | undefined;

  let repeated: Set<string> | undefined;

  return now.blocks.flatMap(({ text, heading }, line): Difference[] => {
    const lineBefore = now.partner[line] ?? -1;
    const headingBefore = old.blocks[lineBefore]?.heading;
    if (headingBefore === undefined || old.keys[headingBefore] === now.keys[heading]) return [];
    if (keyAt(old, headingBefore) === keyAt(now, heading)) return [];
    // Which copy of a repeated line is paired with which is a guess.
    const onlyHeading =
      heading < 0 ? old.keys[headingBefore] : headingBefore < 0 ? now.keys[heading] : undefined;
    if (onlyHeading !== undefined && (repeated ??= repeatedKeys([old, now])).has(onlyHeading))
      return [];
    const [inOld, inNow] = (indexes ??= [indexOf(old), indexOf(now)]);
    const places = [
      [lineBefore, line],
      [headingBefore, old.partner[headingBefore] ?? inNow.get(keyAt(old, headingBefore))],
      [now.partner[heading] ?? inOld.get(keyAt(now, heading)), heading],
    ].flatMap(([was = -1, is = -1]) => (was >= 0 && is >= 0 ? [{ was, is }] : []));
    if (places.every((a) => places.every((b) => a.was < b.was === a.is < b.is))) return [];

    const [before = null, after = null] = [
      old.blocks[headingBefore]?.text,
      now.blocks[heading]?.text,
    ];
    const under = (title: string | null): string[] => [
      title === null ? text : `${title} › ${text}`,
    ];
    const detail = { type: 'moved', label: text, before, after } as const;
    return [
      {
        kind: 'detail',
        above: null,
        removed: under(before),
        added: under(after),
        detail,
        line,
        lineText: text,
      },
    ];
  });
}
