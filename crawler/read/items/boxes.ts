/** The elements that a reading shows, each with its place in the reading's lines. */

import { isText, type Element } from 'domhandler';
import { tidyLine, withSingleSpaces } from '../../../common/domain/text.js';
import { isBlock } from '../html/elements.js';

export interface Box {
  element: Element;
  parent: Box | undefined;
  /** The children that show any text. */
  children: Box[];
  /** The number of pieces of text that were written before it, and by its end. */
  from: number;
  to: number;
  /** Its part of the outline's `anchors`. */
  firstAnchor: number;
  endAnchor: number;
  chars: number;
  /** The part of `chars` that is not in a child. */
  ownChars: number;
  hasPicture: boolean;
  /** The first heading with text that it is or contains. */
  heading: Box | undefined;
  hasPageTitle: boolean;
}

export interface Span {
  lines: [number, number];
  /** Whether it has the start of its first line, and the end of its last, to itself. */
  startsLine: boolean;
  endsLine: boolean;
}

export const isHeading = ({ name }: Element): boolean => name.length === 2 && /h[1-6]/.test(name);

/** Filled in while the text is written, so that items need no walk of their own to find their lines. */
export class Outline {
  readonly roots: Box[] = [];
  readonly anchors: Box[] = [];
  /** For each line, the number of pieces of text that were written by its end. */
  private readonly lineEnds: number[] = [];
  private current: Box | undefined;

  clear(): void {
    this.roots.length = this.anchors.length = this.lineEnds.length = 0;
  }

  open(element: Element, texts: number): void {
    const { length } = this.anchors;
    this.current = {
      element,
      parent: this.current,
      children: [],
      from: texts,
      to: texts,
      firstAnchor: length,
      endAnchor: length,
      chars: 0,
      ownChars: 0,
      hasPicture: element.name === 'img' || element.name === 'picture',
      heading: undefined,
      hasPageTitle: false,
    };
    if (element.name === 'a') this.anchors.push(this.current);
  }

  close(texts: number): void {
    const box = this.current;
    if (!box) return;
    const { element, parent } = box;
    this.current = parent;
    box.to = texts;
    box.endAnchor = this.anchors.length;
    if (parent) parent.hasPicture ||= box.hasPicture;
    if (box.to === box.from) return;

    for (const node of element.children) if (isText(node)) box.ownChars += node.data.trim().length;
    box.chars += box.ownChars;
    if (isHeading(element)) box.heading = box;
    box.hasPageTitle ||= element.name === 'h1';
    (parent?.children ?? this.roots).push(box);
    if (!parent) return;
    parent.chars += box.chars;
    parent.heading ??= box.heading;
    parent.hasPageTitle ||= box.hasPageTitle;
  }

  /** Ends the line with this index. When a row's cells are joined, it replaces the lines after it. */
  endLine(index: number, texts: number): void {
    this.lineEnds.length = index;
    this.lineEnds.push(texts);
  }

  spanOf(from: number, to: number): Span {
    const first = this.linesEndedBy(from);
    const ended = this.linesEndedBy(to);
    const endsLine = this.lineEnds[ended - 1] === to;
    return {
      lines: [first, Math.min(endsLine ? ended : ended + 1, this.lineEnds.length)],
      startsLine: (this.lineEnds[first - 1] ?? 0) === from,
      endsLine,
    };
  }

  private linesEndedBy(texts: number): number {
    let [low, high] = [0, this.lineEnds.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.lineEnds[middle] ?? 0) <= texts) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Its own pieces of text and its children, in order. */
export function partsOf({ element, children }: Box): (string | Box)[] {
  const parts: (string | Box)[] = [];
  let next = 0;
  for (const node of element.children) {
    const child = children[next];
    if (isText(node)) parts.push(node.data);
    else if (child?.element === node) {
      parts.push(child);
      next++;
    } else if ('name' in node && node.name === 'br') parts.push('\n\n');
  }
  return parts;
}

/** No title or detail is longer, so the rest of a large element is not read. */
const READ_CHARS = 600;

function written(box: Box): string {
  let text = '';
  let followsElement = false;
  for (const part of partsOf(box)) {
    if (text.length > READ_CHARS) break;
    if (typeof part === 'string') text += part.length > 40 ? withSingleSpaces(part) : part;
    else {
      const inner = written(part);
      const isCents = part.element.name === 'sup' && /^\d\d$/.test(inner) && /\d$/.test(text);
      // Styles usually set `<span>Cook</span><span>Lisbon</span>` apart.
      const isApart = followsElement && /^\p{L}/u.test(inner);
      if (isBlock(part.element)) text += ` ${inner} `;
      else text += `${isCents ? '.' : isApart ? ' ' : ''}${inner}`;
    }
    followsElement = typeof part !== 'string';
  }
  return text;
}

/** The start of its text, on one line. */
export const textOf = (box: Box): string => tidyLine(written(box));

export const charsOf = (boxes: Box[]): number => boxes.reduce((sum, { chars }) => sum + chars, 0);

export function countBy<T, Key>(all: Iterable<T>, keyOf: (one: T) => Key): Map<Key, number> {
  const counts = new Map<Key, number>();
  for (const one of all) {
    const key = keyOf(one);
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}

/** The key with the highest count. The first wins a tie. */
export function commonest<Key>(counts: Map<Key, number>): Key | undefined {
  let [best, most]: [Key | undefined, number] = [undefined, 0];
  for (const [key, count] of counts) if (count > most) [best, most] = [key, count];
  return best;
}
