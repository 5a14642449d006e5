import {
  dropUnusedAttributes,
  EVERYTHING,
  keepsAttribute,
  TEXT,
  type Detail,
  type TagAttributes,
} from './detail.js';
import { Scanner, type Sink } from './scanner.js';
import * as token from './token-buffer.js';
import type { Name } from './token-buffer.js';

class TokenWriter implements Sink, TagAttributes {
  /** The index of the current tag's first attribute. */
  private first = 0;
  private isCodeWanted = false;

  constructor(
    private readonly tokens: token.TokenBuffer,
    private readonly detail: Detail,
  ) {}

  text(start: number, end: number, hasEntities: boolean): void {
    this.add(hasEntities ? token.TEXT : token.RAW_TEXT, 0, start, end);
  }

  code(start: number, end: number): void {
    if (this.isCodeWanted && end > start) this.text(start, end, false);
  }

  /** The token is kept even without its text, because it separates the text nodes around it. */
  comment(start: number, end: number): void {
    this.add(token.COMMENT, 0, start, this.detail === EVERYTHING ? end : start);
  }

  doctype(start: number, end: number): void {
    this.add(token.DOCTYPE, 0, start, end);
  }

  cdata(start: number, end: number): void {
    this.add(token.CDATA, 0, start, end);
  }

  attribute(tag: Name, { text, index }: Name, start: number, end: number): void {
    if (keepsAttribute(this.detail, tag.text, text))
      this.tokens.add(token.ATTRIBUTE, index, start, end);
  }

  open(tag: Name, isSelfClosing: boolean, isRaw: boolean): void {
    const { detail } = this;
    if (this.tokens.length > this.first) dropUnusedAttributes(detail, tag.text, this);
    this.isCodeWanted =
      isRaw &&
      (detail === EVERYTHING || (detail > TEXT && /ld\+json|&/i.test(this.get('type') ?? '')));
    const flags = (isSelfClosing ? token.SELF_CLOSING : 0) | (isRaw ? token.RAW : 0);
    this.add(token.OPEN, tag.index, flags, 0);
  }

  close(tag: Name): void {
    this.add(token.CLOSE, tag.index, 0, 0);
  }

  get(name: string): string | undefined {
    const found = this.find(name);
    return found < 0 ? undefined : this.tokens.data(found);
  }

  some(test: (name: string) => boolean): boolean {
    for (let at = this.first; at < this.tokens.length; at++)
      if (test(this.tokens.name(at).text)) return true;
    return false;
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

/** The undecoded tokens that can affect a reading. The tree is built from these alone. */
export function tokenize(html: string, detail: Detail): token.TokenBuffer {
  const tokens = new token.TokenBuffer(html);
  const writer = new TokenWriter(tokens, detail);
  new Scanner(html, tokens.names, writer).run();
  // Drop the attributes of a tag that the end of the page cut off.
  writer.clear();
  return tokens;
}
