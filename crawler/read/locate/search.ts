import type { Element } from 'domhandler';
import type { Search } from '../../../common/domain/reading/element-signature.js';
import { fold } from '../../../common/domain/text.js';
import { isBlock, parentOf } from '../html/elements.js';
import { hasAncestorIn } from '../select/tree.js';
import { simpleSelectorsOf } from './simple-selectors.js';
import type { TextIndex, TextRange } from './text-index.js';

export const MAX_CHOICES = 8;
const MAX_HITS = 200;
/** If the block is longer than this, prefer an inline element that has a stable selector. */
const LONG_BLOCK_CHARS = 400;
const SHORT_ROW_CHARS = 300;

/** The smallest block around an element that makes sense by itself. */
function blockAround(index: TextIndex, found: Element): Element {
  let block = found;
  let named: Element | undefined;
  for (let above = parentOf(block); above && !isBlock(block); above = parentOf(block)) {
    if (simpleSelectorsOf(block).length > 0) named = block;
    block = above;
  }
  if (named && (index.sizeOf(block) > LONG_BLOCK_CHARS || block.name === 'body')) return named;
  // A table cell needs its row for context, and an option needs its list.
  const row = /^(td|th|option)$/.test(block.name) ? parentOf(block) : undefined;
  return row && (index.sizeOf(row) <= SHORT_ROW_CHARS || block.name === 'option') ? row : block;
}

function hitsOf(
  { text: page }: TextIndex,
  { text = '', end = '', prefix = '', suffix = '' }: Search,
): TextRange[] {
  const [start, last, before, after] = [fold(text), fold(end), fold(prefix), fold(suffix)];
  const hits: TextRange[] = [];
  for (
    let at = page.indexOf(before + start);
    start && at >= 0 && hits.length < MAX_HITS;
    at = page.indexOf(before + start, at + 1)
  ) {
    const from = at + before.length;
    const closing = last ? page.indexOf(last + after, from + start.length) : from + start.length;
    if (closing >= 0 && page.startsWith(after, closing + last.length))
      hits.push({ start: from, end: closing + last.length });
  }
  return hits;
}

/** The blocks that contain the text. Boilerplate is used only if the content has no match. */
export function blocksShowing(
  index: TextIndex,
  search: Search,
  boilerplate: Set<Element>,
): Element[] {
  const blocks = [
    ...new Set(hitsOf(index, search).map((hit) => blockAround(index, index.around(hit)))),
  ];
  const own = blocks.filter(
    (block) => !boilerplate.has(block) && !hasAncestorIn(boilerplate, block),
  );
  // A browser scrolls to the first match of a fragment.
  return (own.length > 0 ? own : blocks).slice(0, search.type === 'fragment' ? 1 : MAX_CHOICES);
}

/** The nearest ancestor with more than this much text. */
export function wider(index: TextIndex, element: Element, size: number): Element | undefined {
  let above = parentOf(element);
  while (above && index.ranges.has(above) && index.sizeOf(above) <= size) above = parentOf(above);
  return above && index.ranges.has(above) ? above : undefined;
}

/** The element's children, skipping wrappers that hold all of its text. */
export function partsInside(index: TextIndex, element: Element): Element[] {
  const children = index.childrenOf(element);
  const [only] = children;
  return only && index.sizeOf(only) === index.sizeOf(element) ? partsInside(index, only) : children;
}

/** The part that contains `text`, or else all the parts. */
export function narrower(index: TextIndex, parts: Element[], text = ''): Element[] {
  const keeping = text ? parts.find((part) => index.textOf(part).includes(fold(text))) : undefined;
  return keeping ? [keeping] : parts.slice(0, MAX_CHOICES);
}

const isWhole = ({ name }: Element): boolean =>
  /^(table|ul|ol|dl|p|pre|form|select|h[1-6])$/.test(name);

/** The page's main blocks, found by splitting the largest block until there would be too many. */
export function mainBlocks(index: TextIndex, boilerplate: Set<Element>): Element[] {
  function split(block: Element): Element[] | undefined {
    const parts = isWhole(block)
      ? []
      : index.childrenOf(block).filter((part) => !boilerplate.has(part));
    const [only] = parts;
    if (only && parts.length === 1) return split(only);
    const blocks = parts.filter(isBlock);
    // Paragraphs under a heading are one section, and rows of one class are one list.
    const isSection =
      block !== index.body &&
      parts.some(({ name }) => /^h[2-6]$/.test(name)) &&
      blocks.every(isWhole);
    const isList =
      blocks.length > 3 &&
      new Set(blocks.map(({ name, attribs }) => `${name}.${attribs.class ?? ''}`)).size === 1 &&
      blocks[0]?.name !== 'section';
    return blocks.length < 2 || isSection || (isList && block !== index.body) ? undefined : blocks;
  }

  const bySize = (a: Element, b: Element): number => index.sizeOf(b) - index.sizeOf(a);
  let blocks = split(index.body) ?? [];
  for (let round = 0; round < 20; round++) {
    const room = MAX_CHOICES + 1 - blocks.length;
    const next = blocks
      .toSorted(bySize)
      .find((block) => (split(block)?.length ?? Infinity) <= room);
    if (!next) break;
    blocks = blocks.flatMap((block) => (block === next ? (split(block) ?? []) : [block]));
  }
  const largest = new Set(blocks.toSorted(bySize).slice(0, MAX_CHOICES));
  return blocks.filter((block) => largest.has(block));
}
