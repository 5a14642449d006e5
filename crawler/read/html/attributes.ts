import { isTag, type Element } from 'domhandler';
import { createHash } from 'node:crypto';
import type { Tree } from '../select/tree.js';

/** What an element shows or leads to. */
const MEANINGFUL =
  /^(src|srcset|data-src|href|alt|title|value|content|datetime|poster|aria-label|aria-valuenow|checked|disabled|d)$/;
/** How it looks, which is all that a bare status light has to tell. */
const APPEARANCE = /^(class|style|data-(?!v-|react|test).*|aria-.*)$/;
/** These are empty for now, and will have text when there is news. */
const CONTAINERS = /^(ul|ol|dl|table|tbody|select)$/;
const LONGEST_VALUE = 2000;

/** An image that is written into the page can be megabytes of noise. */
function shortened(value: string): string {
  if (value.length <= LONGEST_VALUE) return value;
  const hash = createHash('sha256').update(value).digest('hex').slice(0, 16);
  return `${value.slice(0, 40).toWellFormed()}… (${value.length} characters, ${hash})`;
}

function linesOf(element: Element, wanted: RegExp, tree: Tree, excluded: Set<Element>): string[] {
  if (excluded.has(element)) return [];
  const own = Object.entries(element.attribs)
    .filter(([name]) => wanted.test(name))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]) => `${name}: ${shortened(tree.value(name, value))}`.trim());
  return own.concat(
    element.children.filter(isTag).flatMap((child) => linesOf(child, wanted, tree, excluded)),
  );
}

/** An element that has no text (an image, an icon, a link) is watched by its attributes. */
export function attributeLines(element: Element, tree: Tree, excluded: Set<Element>): string[] {
  const meaningful = linesOf(element, MEANINGFUL, tree, excluded);
  if (meaningful.length > 0 || CONTAINERS.test(element.name)) return meaningful;
  return linesOf(element, APPEARANCE, tree, excluded);
}
