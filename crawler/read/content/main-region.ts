import type { Element } from 'domhandler';
import { namesOf } from './hints.js';
import { isMain, NOTHING, ownWords, type Measure } from './measure.js';

/** Outside the main region, a text this long is more likely a notice than a label. */
const NOTICE_CHARS = 200;

/** Where the page marks its main region and means it, all but titles and notices outside it is furniture. */
export function leaveOutsideOfMain(
  body: Element,
  measures: Map<Element, Measure>,
  furniture: Set<Element>,
): void {
  const measure = (element: Element): Measure => measures.get(element) ?? NOTHING;
  function keptWords(element: Element): number {
    if (furniture.has(element)) return 0;
    const size = measure(element);
    return size.shown.reduce(
      (sum, child) => sum - ownWords(measure(child)) + keptWords(child),
      ownWords(size),
    );
  }

  const main = [...measures.keys()].find((one) => isMain(one) && measure(one).chars > 0);
  if (!main) return;
  const inside = keptWords(main);
  if (inside + measure(main).linkChars / 2 < keptWords(body) - inside) return;

  function leave(element: Element): boolean {
    const size = measure(element);
    if (furniture.has(element)) return true;
    const isAlert =
      /^(alert|status)$/.test(element.attribs.role ?? '') ||
      / (alert|notice|incident|status|warning|hero) /.test(namesOf(element));
    const isNotice = element.name === 'p' && ownWords(size) > NOTICE_CHARS;
    if (isMain(element) || isAlert || isNotice || (size.hasTitle && !size.hasMain)) return false;
    const isAllLeft = size.shown.map(leave).every(Boolean) && !size.hasMain;
    if (isAllLeft) furniture.add(element);
    return isAllLeft;
  }
  leave(body);
}
