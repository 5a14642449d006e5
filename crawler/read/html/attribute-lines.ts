import { createHash } from 'node:crypto';
import { isTag, type Element } from 'domhandler';
import type { Tree } from '../select/tree.js';

/** Attributes that hold an element's content or link target. */
const MEANINGFUL =
  /^(src|srcset|data-src|href|alt|title|value|content|datetime|poster|aria-label|aria-valuenow|checked|disabled|d)$/;
/** Styling attributes. They are the only state of something like a coloured status dot. */
const APPEARANCE = /^(class|style|data-(?!v-|react|test).*|aria-.*)$/;
/** An empty list or table is watched for the text it will get, so its styling is ignored. */
const CONTAINERS = /^(ul|ol|dl|table|tbody|select)$/;
const LONGEST_VALUE = 2000;

/** Replaces a long value with a hash, since an inline image can be megabytes long. */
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
