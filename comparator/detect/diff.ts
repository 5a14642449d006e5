/** The diff stage: every way in which two readings differ, whether it is news or not. */

import { hasLines } from '../../common/domain/diff.js';
import { blocksOf, visibleText, type Region } from '../../common/domain/reading/blocks.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { lineHash, linesOf, surplus } from '../../common/domain/text.js';
import { diffFeatures, type PairedSide } from './diff-features.js';
import type { Difference } from './difference.js';
import { isOnlyMask, keysOf } from './noise/line-keys.js';
import { pairLines, repeatedKeys, type Side } from './pair-lines.js';

export function diffReadings(before: Reading, after: Reading): Difference[] {
  const [old, now] = [offerLine(before), offerLine(after)];
  const offer: Difference[] =
    old && now && old !== now ? [{ kind: 'offer', above: null, removed: [old], added: [now] }] : [];
  return [...offer, ...diffPages(before, after)];
}

/** The price and the stock of a price watch, as one line. */
export function offerLine({ product }: Reading): string | undefined {
  if (!product) return undefined;
  const { price, currency, inStock, preOrder } = product;
  const stock = preOrder
    ? ', pre-order'
    : inStock === null
      ? ''
      : inStock
        ? ', in stock'
        : ', out of stock';
  return `${price ?? '?'} ${currency ?? ''}`.trim() + stock;
}

function diffPages(before: Reading, after: Reading): Difference[] {
  if (!before.layout !== !after.layout) return diffAcrossUpgrade(before, after);
  const content = diffRegions(before, after);
  const boilerplate = diffRegions(before.boilerplate ?? EMPTY, after.boilerplate ?? EMPTY);
  const [wasAside, isAside] = [boilerplateHashes(before), boilerplateHashes(after)];
  const [inContent, crossed] = takeLines(
    content,
    surplus(isAside, wasAside),
    surplus(wasAside, isAside),
  );
  const hashes = (side: 'removed' | 'added'): number[] =>
    crossed.flatMap((one) => one[side].map(lineHash));
  const [inBoilerplate] = takeLines(boilerplate, hashes('added'), hashes('removed'));
  return [
    ...inContent,
    ...crossed,
    ...inBoilerplate.map((one) => ({ ...one, isBoilerplate: true })),
  ];
}

const EMPTY: Region = { text: '' };

const boilerplateHashes = ({ boilerplate, furniture = [] }: Reading): number[] =>
  boilerplate ? linesOf(boilerplate.text).map(lineHash) : furniture;

/** A reading of format 2 has no layout, so the two are compared by what both of them have. */
function diffAcrossUpgrade(before: Reading, after: Reading): Difference[] {
  const reduced = (reading: Reading): Reading => ({
    kind: reading.kind,
    title: reading.title,
    text: visibleText(reading),
    furniture: boilerplateHashes(reading),
  });
  // Which lines count as boilerplate has changed too, and the page has not moved them.
  return diffPages(reduced(before), reduced(after)).filter(({ kind }) => kind !== 'crossed');
}

/** Takes the lines with these hashes out of the text differences, and gives them as crossed ones. */
function takeLines(
  differences: Difference[],
  removed: number[],
  added: number[],
): [Difference[], Difference[]] {
  const taker = (hashes: number[]): ((line: string) => boolean) => {
    const left = new Map<number, number>();
    for (const hash of hashes) left.set(hash, (left.get(hash) ?? 0) + 1);
    return (line) => {
      const count = left.get(lineHash(line)) ?? 0;
      if (count > 0) left.set(lineHash(line), count - 1);
      return count > 0;
    };
  };
  if (removed.length + added.length === 0) return [differences, []];
  const [takesRemoved, takesAdded] = [taker(removed), taker(added)];
  const crossed: Difference[] = [];
  const rest = differences.map((one) => {
    if (one.kind !== 'text') return one;
    const taken = {
      removed: one.removed.filter(takesRemoved),
      added: one.added.filter(takesAdded),
    };
    crossed.push({ ...one, ...taken, kind: 'crossed' });
    return {
      ...one,
      removed: surplus(one.removed, taken.removed),
      added: surplus(one.added, taken.added),
    };
  });
  return [rest.filter(hasLines), crossed.filter(hasLines)];
}

function diffRegions(before: Region, after: Region): Difference[] {
  const [old, now] = pairBlocks(before, after);
  const text = textDifferences(old, now);
  const moves = movesBetweenHeadings(old, now);
  const isReordered =
    text.length + moves.length === 0 && now.partner.some((partner, at) => partner !== at);
  return [
    ...text,
    ...rewordedLines(old, now),
    ...moves,
    ...diffFeatures(before, after, old, now),
    ...(isReordered
      ? [{ kind: 'reordered', above: null, removed: [], added: [] } satisfies Difference]
      : []),
  ];
}

function pairBlocks(before: Region, after: Region): [PairedSide, PairedSide] {
  const [oldBlocks, nowBlocks] = [blocksOf(before), blocksOf(after)];
  const [old, now] = [oldBlocks.map(({ text }) => text), nowBlocks.map(({ text }) => text)];
  let sides: [Side, Side];
  if (before.text === after.text) {
    const side = { keys: now, partner: now.map((_, at) => at) };
    sides = [side, side];
  } else {
    const cache = new Map<string, string>();
    const keys = [keysOf(old, cache), keysOf(now, cache)] as const;
    // If a clock is all that is watched, the clock is the news.
    sides =
      keys[1].length === 1 && keys[1].every(isOnlyMask) ? pairLines(old, now) : pairLines(...keys);
  }
  return [
    { ...sides[0], blocks: oldBlocks },
    { ...sides[1], blocks: nowBlocks },
  ];
}

/** The indexes of the lines that have no partner, by the paired line above them (its index in the earlier reading). */
function unpaired({ blocks, partner }: PairedSide, isBefore: boolean): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  let under = -1;
  blocks.forEach((_, at) => {
    const other = partner[at];
    if (other !== undefined) return void (under = isBefore ? at : other);
    const group = groups.get(under) ?? [];
    group.push(at);
    groups.set(under, group);
  });
  return groups;
}

function textDifferences(old: PairedSide, now: PairedSide): Difference[] {
  const [gone, fresh] = [unpaired(old, true), unpaired(now, false)];
  const lineNow = (under: number): number => old.partner[under] ?? -1;
  const linesAt = ({ blocks }: PairedSide, indexes: number[] = []): string[] =>
    indexes.map((at) => blocks[at]?.text ?? '');
  return [...new Set([...gone.keys(), ...fresh.keys()])]
    .sort((a, b) => lineNow(a) - lineNow(b))
    .map((under) => ({
      kind: 'text',
      above: now.blocks[lineNow(under)]?.text ?? null,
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
    if (headingBefore === undefined || keyAt(old, headingBefore) === keyAt(now, heading)) return [];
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
