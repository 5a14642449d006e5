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
import * as piece from './tape.js';

class Recorder implements Sink, Attributes {
  /** The first attribute of the tag in hand. */
  private first = 0;
  private isCodeWanted = false;

  constructor(
    private readonly tape: piece.Tape,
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
      this.tape.add(piece.ATTRIBUTE, index, start, end);
  }

  open(tag: Name, isSelfClosing: boolean, isRaw: boolean): void {
    const { detail } = this;
    if (this.tape.length > this.first) keepOnlyTelling(detail, tag.text, this);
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
    return found < 0 ? undefined : this.tape.data(found);
  }

  empty(name: string): void {
    const found = this.find(name);
    if (found >= 0) this.tape.empty(found);
  }

  clear(): void {
    this.tape.length = this.first;
  }

  private find(name: string): number {
    const { tape } = this;
    for (let at = this.first; at < tape.length; at++) if (tape.name(at).text === name) return at;
    return -1;
  }

  private add(kind: number, name: number, start: number, end: number): void {
    this.tape.add(kind, name, start, end);
    this.first = this.tape.length;
  }
}

/** The pieces of a page that can affect a reading, not yet decoded. The tree is built of these alone. */
export function markupOf(html: string, detail: Detail): piece.Tape {
  const tape = new piece.Tape(html);
  const recorder = new Recorder(tape, detail);
  new Scanner(html, tape.names, recorder).run();
  // A tag that the page ends in is dropped.
  recorder.clear();
  return tape;
}
