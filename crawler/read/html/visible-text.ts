import { isTag, isText, type Element, type ParentNode } from 'domhandler';
import { tidyLine } from '../../../common/domain/text.js';
import { buttonLabel, isBlock, isHidden, keepsLineBreaks, needsSpace } from './elements.js';

/** A cell with more lines than this is a column of the page's layout, not a value in a table. */
const MAX_CELL_LINES = 5;
const NOT_SPACE = /[^\s\u200B]/;

export class TextWriter {
  readonly lines: string[] = [];
  protected open = '';
  /** Counts the pieces of text so far, which tells whether an element has any. */
  protected texts = 0;
  protected isFull = false;
  private rowsSeen = 0;

  constructor(protected readonly excluded?: Set<Element>) {}

  children(parent: ParentNode, preformatted: boolean): void {
    for (const node of parent.children) {
      if (this.isFull) return;
      if (isText(node)) this.text(node.data, preformatted);
      else if (isTag(node) && isHidden(node)) this.skip?.(node);
      else if (isTag(node)) this.element(node, preformatted);
    }
  }

  element(element: Element, preformatted: boolean): void {
    const block = isBlock(element);
    if (this.excluded?.has(element)) return block ? this.endLine() : undefined;
    // Hooks, and not an override, so that deep markup takes two stack frames a level.
    const leave = this.enter?.(element);
    if (element.name === 'tr') {
      this.row(element);
    } else {
      const gap = needsSpace(element) ? ' ' : '';
      if (block) this.endLine();
      const label = buttonLabel(element);
      if (label) this.texts++;
      this.open += gap + label;
      this.children(element, preformatted || keepsLineBreaks(element));
      if (block) this.endLine();
      else if (element.name !== 'a') this.open += gap;
    }
    leave?.();
  }

  endLine(): void {
    const line = this.open && tidyLine(this.open);
    if (line) this.addLine(line);
    this.open = '';
  }

  /** Called before an element is written. The function that it returns is called afterwards. */
  protected enter?(element: Element): () => void;

  /** Called for each hidden element. */
  protected skip?(element: Element): void;

  protected addLine(line: string): void {
    this.lines.push(line);
  }

  /** Makes one line of those from `start` on. `sizes` has the number of lines in each cell. */
  protected joinCells(start: number, sizes: number[]): void {
    this.lines.push(joinedCells(this.lines.splice(start), sizes));
  }

  private text(data: string, preformatted: boolean): void {
    if (NOT_SPACE.test(data)) this.texts++;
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
    this.joinCells(start, sizes);
  }
}

export function joinedCells(lines: string[], sizes: number[]): string {
  let at = 0;
  return sizes
    .map((size) => lines.slice(at, (at += size)).join(' '))
    .join(' | ')
    .replace(/ {2}/g, ' ')
    .trimStart();
}

class OpeningWriter extends TextWriter {
  constructor(private charsLeft: number) {
    super();
  }

  protected override addLine(line: string): void {
    super.addLine(line);
    this.charsLeft -= line.length;
    this.isFull = this.charsLeft < 0;
  }
}

/** All of the visible text, or a start of it that is longer than `chars`. */
export function openingText(element: Element, chars: number): string {
  const writer = new OpeningWriter(chars);
  writer.element(element, false);
  writer.endLine();
  return writer.lines.join('\n');
}

/** The text of an element as a person sees it, a line per block. The element itself may be hidden. */
export function visibleLines(element: Element, excluded?: Set<Element>): string[] {
  const writer = new TextWriter(excluded);
  writer.element(element, false);
  writer.endLine();
  return writer.lines;
}
