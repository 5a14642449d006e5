/** The parts of a page that a person would point at: its tables, its lists and its sections. */

import { isTag, type Element } from 'domhandler';
import { existsOne, findAll } from 'domutils';
import { sectionSelector } from '../../../common/domain/reading/section-selector.js';
import { isBlock, parentOf } from '../html/elements.js';
import { levelOf, sectionFrom } from '../select/section.js';
import { hasAncestorIn } from '../select/tree.js';
import { quotable, spaced } from './selector-for.js';
import type { TextIndex, TextRange } from './text-index.js';

const [MAX_LISTS, MAX_SECTIONS] = [24, 200];
const MIN_ROWS = 3;

export interface Section extends TextRange {
  heading: Element;
  elements: Element[];
  selector: string;
}

const contentOf = (index: TextIndex, boilerplate: Set<Element>): Element[] =>
  [...index.ranges.keys()].filter(
    (one) => index.sizeOf(one) > 0 && !boilerplate.has(one) && !hasAncestorIn(boilerplate, one),
  );

/** The XPath of a heading by its text. A count in it, as in "Jobs (12)", is left out where that is unique. */
function headingPath(heading: Element, texts: Map<Element, string>): string | undefined {
  const text = texts.get(heading) ?? '';
  const others = [...texts].filter(([{ name }]) => name === heading.name);
  const quoted = quotable(text, 80);
  const start = quoted.replace(/[\s(]*\d.*/, '');
  const startingWith = (words: string) => others.filter(([, one]) => one.startsWith(words));
  const isStable = start.length >= 3 && start !== text && startingWith(start).length === 1;
  const [words, isWhole] = isStable ? [start, false] : [quoted, quoted === text];
  if (!words) return undefined;
  const path = `//${heading.name}[${isWhole ? `normalize-space()="${words}"` : `starts-with(normalize-space(), "${words}")`}]`;
  const twins = startingWith(words).filter(([, one]) => !isWhole || one === text);
  return twins.length > 1 ? `(${path})[${twins.findIndex(([one]) => one === heading) + 1}]` : path;
}

const MAX_TITLE_BLOCK_CHARS = 400;
const isHeader = ({ name }: Element): boolean => name === 'header' || name === 'hgroup';

/** True if the box holds the heading with a subtitle or a byline, and the body stands after it. */
function isTitleBlock(index: TextIndex, box: Element, heading: Element): boolean {
  const level = levelOf(heading);
  if (existsOne((one) => one !== heading && levelOf(one) <= level, box.children)) return false;
  const parent = parentOf(box);
  if (isHeader(box) || (parent && isHeader(parent))) return true;
  const size = index.sizeOf(box);
  const following = sectionFrom(box, level).filter(isTag).slice(1);
  return (
    box.name === 'div' &&
    size <= MAX_TITLE_BLOCK_CHARS &&
    following.reduce((sum, one) => sum + index.sizeOf(one), 0) > 2 * size
  );
}

/** Each heading that has something under it, in the page's order. */
export function sectionsOf(index: TextIndex, boilerplate: Set<Element>): Section[] {
  const isHeading = (one: Element): boolean => levelOf(one) <= 6;
  // Hidden headings count for the selector too.
  const texts = new Map(findAll(isHeading, [index.body]).map((one) => [one, spaced(one)]));
  const headings = contentOf(index, boilerplate).filter(isHeading).slice(0, MAX_SECTIONS);
  return headings.flatMap((heading) => {
    let [first, path] = [heading, headingPath(heading, texts)];
    if (!path) return [];
    // A box around the heading may also hold an "edit" link.
    const isWrapper = (box: Element): boolean =>
      (index.childrenOf(box).every((one) => one === first || !isBlock(one)) &&
        index.sizeOf(box) <= index.sizeOf(heading) + 15) ||
      isTitleBlock(index, box, heading);
    for (
      let box = parentOf(first);
      box && box !== index.body && isWrapper(box);
      box = parentOf(box)
    )
      [first, path] = [box, `${path}/..`];
    const nodes = sectionFrom(first, levelOf(heading));
    const start = index.ranges.get(first)?.start ?? 0;
    let next = nodes.at(-1)?.next;
    while (next && !(isTag(next) && index.ranges.has(next))) next = next.next;
    const end =
      (next && isTag(next)
        ? index.ranges.get(next)?.start
        : index.ranges.get(parentOf(first) ?? first)?.end) ?? 0;
    const selector = sectionSelector({ start: path, level: levelOf(heading) });
    return end - start > index.sizeOf(first)
      ? { heading, elements: nodes.filter(isTag), start, end, selector }
      : [];
  });
}

export interface List {
  element: Element;
  kind: 'table' | 'list';
  rows: number;
}

function listAt(index: TextIndex, element: Element): List | undefined {
  if (element.name === 'table') {
    const rows = findAll(({ name }) => name === 'tr', element.children).length;
    const isLayout = existsOne(
      (one) => one.name === 'table' || levelOf(one) <= 2,
      element.children,
    );
    return rows > 1 && !isLayout ? { element, kind: 'table', rows } : undefined;
  }
  const children = index.childrenOf(element);
  const kinds = children.map(
    ({ name, attribs }) => `${name}.${attribs.class?.split(' ', 1).join() ?? ''}`,
  );
  const usual = kinds[kinds.length >> 1] ?? '';
  const isCards =
    /^(article\.|(div|a)\..)/.test(usual) &&
    kinds.filter((one) => one === usual).length >= 0.7 * kinds.length;
  const isList = children.length >= MIN_ROWS && (isCards || /^(ul|ol|dl)$/.test(element.name));
  return isList ? { element, kind: 'list', rows: children.length } : undefined;
}

/** The tables, and then the lists that are in no other. If there are too many, the largest are kept. */
export function listsOf(index: TextIndex, boilerplate: Set<Element>): List[] {
  const all = contentOf(index, boilerplate).flatMap((one) => listAt(index, one) ?? []);
  const elements = new Set(all.map(({ element }) => element));
  const outer = all.filter(
    ({ element, kind }) => kind === 'table' || !hasAncestorIn(elements, element),
  );
  const weight = ({ element, kind }: List): number =>
    index.sizeOf(element) * (kind === 'table' ? 10 : 1);
  const kept = new Set(outer.toSorted((a, b) => weight(b) - weight(a)).slice(0, MAX_LISTS));
  return ['table', 'list'].flatMap((kind) =>
    outer.filter((one) => one.kind === kind && kept.has(one)),
  );
}
