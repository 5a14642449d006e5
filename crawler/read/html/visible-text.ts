import { isTag, isText, type Element, type ParentNode } from 'domhandler';
import { tidyLine } from '../../../common/domain/text.js';
import { buttonLabel, isBlock, isHidden, keepsLineBreaks, needsSpace } from './elements.js';

/** A cell with more lines than this is a column of the page's layout, not a value in a table. */
const MAX_CELL_LINES = 5;

class TextWriter {
  readonly lines: string[] = [];
  private open = '';
  private rowsSeen = 0;

  constructor(private readonly excluded?: Set<Element>) {}

  children(parent: ParentNode, preformatted: boolean): void {
    for (const node of parent.children) {
      if (isText(node)) this.text(node.data, preformatted);
      else if (isTag(node) && !isHidden(node)) this.element(node, preformatted);
    }
  }

  element(element: Element, preformatted: boolean): void {
    const block = isBlock(element);
    if (this.excluded?.has(element)) return block ? this.endLine() : undefined;
    if (element.name === 'tr') return this.row(element);
    const gap = needsSpace(element) ? ' ' : '';
    if (block) this.endLine();
    this.open += gap + buttonLabel(element);
    this.children(element, preformatted || keepsLineBreaks(element));
    if (block) this.endLine();
    else if (element.name !== 'a') this.open += gap;
  }

  endLine(): void {
    const line = this.open && tidyLine(this.open);
    if (line) this.lines.push(line);
    this.open = '';
  }

  private text(data: string, preformatted: boolean): void {
    if (!preformatted) return void (this.open += data);
    const [first = '', ...rest] = data.split('\n');
    this.open += first;
    for (const line of rest) {
      this.endLine();
      this.open = line;
    }
  }

  /** Writes the cells, then joins them into one line unless the table is only there for layout. */
  private row(row: Element): void {
    this.endLine();
    const start = this.lines.length;
    const seen = ++this.rowsSeen;
    const sizes: number[] = [];
    for (const cell of row.children) {
      if (!isTag(cell) || isHidden(cell)) continue;
      const before = this.lines.length;
      this.element(cell, false);
      this.endLine();
      sizes.push(this.lines.length - before);
    }
    // Keep empty cells except at the end, so that a value moving to another column is a change.
    while (sizes.at(-1) === 0) sizes.pop();

    const holdsTable = this.rowsSeen > seen;
    if (
      holdsTable ||
      sizes.filter(Boolean).length < 2 ||
      sizes.some((size) => size > MAX_CELL_LINES)
    )
      return;
    const written = this.lines.splice(start);
    let at = 0;
    this.lines.push(
      sizes
        .map((size) => written.slice(at, (at += size)).join(' '))
        .join(' | ')
        .replace(/ {2}/g, ' ')
        .trimStart(),
    );
  }
}

/** The text of an element as a person sees it, a line per block. The element itself may be hidden. */
export function visibleLines(element: Element, excluded?: Set<Element>): string[] {
  const writer = new TextWriter(excluded);
  writer.element(element, false);
  writer.endLine();
  return writer.lines;
}
