/**
 * An HTML tokenizer for UTF-8 bytes held in a Latin-1 string. It is faster than parse5's because it
 * jumps from tag to tag and decodes nothing.
 */

import type { Name, NameTable } from './token-buffer.js';

/** Receives the start and end offsets of each token. */
export interface Sink {
  text(start: number, end: number, hasEntities: boolean): void;
  /** The content of a script or style. */
  code(start: number, end: number): void;
  comment(start: number, end: number): void;
  doctype(start: number, end: number): void;
  cdata(start: number, end: number): void;
  /** Called before `open` for the same tag. */
  attribute(tag: Name, name: Name, start: number, end: number): void;
  /** `isRaw` means that the element's content is scanned as raw text, as in `script`. */
  open(tag: Name, isSelfClosing: boolean, isRaw: boolean): void;
  close(tag: Name): void;
}

const [SLASH, EQUALS, GREATER, BANG, QUESTION] = [47, 61, 62, 33, 63];
const [DOUBLE_QUOTE, SINGLE_QUOTE, END] = [34, 39, -1];

const endOf = (tag: string): RegExp => new RegExp(`</${tag}[\\t\\n\\f\\r />]`, 'gi');
const RAW_ENDS = new Map(
  ['script', 'style', 'title', 'textarea', 'xmp', 'iframe', 'noembed', 'noframes'].map((tag) => [
    tag,
    endOf(tag),
  ]),
);
const SCRIPT_MARKS = /<!(?=--)|-->|<\/?script[\t\n\f\r />]/gi;
const COMMENT_END = /--!?>/g;

const isSpace = (code: number): boolean =>
  code === 32 || code === 10 || code === 9 || code === 13 || code === 12;
const endsValue = (code: number): boolean => code === GREATER || isSpace(code);
const isAsciiLetter = (code: number): boolean => (code | 32) >= 97 && (code | 32) <= 122;

export class Scanner {
  private at = 0;
  /** The estimated depth inside SVG or MathML, where no element holds raw text. */
  private foreignDepth = 0;

  constructor(
    private readonly html: string,
    private readonly names: NameTable,
    private readonly sink: Sink,
  ) {}

  run(): void {
    const { html, sink } = this;
    for (let from = 0; from < html.length;) {
      const found = html.indexOf('<', from);
      if (found < 0 || found + 1 === html.length) break;
      const next = html.charCodeAt(found + 1);
      const isMarkup =
        isAsciiLetter(next) ||
        next === BANG ||
        next === QUESTION ||
        (next === SLASH && found + 2 < html.length);
      if (isMarkup) {
        if (found > this.at) sink.text(this.at, found, true);
        this.markup(found, next);
      }
      from = isMarkup ? this.at : found + 1;
    }
    if (this.at < html.length) sink.text(this.at, html.length, true);
  }

  private markup(start: number, next: number): void {
    const { html, sink } = this;
    if (isAsciiLetter(next)) return this.tag(start + 1, false);
    if (next === SLASH && isAsciiLetter(html.charCodeAt(start + 2)))
      return this.tag(start + 2, true);
    if (html.startsWith('<!--', start)) return this.comment(start + 4);
    if (html.startsWith('<![CDATA[', start))
      return sink.cdata(start + 9, this.past(']]>', start + 9));
    if (/^<!doctype/i.test(html.slice(start, start + 9)))
      return sink.doctype(start, this.past('>', start));
    const from = start + (next === QUESTION ? 1 : 2);
    const end = this.past('>', from);
    if (end > from || next !== SLASH) sink.comment(from, end);
  }

  /** Advances past the next `mark`, and returns the offset where it starts. */
  private past(mark: string, from: number): number {
    const found = this.html.indexOf(mark, from);
    const end = found < 0 ? this.html.length : found;
    this.at = end + mark.length;
    return end;
  }

