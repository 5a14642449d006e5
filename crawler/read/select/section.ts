import { isTag, isText, type Element, type Text } from 'domhandler';
import { existsOne } from 'domutils';

/** 1 for `h1`, and Infinity for what is no heading. */
export const levelOf = ({ name }: Element): number =>
  Number(/^h([1-6])$/.exec(name)?.[1] ?? Infinity);

/** What `sectionSelector` matches from this start. The XPath engine would take quadratic time for it. */
export function sectionFrom(start: Element, level: number): (Element | Text)[] {
  const nodes: (Element | Text)[] = [start];
  for (let node = start.next; node; node = node.next) {
    if (isTag(node) && existsOne((one) => levelOf(one) <= level, [node])) break;
    if (isTag(node) || isText(node)) nodes.push(node);
  }
  return nodes;
}
