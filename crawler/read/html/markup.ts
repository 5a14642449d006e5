import {
  EVERYTHING,
  keepOnlyTelling,
  keepsAttribute,
  TEXT,
  type Attributes,
  type Detail,
} from './detail.js';
import type { Name } from './names.js';
import { Scanner, type Sink } from './scanner.js';
import * as piece from './token-buffer.js';

class Recorder implements Sink, Attributes {
  /** The first attribute of the tag in hand. */
  private first = 0;
  private isCodeWanted = false;

  constructor(
    private readonly tokens: piece.TokenBuffer,
    private readonly detail: Detail,
  ) {}

  text(start: number, end: number, hasEntities: boolean): void {
    this.add(hasEntities ? piece.WORDS : piece.RAW_WORDS, 0, start, end);
  }

  code(start: number, end: number): void {
    if (this.isCodeWanted && end > start) this.text(start, end, false);
  }

  /** Its place stays, since it stands between its neighbours. */
  comment(start: number, end: number): void {
    this.add(piece.COMMENT, 0, start, this.detail === EVERYTHING ? end : start);
  }

  doctype(start: number, end: number): void {
    this.add(piece.DOCTYPE, 0, start, end);
  }

  cdata(start: number, end: number): void {
    this.add(piece.CDATA, 0, start, end);
  }

  attribute(tag: Name, { text, index }: Name, start: number, end: number): void {
    if (keepsAttribute(this.detail, tag.text, text))
      this.tokens.add(piece.ATTRIBUTE, index, start, end);
  }

  open(tag: Name, isSelfClosing: boolean, isRaw: boolean): void {
    const { detail } = this;
    if (this.tokens.length > this.first) keepOnlyTelling(detail, tag.text, this);
    this.isCodeWanted =
      isRaw &&
      (detail === EVERYTHING || (detail > TEXT && /ld\+json|&/i.test(this.get('type') ?? '')));
    const flags = (isSelfClosing ? piece.SELF_CLOSING : 0) | (isRaw ? piece.RAW : 0);
    this.add(piece.OPEN, tag.index, flags, 0);
  }

  close(tag: Name): void {
    this.add(piece.CLOSE, tag.index, 0, 0);
  }

  get(name: string): string | undefined {
    const found = this.find(name);
    return found < 0 ? undefined : this.tokens.data(found);
  }

  empty(name: string): void {
    const found = this.find(name);
    if (found >= 0) this.tokens.empty(found);
  }

  clear(): void {
    this.tokens.length = this.first;
  }

  private find(name: string): number {
    const { tokens } = this;
    for (let at = this.first; at < tokens.length; at++)
      if (tokens.name(at).text === name) return at;
    return -1;
  }

  private add(kind: number, name: number, start: number, end: number): void {
    this.tokens.add(kind, name, start, end);
    this.first = this.tokens.length;
  }
}

/** The pieces of a page that can affect a reading, not yet decoded. The tree is built of these alone. */
export function markupOf(html: string, detail: Detail): piece.TokenBuffer {
  const tokens = new piece.TokenBuffer(html);
  const recorder = new Recorder(tokens, detail);
  new Scanner(html, tokens.names, recorder).run();
  // A tag that the page ends in is dropped.
  recorder.clear();
  return tokens;
}