  private comment(from: number): void {
    const { html } = this;
    const abrupt = html.startsWith('>', from) ? 1 : html.startsWith('->', from) ? 2 : 0;
    COMMENT_END.lastIndex = from;
    const end = abrupt ? from : (COMMENT_END.exec(html)?.index ?? html.length);
    this.at = abrupt ? from + abrupt : end < html.length ? COMMENT_END.lastIndex : end;
    this.sink.comment(from, end);
  }

  private name(stopsAtEquals: boolean): Name {
    const { html, at: start } = this;
    let hash = 0;
    let at = start;
    for (; at < html.length; at++) {
      const code = html.charCodeAt(at);
      const isEnd =
        code <= GREATER &&
        (isSpace(code) ||
          code === SLASH ||
          code === GREATER ||
          (code === EQUALS && stopsAtEquals && at > start));
      if (isEnd) break;
      hash = (Math.imul(hash, 31) + code) | 0;
    }
    this.at = at;
    return this.names.at(start, at, hash);
  }

  /** Returns the next non-space character, or `END`. */
  private skipSpace(): number {
    const { html } = this;
    for (; this.at < html.length; this.at++) {
      const code = html.charCodeAt(this.at);
      if (!isSpace(code)) return code;
    }
    return END;
  }

  private attribute(tag: Name | undefined): void {
    const { html } = this;
    const name = this.name(true);
    let start = 0;
    let end = 0;
    if (this.skipSpace() === EQUALS) {
      this.at++;
      const first = this.skipSpace();
      const isQuoted = first === DOUBLE_QUOTE || first === SINGLE_QUOTE;
      start = isQuoted ? this.at + 1 : this.at;
      if (isQuoted) end = this.past(first === DOUBLE_QUOTE ? '"' : "'", start);
      else {
        for (end = start; end < html.length && !endsValue(html.charCodeAt(end));) end++;
        this.at = end;
      }
    }
    if (tag) this.sink.attribute(tag, name, start, end);
  }

  private tag(from: number, isEnd: boolean): void {
    const { html, sink } = this;
    this.at = from;
    const tag = this.name(false);
    let isSelfClosing = false;
    for (let code; (code = this.skipSpace()) !== GREATER;) {
      if (code === END) return;
      if (code === SLASH) isSelfClosing = html.charCodeAt(++this.at) === GREATER;
      else this.attribute(isEnd ? undefined : tag);
    }
    this.at++;

    const isForeign = tag.text === 'svg' || tag.text === 'math';
    if (isForeign)
      this.foreignDepth = Math.max(this.foreignDepth + (isEnd ? -1 : isSelfClosing ? 0 : 1), 0);
    if (isEnd) return sink.close(tag);
    const rawEnd = this.foreignDepth === 0 ? RAW_ENDS.get(tag.text) : undefined;
    sink.open(tag, isSelfClosing, rawEnd !== undefined);
    if (rawEnd) this.rawText(tag.text, rawEnd);
  }

  private rawText(tag: string, rawEnd: RegExp): void {
    const { html, sink, at: start } = this;
    rawEnd.lastIndex = start;
    this.at = rawEnd.exec(html)?.index ?? html.length;
    if (tag === 'script' && html.slice(start, this.at).includes('<!--'))
      this.at = this.scriptEnd(start);
    if (tag === 'script' || tag === 'style') sink.code(start, this.at);
    else if (this.at > start) sink.text(start, this.at, tag === 'title' || tag === 'textarea');
  }

  /**
   * Inside `<!--`, a nested `<script>` consumes the next `</script>` (the standard's "double
   * escaped" state).
   */
  private scriptEnd(from: number): number {
    let escapes = 0;
    SCRIPT_MARKS.lastIndex = from;
    for (let mark; (mark = SCRIPT_MARKS.exec(this.html));) {
      if (mark[0] === '-->') escapes = 0;
      else if (mark[0] === '<!') escapes ||= 1;
      else if (!mark[0].startsWith('</')) escapes &&= 2;
      else if (escapes === 2) escapes = 1;
      else return mark.index;
    }
    return this.html.length;
  }
}
