import { Element, isTag, isText, type Text } from 'domhandler';
import { existsOne } from 'domutils';
import { isBlock } from '../html/elements.js';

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

/** Puts each run of text and inline elements into a box, so that a sentence with a link stays one line. */
export function asBlocks(nodes: (Element | Text)[]): Element[] {
  const blocks: Element[] = [];
  let run: Element | undefined;
  for (const node of nodes) {
    if (isTag(node) && (isBlock(node) || node.name === 'iframe' || blocks.length === 0)) {
      blocks.push(node);
      run = undefined;
    } else if (run) run.children.push(node);
    else if (isTag(node) || node.data.trim()) {
      run = new Element('div', {}, [node]);
      run.parent = node.parent;
      blocks.push(run);
    }
  }
  return blocks;
}
