import { isTag, isText, type Element } from 'domhandler';
import { fold } from '../../../common/domain/text.js';
import { buttonLabel, isHidden } from '../html/elements.js';

export interface TextRange {
  start: number;
  end: number;
}

/** A page's visible text as one normalised string (see `fold`), with each element's range in it. */
export class TextIndex {
  readonly text: string;
  /** In the document's order. */
  readonly ranges = new Map<Element, TextRange>();

  /** The runs of text between tags, in order. */
  readonly runs: { text: string; start: number }[] = [];

  constructor(readonly body: Element) {
    let length = 0;
    const add = (text: string): void => {
      const folded = fold(text);
      if (folded) this.runs.push({ text: folded, start: length });
      length += folded.length;
    };
    const visit = (element: Element): void => {
      const range = { start: length, end: length };
      this.ranges.set(element, range);
      add(buttonLabel(element));
      for (const node of element.children) {
        if (isText(node)) add(node.data);
        else if (isTag(node) && !isHidden(node)) visit(node);
      }
      range.end = length;
    };
    visit(body);
    this.text = this.runs.map(({ text }) => text).join('');
  }

  sizeOf(element: Element): number {
    const { start = 0, end = 0 } = this.ranges.get(element) ?? {};
    return end - start;
  }

  textOf(element: Element): string {
    const { start = 0, end = 0 } = this.ranges.get(element) ?? {};
    return this.text.slice(start, end);
  }

  /** The children that show any text. */
  childrenOf(element: Element): Element[] {
    return element.children.filter(isTag).filter((child) => this.sizeOf(child) > 0);
  }

  /** The innermost element that contains the whole range. */
  around({ start, end }: TextRange, top = this.body): Element {
    const inner = this.childrenOf(top).find((child) => {
      const range = this.ranges.get(child);
      return range !== undefined && range.start <= start && range.end >= end;
    });
    return inner ? this.around({ start, end }, inner) : top;
  }
}
