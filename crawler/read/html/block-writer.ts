/** Reads elements as lines, and notes for each line its heading, links, pictures and states. */

import { isTag, type Element } from 'domhandler';
import { nextElementSibling, prevElementSibling } from 'domutils';
import type { Layout, Region } from '../../../common/domain/reading/blocks.js';
import { clip, linesOf, tidyLine } from '../../../common/domain/text.js';
import { namesOf } from '../content/hints.js';
import { isHeading, type Outline } from '../items/boxes.js';
import { linkOf, pictureOf } from './addresses.js';
import { isBlock, isMain, isRevealed } from './elements.js';
import { finishFeatures, LABEL_CHARS, type Found } from './features.js';
import { statesOf } from './states.js';
import { joinedCells, TextWriter, visibleLines } from './visible-text.js';

const HEADING_CHARS = 60;
const SURROUNDING_LEVELS = 2;
/** A heading that is not `h1` to `h6` ranks below those, and the deeper in the tree the lower. */
const MINOR_RANK = 7;

/** Each read of the open line copies all of it, which is quadratic where a whole list is one line. */
const LONG_LINE_CHARS = 5000;

const LIST = /^(ul|ol|dl|table)$/;
const CAPTION = /^(summary|legend|caption|dt|th)$/;
/** A heading inside one of these applies only to the end of it. */
const SECTION = /^(li|article|section|aside|details|fieldset|table|td|main)$/;

interface Heading {
  line: number;
  rank: number;
  parent: Heading | undefined;
}

class BlockWriter extends TextWriter {
  /** For each line, the heading that it stands under, and its text without what was revealed. */
  private readonly headings: (Heading | undefined)[] = [];
  private readonly visible: string[] = [];
  /** For each line, the latest heading when it was written. A line that is a heading itself may outrank that. */
  private readonly headingsBefore: (Heading | undefined)[] = [];
  private readonly features: Found[] = [];
  /** Features with no text of their own, until an element around them turns out to have some. */
  private readonly unplaced: Found[] = [];
  private heading: Heading | undefined;
  private main: Layout['main'];
  private boldText = '';
  private depth = 0;
  private revealedDepth = 0;
  private breaks = 0;

  constructor(
    private readonly base: string,
    excluded: Set<Element>,
    private readonly outline?: Outline,
  ) {
    super(excluded);
  }

  protected override enter(element: Element): () => void {
    if (isBlock(element)) this.startBlock(element);
    const { heading, texts } = this;
    const line = this.lines.length;
    const [column, breaks] = [this.open.length, this.breaks];
    const unplaced = this.unplaced.length;
    const revealed = Number(this.depth > 0 && isRevealed(element));

    this.depth++;
    this.revealedDepth += revealed;
    this.outline?.open(element, texts);
    return () => {
      this.outline?.close(this.texts);
      this.revealedDepth -= revealed;
      this.depth--;

      if (this.texts === texts) return this.noteFeatures(element, undefined, 0);
      if (this.unplaced.length > unplaced) this.place(unplaced, line);
      // A block inside the element has ended the line in which it began.
      const start = this.breaks === breaks ? column : 0;
      this.noteFeatures(element, line, start);
      if (element.name === 'b' || element.name === 'strong')
        this.boldText = this.textFrom(element, line, start);
      if (isMain(element)) this.main ??= [line, this.lines.length];
      if (isBlock(element)) this.endBlock(element, line, heading);
    };
  }

  /** Reads a part of an element that stands for no text, such as one of its attributes. */
  writeValue(text: string): void {
    for (const line of linesOf(text)) {
      this.texts++;
      this.addLine(line);
    }
  }

  /** The states of an element whose attribute is watched, and has no value to show. */
  writeStates(element: Element): void {
    const value = statesOf(element, true);
    const label = clip(visibleLines(element)[0] ?? '', LABEL_CHARS);
    if (value) this.features.push({ type: 'state', line: -1, label, value, element });
  }

  /** A selected element is in the state of the cell around it, and leads where the link around it does. */
  writeSurroundings(element: Element, line: number): void {
    let above = element.parent;
    for (
      let level = 0;
      above && isTag(above) && !/^(body|html)$/.test(above.name) && level < SURROUNDING_LEVELS;
      level++
    ) {
      if (line < this.lines.length) this.noteFeatures(above, line, 0);
      above = above.parent;
    }
  }

  finish(): Region {
    const { lines, headings, visible, main } = this;
    for (const found of this.unplaced)
      this.features.push({ ...found, line: Math.min(found.line, lines.length) - 1 });
    const layout: Layout = {
      sections: [],
      features: finishFeatures(this.features, lines),
      revealed: [],
      main,
    };
    for (const [at, line] of lines.entries()) {
      if (headings[at] !== headings[at - 1]) layout.sections.push([at, headings[at]?.line ?? -1]);
      if (visible[at] !== line) layout.revealed.push([at, visible[at] ?? '']);
    }
    return { text: lines.join('\n'), layout };
  }

  override endLine(): void {
    this.breaks++;
    super.endLine();
  }

  protected override skip(element: Element): void {
    const isEmbedded =
      /^(svg|iframe|embed|object)$/.test(element.name) && !this.excluded?.has(element);
    if (isEmbedded) this.noteFeatures(element, undefined, 0);
  }

  protected override addLine(line: string): void {
    super.addLine(line);
    this.outline?.endLine(this.lines.length - 1, this.texts);
    this.headings.push(this.heading);
    this.headingsBefore.push(this.heading);
    this.visible.push(this.revealedDepth > 0 ? '' : line);
    if (line.length <= HEADING_CHARS && (line === this.boldText || line.endsWith(':')))
      this.markHeading(this.lines.length - 1, MINOR_RANK + this.depth);
  }

