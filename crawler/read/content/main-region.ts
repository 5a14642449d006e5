import type { Element } from 'domhandler';
import { isMain } from '../html/elements.js';
import { namesOf } from './hints.js';
import { ownWords, type Measure } from './measure.js';

/** Outside the main region, a text this long is more likely a notice than a label. */
const NOTICE_CHARS = 200;

function mainIn(size: Measure): Measure | undefined {
  if (isMain(size.element) && size.chars > 0) return size;
  for (const inner of size.shown) {
    const main = inner.hasMain ? mainIn(inner) : undefined;
    if (main) return main;
  }
  return undefined;
}

function keptWords(size: Measure, boilerplate: Set<Element>): number {
  if (boilerplate.has(size.element)) return 0;
  let words = ownWords(size);
  for (const inner of size.shown) words += keptWords(inner, boilerplate) - ownWords(inner);
  return words;
}

/** True if all of it is furniture now. */
function leave(size: Measure, boilerplate: Set<Element>): boolean {
  const { element } = size;
  if (boilerplate.has(element)) return true;
  const isAlert =
    /^(alert|status)$/.test(element.attribs.role ?? '') ||
    / (alert|notice|incident|status|warning|hero) /.test(namesOf(element));
  const isNotice = element.name === 'p' && ownWords(size) > NOTICE_CHARS;
  if (isMain(element) || isAlert || isNotice || (size.hasTitle && !size.hasMain)) return false;
  let isAllLeft = !size.hasMain;
  for (const inner of size.shown) if (!leave(inner, boilerplate)) isAllLeft = false;
  if (isAllLeft) boilerplate.add(element);
  return isAllLeft;
}

/** Where the page marks its main region and means it, all but titles and notices outside it is furniture. */
export function leaveOutsideOfMain(body: Measure, boilerplate: Set<Element>): void {
  const main = mainIn(body);
  if (!main) return;
  const inside = keptWords(main, boilerplate);
  if (inside + main.linkChars / 2 >= keptWords(body, boilerplate) - inside)
    leave(body, boilerplate);
}
