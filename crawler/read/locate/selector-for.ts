import { isTag, type Element } from 'domhandler';
import { textContent } from 'domutils';
import { LIMITS } from '../../../common/domain/limits.js';
import type { Tree } from '../select/tree.js';
import { hooksOf, tagOf } from './hooks.js';
import { parentOf } from './text-index.js';

/** A text this long is prose, whose opening words outlast its position. */
const PROSE_CHARS = 80;
const OPENING_CHARS = [30, 60, 120];
const MAX_ANCESTORS = 12;
/** There is usually one of each of these, and it means something. */
const LANDMARK_TAGS = /^(main|article|h1|table|form|time|address|pre|blockquote|dl|ol|ul|h2)$/;

/** The text as XPath's `normalize-space` gives it. */
const spaced = (element: Element): string =>
  textContent(element)
    .replace(/[ \t\r\n]+/g, ' ')
    .replace(/^ | $/g, '');

/** As much of the start of a text as can be quoted, and typed again. */
const quotable = (text: string, max: number): string =>
  (/^[^"\p{Cc}\p{Cs}]*/u.exec(text.slice(0, max))?.[0] ?? '').replace(/[^\S ][^]*/, '').trimEnd();

const placeAmongLike = (element: Element): number =>
  (element.parent?.children
    .filter(isTag)
    .filter(({ name }) => name === element.name)
    .indexOf(element) ?? 0) + 1;

function* ancestorsOf(element: Element): Generator<Element> {
  for (let above = parentOf(element); above; above = parentOf(above)) yield above;
}

/** By its own names, alone or inside a named ancestor. */
function* byNames(
  element: Element,
  isUnique: (selector: string, element: Element) => boolean,
): Generator<string> {
  const hooks = hooksOf(element);
  yield* hooks;
  if (LANDMARK_TAGS.test(element.name)) yield element.name;
  for (const above of [...ancestorsOf(element)].slice(0, MAX_ANCESTORS)) {
    const anchor = [
      ...hooksOf(above),
      ...(LANDMARK_TAGS.test(above.name) ? [above.name] : []),
    ].find((hook) => isUnique(hook, above));
    if (anchor) for (const hook of [...hooks, tagOf(element)]) yield `${anchor} ${hook}`;
  }
}

/** By the words that label it: its row's first cell, "Price:", its term, or its opening. */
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
  // One of many items or headings loses its place as soon as another is put before it.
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
    const place =
      before.slice(before.indexOf(heading) + 1).filter(({ name }) => name === element.name).length +
      1;
    yield `//${heading.name}[normalize-space()="${title}"]/following-sibling::${tag}[${place}]`;
  }
}

/** By its place below the nearest ancestor that has a name. */
function byPlace(
  element: Element,
  isUnique: (selector: string, element: Element) => boolean,
): string {
  const parent = parentOf(element);
  const anchor =
    element.name === 'body' ? 'body' : hooksOf(element).find((hook) => isUnique(hook, element));
  if (anchor ?? !parent) return anchor ?? tagOf(element);
  const tag = tagOf(element);
  const place =
    tag === '*'
      ? `:nth-child(${parent.children.filter(isTag).indexOf(element) + 1})`
      : `:nth-of-type(${placeAmongLike(element)})`;
  return `${byPlace(parent, isUnique)} > ${tag}${place}`;
}

/** The sturdiest selector that matches this element alone. Undefined if it would be too long. */
export function selectorFor(tree: Tree, element: Element): string | undefined {
  const isUnique = (selector: string, wanted: Element): boolean => {
    const matches = tree.query(selector);
    return matches.length === 1 && matches[0] === wanted;
  };
  if (element.name === 'body') return 'body';
  for (const candidates of [byNames(element, isUnique), byWords(element)]) {
    for (const selector of candidates) if (isUnique(selector, element)) return selector;
  }
  const selector = byPlace(element, isUnique);
  return selector.length <= LIMITS.selectorChars ? selector : undefined;
}
