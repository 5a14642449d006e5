/** The diff stage: every way in which two readings differ, whether it is news or not. */

import { diffArrays } from 'diff';
import { hasLines } from '../../common/domain/diff.js';
import { blocksOf, visibleText, type Region } from '../../common/domain/reading/blocks.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { fold, lineHash, linesOf, surplus } from '../../common/domain/text.js';
import { diffBlocks, keyedBlocks } from './diff-blocks.js';
import { diffLinelessFeatures } from './diff-features.js';
import type { Difference } from './difference.js';
import { diffLists } from './lists/diff-lists.js';

/** `pastItems` are those that have left the list or the feed, so that one which returns is not new. */
export function diffReadings(
  before: Reading,
  after: Reading,
  pastItems: string[] = [],
): Difference[] {
  const [old, now] = [offerLine(before), offerLine(after)];
  const offer: Difference[] =
    old && now && old !== now ? [{ kind: 'offer', above: null, removed: [old], added: [now] }] : [];
  return [...offer, ...diffPages(before, after, pastItems)];
}

/** The price and the stock of a price watch, as one line. */
function offerLine({ product }: Reading): string | undefined {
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

function diffPages(before: Reading, after: Reading, pastItems: string[] = []): Difference[] {
  if (!before.layout !== !after.layout) return diffAcrossUpgrade(before, after);
  const content = [...diffLists(before, after, pastItems), ...diffLinelessFeatures(before, after)];
  const boilerplate = diffBlocks(
    ...keyedBlocks(before.boilerplate ?? EMPTY, after.boilerplate ?? EMPTY),
  );
  const isSameText = before.boilerplate && before.boilerplate.text === after.boilerplate?.text;
  const [wasAside, isAside] = isSameText
    ? [[], []]
    : [boilerplateHashes(before), boilerplateHashes(after)];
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
    if (one.kind !== 'text' || one.item) return one;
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

/** A reading of format 2 has no layout, so the two are compared by what both of them have. */
function diffAcrossUpgrade(before: Reading, after: Reading): Difference[] {
  const current = before.layout ? before : after;
  const blocks = blocksOf(current);
  const headings = new Set(blocks.flatMap(({ heading }) => blocks[heading]?.text ?? []));
  const reduced = (reading: Reading): Reading => {
    const text = visibleText(reading);
    // The lines that are headings today are taken for headings on both sides.
    const sections = linesOf(text).flatMap((line, at): [number, number][] =>
      headings.has(line)
        ? [
            [at, -1],
            [at + 1, at],
          ]
        : [],
    );
    return {
      kind: reading.kind,
      title: reading.title,
      text,
      layout: { sections, features: [], revealed: [] },
      furniture: boilerplateHashes(reading),
    };
  };
  const differences = diffPages(reduced(before), reduced(after));

  // The older reader split the content from the boilerplate at other places, even within a line.
  const crossedIn = differences
    .filter(({ kind }) => kind === 'crossed')
    .flatMap(({ added }) => added);
  const wholeLines = [...crossedIn, ...linesOf(after.boilerplate?.text ?? '')].map(fold).join('\n');
  const oldHashes = new Set(before.furniture);
  return differences.flatMap((one) => {
    if (one.kind !== 'text') return one.kind === 'crossed' ? [] : one;
    const rest = {
      ...one,
      removed: surplus(one.removed, one.added).filter((line) => !isPartOf(line, crossedIn)),
      added: surplus(one.added, one.removed).filter((line) => !oldHashes.has(lineHash(line))),
    };
    const runs = diffArrays(rest.removed.join(' ').split(' '), rest.added.join(' ').split(' '), {
      maxEditLength: 200,
    });
    const isOnlyBorder = runs?.every(({ value, added, removed }) => {
      const words = value.join(' ');
      return (
        !fold(words) ||
        (removed ? wholeLines.includes(fold(words)) : !added || oldHashes.has(lineHash(words)))
      );
    });
    return hasLines(rest) && !(isOnlyBorder && rest.added.length > 0) ? rest : [];
  });
}

const MAX_CROSSED_LINES = 500;

/** True if one of these lines has all its words, in their order. */
function isPartOf(line: string, others: string[]): boolean {
  const words = line.split(' ');
  return others.slice(0, MAX_CROSSED_LINES).some((other) => {
    let from = 0;
    return words.every((word) => (from = other.indexOf(word, from) + 1) > 0);
  });
}
