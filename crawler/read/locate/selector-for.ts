import { isTag, type Element } from 'domhandler';
import { textContent } from 'domutils';
import { LIMITS } from '../../../common/domain/limits.js';
import { ancestorsOf, parentOf } from '../html/elements.js';
import type { Tree } from '../select/tree.js';
import { simpleSelectorsOf, tagOf } from './simple-selectors.js';

/** Text this long is prose, whose opening words are more stable than its position. */
const PROSE_CHARS = 80;
const OPENING_CHARS = [30, 60, 120];
const MAX_ANCESTORS = 12;
/** Meaningful tags that are often unique on a page. */
const SEMANTIC_TAGS = /^(main|article|h1|table|form|time|address|pre|blockquote|dl|ol|ul|h2)$/;

/** The text as XPath's `normalize-space` gives it. */
export const spaced = (element: Element): string =>
  textContent(element)
    .replace(/[ \t\r\n]+/g, ' ')
    .replace(/^ | $/g, '');

/** The longest prefix that can be quoted in XPath and typed by a user. */
export const quotable = (text: string, max: number): string =>
  (/^[^"\p{Cc}\p{Cs}]*/u.exec(text.slice(0, max))?.[0] ?? '').replace(/[^\S ][^]*/, '').trimEnd();

const positionOfType = (element: Element): number =>
  (element.parent?.children
    .filter(isTag)
    .filter(({ name }) => name === element.name)
    .indexOf(element) ?? 0) + 1;

/** Selectors from its id, labels and classes, alone or under a uniquely named ancestor. */
function* byNames(
  element: Element,
  isUnique: (selector: string, element: Element) => boolean,
): Generator<string> {
  const selectors = simpleSelectorsOf(element);
  yield* selectors;
  if (SEMANTIC_TAGS.test(element.name)) yield element.name;
  for (const above of ancestorsOf(element).slice(0, MAX_ANCESTORS)) {
    const anchor = [
      ...simpleSelectorsOf(above),
      ...(SEMANTIC_TAGS.test(above.name) ? [above.name] : []),
    ].find((selector) => isUnique(selector, above));
    if (anchor)
      for (const selector of [...selectors, tagOf(element)]) yield `${anchor} ${selector}`;
  }
}

/**
 * XPath selectors from text: its row's first cell, a label such as "Price:", its opening words, or
 * the heading before it.
 */
function* byWords(element: Element): Generator<string> {
  const [tag, text] = [tagOf(element), spaced(element)];
  const cells = element.children.filter(isTag);
  const rowLabel = element.name === 'tr' && cells.length > 1 && cells[0] && spaced(cells[0]);
  if (rowLabel && quotable(rowLabel, 80) === rowLabel)
    yield `//tr[normalize-space(*[1])="${rowLabel}"]`;

  const label = /^[^:"\d]{2,40}:/.exec(text)?.[0];
  if (label && quotable(label, 80) === label)
    yield `//${tag}[starts-with(normalize-space(), "${label}")]`;

  const earlier = element.parent?.children.filter(isTag) ?? [];
  // A list item or heading changes position whenever another is inserted before it.
  const isOneOfMany =
    /^(li|h[2-6])$/.test(tag) && earlier.filter(({ name }) => name === tag).length > 2;
  const isKnownByText = (text.length >= PROSE_CHARS && cells.length < 12) || isOneOfMany;
  const start = text.replace(/^[^\p{L}]+/u, '');
  for (const words of isKnownByText ? OPENING_CHARS.map((max) => quotable(start, max)) : []) {
    const holds = `contains(normalize-space(), "${words}")`;
    if (words.length < 8) continue;
    // Editors turn lists into paragraphs and back.
    for (const kind of /^(p|li)$/.test(tag) ? ['*[self::p or self::li]', tag] : [tag]) {
      yield* [`//${kind}[${holds}]`, `//${kind}[${holds}][not(.//${kind}[${holds}])]`];
    }
  }
  const before = earlier.slice(0, earlier.indexOf(element));
  const heading = before.findLast(({ name }) => /^(h[1-6]|dt|th|label)$/.test(name));
  const title = heading && spaced(heading);
  if (heading && title && quotable(title, 80) === title && !/\d{3}/.test(title)) {
    const position =
      before.slice(before.indexOf(heading) + 1).filter(({ name }) => name === element.name).length +
      1;
    yield `//${heading.name}[normalize-space()="${title}"]/following-sibling::${tag}[${position}]`;
  }
}

/** A selector by position, from the nearest uniquely named ancestor. */
function byPosition(
  element: Element,
  isUnique: (selector: string, element: Element) => boolean,
): string {
  const parent = parentOf(element);
  const anchor =
    element.name === 'body'
      ? 'body'
      : simpleSelectorsOf(element).find((selector) => isUnique(selector, element));
  if (anchor ?? !parent) return anchor ?? tagOf(element);
  const tag = tagOf(element);
  const position =
    tag === '*'
      ? `:nth-child(${parent.children.filter(isTag).indexOf(element) + 1})`
      : `:nth-of-type(${positionOfType(element)})`;
  return `${byPosition(parent, isUnique)} > ${tag}${position}`;
}

/** By position alone. It needs no query of the page, but breaks when an element is inserted. */
export const positionalSelector = (element: Element): string => byPosition(element, () => false);

/** The most stable selector that matches only this element. Undefined if it would be too long. */
export function selectorFor(tree: Tree, element: Element): string | undefined {
  const isUnique = (selector: string, wanted: Element): boolean => {
    const matches = tree.query(selector);
    return matches.length === 1 && matches[0] === wanted;
  };
  if (element.name === 'body') return 'body';
  for (const candidates of [byNames(element, isUnique), byWords(element)]) {
    for (const selector of candidates) if (isUnique(selector, element)) return selector;
  }
  const selector = byPosition(element, isUnique);
  return selector.length <= LIMITS.selectorChars ? selector : undefined;
}
