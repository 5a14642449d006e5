import { isTag, isText, type Element } from 'domhandler';
import { fold } from '../../../common/domain/text.js';
import { buttonLabel, isHidden } from '../html/elements.js';

export interface Span {
  start: number;
  end: number;
}

/** All that a page shows as one folded string, and each element's stretch of it. */
export class TextIndex {
  readonly text: string;
  /** In the document's order. */
  readonly spans = new Map<Element, Span>();

  /** The runs of text between tags, in order. */
  readonly pieces: { text: string; start: number }[] = [];

  constructor(readonly body: Element) {
    let length = 0;
    const add = (text: string): void => {
      const folded = fold(text);
      if (folded) this.pieces.push({ text: folded, start: length });
      length += folded.length;
    };
    const visit = (element: Element): void => {
      const span = { start: length, end: length };
      this.spans.set(element, span);
      add(buttonLabel(element));
      for (const node of element.children) {
        if (isText(node)) add(node.data);
        else if (isTag(node) && !isHidden(node)) visit(node);
      }
      span.end = length;
    };
    visit(body);
    this.text = this.pieces.map(({ text }) => text).join('');
  }

  sizeOf(element: Element): number {
    const { start = 0, end = 0 } = this.spans.get(element) ?? {};
    return end - start;
  }

  textOf(element: Element): string {
    const { start = 0, end = 0 } = this.spans.get(element) ?? {};
    return this.text.slice(start, end);
  }

  /** The children that show any text. */
  childrenOf(element: Element): Element[] {
    return element.children.filter(isTag).filter((child) => this.sizeOf(child) > 0);
  }

  /** The innermost element that holds all of a stretch. */
  around({ start, end }: Span, top = this.body): Element {
    const inner = this.childrenOf(top).find((child) => {
      const span = this.spans.get(child);
      return span !== undefined && span.start <= start && span.end >= end;
    });
    return inner ? this.around({ start, end }, inner) : top;
  }
}

export const parentOf = ({ parent }: Element): Element | undefined =>
  parent && isTag(parent) ? parent : undefined;
