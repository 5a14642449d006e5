import type { Element } from 'domhandler';
import type { Search } from '../../../common/domain/reading/element-signature.js';
import { fold } from '../../../common/domain/text.js';
import { isBlock } from '../html/elements.js';
import { hasAncestorIn } from '../select/tree.js';
import { hooksOf } from './hooks.js';
import { parentOf, type Span, type TextIndex } from './text-index.js';

export const MAX_CHOICES = 8;
const MAX_HITS = 200;
/** A named inline element is a better pick than a block that is longer than this. */
const ROOMY_CHARS = 400;
const SHORT_ROW_CHARS = 300;

/** The smallest block around an element that makes sense by itself. */
function blockAround(index: TextIndex, found: Element): Element {
  let block = found;
  let named: Element | undefined;
  for (let above = parentOf(block); above && !isBlock(block); above = parentOf(block)) {
    if (hooksOf(block).length > 0) named = block;
    block = above;
  }
  if (named && (index.sizeOf(block) > ROOMY_CHARS || block.name === 'body')) return named;
  // A cell says little without its row, and an option nothing without its list.
  const row = /^(td|th|option)$/.test(block.name) ? parentOf(block) : undefined;
  return row && (index.sizeOf(row) <= SHORT_ROW_CHARS || block.name === 'option') ? row : block;
}

function hitsOf(
  { text: page }: TextIndex,
  { text = '', end = '', prefix = '', suffix = '' }: Search,
): Span[] {
  const [start, last, before, after] = [fold(text), fold(end), fold(prefix), fold(suffix)];
  const hits: Span[] = [];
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

/** The blocks that show a text. Those in the furniture count only if the content has none. */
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

/** The nearest ancestor that shows more. */
export function wider(index: TextIndex, element: Element): Element[] {
  let above = parentOf(element);
  while (above && index.spans.has(above) && index.sizeOf(above) <= index.sizeOf(element))
    above = parentOf(above);
  return above && index.spans.has(above) ? [above] : [];
}

/** The children of the innermost element that still shows all that this one does. */
function partsInside(index: TextIndex, element: Element): Element[] {
  const children = index.childrenOf(element);
  const [only] = children;
  return only && index.sizeOf(only) === index.sizeOf(element) ? partsInside(index, only) : children;
}

/** The part that keeps `text` in view, or else all the parts to choose from. */
export function narrower(index: TextIndex, element: Element, text = ''): Element[] {
  const parts = partsInside(index, element);
  const keeping = text ? parts.find((part) => index.textOf(part).includes(fold(text))) : undefined;
  return keeping ? [keeping] : parts.slice(0, MAX_CHOICES);
}

const isWhole = ({ name }: Element): boolean =>
  /^(table|ul|ol|dl|p|pre|form|select|h[1-6])$/.test(name);

/** The page's main blocks: the content is split, largest block first, while that gives a few. */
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