  protected override joinCells(start: number, sizes: number[]): void {
    super.joinCells(start, sizes);
    this.outline?.endLine(start, this.texts);
    const visible = this.visible.splice(start);
    const row = joinedCells(visible, sizes);
    this.visible.push(visible.every(Boolean) ? row : row.replace(/[ |]+$/, ''));
    this.heading = this.headingsBefore[start];
    this.headingsBefore.length = start + 1;
    this.headings.splice(start, Infinity, this.heading);
    for (
      let at = this.features.length - 1, found;
      (found = this.features[at]) && found.line >= start;
      at--
    )
      found.line = start;
  }

  /** In `<li>Europe<ul>…`, the text before a list is its heading. */
  private startBlock(element: Element): void {
    const line = this.lines.length;
    this.endLine();
    if (LIST.test(element.name) && (this.lines[line]?.length ?? Infinity) <= HEADING_CHARS)
      this.markHeading(line, MINOR_RANK + this.depth);
  }

  private endBlock(element: Element, line: number, outer: Heading | undefined): void {
    const count = this.lines.length - line;
    const isShort = count === 1 && (this.lines[line]?.length ?? 0) <= HEADING_CHARS;
    if (isHeading(element)) this.markHeading(line, Number(element.name[1]));
    else if (isShort && isMinorHeading(element)) this.markHeading(line, MINOR_RANK + this.depth);
    else if (this.heading !== outer && endsSection(element, count)) this.heading = outer;
  }

  private markHeading(line: number, rank: number): void {
    if (this.heading?.line === line && this.heading.rank <= rank) return;
    let parent = this.headingsBefore[line];
    while (parent && parent.rank >= rank) parent = parent.parent;
    this.headings[line] = parent;
    this.heading = { line, rank, parent };
  }

  private textFrom(element: Element, line: number, column: number): string {
    if (column > LONG_LINE_CHARS)
      return this.lines[line] ?? visibleLines(element, this.excluded)[0] ?? '';
    return this.lines[line] ?? tidyLine(this.open.slice(column, column + 10 * LABEL_CHARS));
  }

  /** `line` is undefined for an element with no text. */
  private noteFeatures(element: Element, line: number | undefined, column: number): void {
    const link = linkOf(element, this.base);
    const picture = pictureOf(element, this.base);
    const states = element.name === 'body' ? undefined : statesOf(element, line !== undefined);
    if (!link && !picture && !states) return;

    const { title, 'aria-label': ariaLabel } = element.attribs;
    const alt = element.name === 'img' ? element.attribs.alt : undefined;
    const text =
      line === undefined
        ? tidyLine(alt ?? ariaLabel ?? title ?? '')
        : this.textFrom(element, line, column);
    const at = line ?? this.lines.length;
    const label = clip(text, LABEL_CHARS);
    const isAlone =
      line === undefined && this.open.length <= LONG_LINE_CHARS && !/\S/.test(this.open);
    const list = isAlone ? this.unplaced : this.features;
    const add = (type: Found['type'], value: string, url?: string): void =>
      void list.push({ type, line: at, label, value, url, element });
    if (link) add('link', link.value, link.url);
    if (picture) add('picture', picture.value, picture.url);
    if (states) add('state', states);
  }

  /** A picture or an icon belongs to the line before it in the same element, or else to that element's first. */
  private place(from: number, firstLine: number): void {
    const lastLine = Math.max(this.lines.length - 1, firstLine);
    for (const found of this.unplaced.splice(from)) {
      found.line = Math.min(Math.max(found.line - 1, firstLine), lastLine);
      this.features.push(found);
    }
  }
}

function isMinorHeading(element: Element): boolean {
  const { name, attribs, children } = element;
  if (CAPTION.test(name) || attribs.role === 'heading') return true;
  if (name === 'tr')
    return children.some((cell) => isTag(cell) && cell.attribs.colspan !== undefined);
  return (
    / (title|heading|header|headline) /.test(namesOf(element)) ||
    LIST.test(nextElementSibling(element)?.name ?? '')
  );
}

/** False for a wrapper such as `<header>`, whose heading applies to what follows the wrapper. */
function endsSection(element: Element, lineCount: number): boolean {
  if (lineCount < 2) return /^(li|article|section)$/.test(element.name);
  const isTwin = (other: Element | null): boolean =>
    other?.name === element.name && other.attribs.class === element.attribs.class;
  return (
    SECTION.test(element.name) ||
    lineCount > 3 ||
    isTwin(prevElementSibling(element)) ||
    isTwin(nextElementSibling(element))
  );
}

/** What a selection takes: an element, a value as it is to be shown, or an element for its states alone. */
export type Piece = Element | string | { statesOf: Element };

/** Fills in `outline`, if there is one, with the place of each element in the text. */
export function readRegion(
  pieces: Piece[],
  base: string,
  excluded: Set<Element>,
  outline?: Outline,
): Region {
  const writer = new BlockWriter(base, excluded, outline);
  for (const piece of pieces) {
    if (typeof piece === 'string') writer.writeValue(piece);
    else if ('statesOf' in piece) writer.writeStates(piece.statesOf);
    else {
      const line = writer.lines.length;
      writer.element(piece, false);
      writer.endLine();
      if (pieces.length === 1) writer.writeSurroundings(piece, line);
    }
    writer.endLine();
  }
  return writer.finish();
}
