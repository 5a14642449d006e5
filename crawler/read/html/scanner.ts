/**
 * HTML's tokenizer, over UTF-8 that is held as Latin-1. It jumps from one piece of markup to the next,
 * where the parser's own takes a character at a time, and decodes nothing.
 */

export interface Sink {
  text(raw: string, hasEntities: boolean): void;
  /** What a script or a style holds. */
  code(start: number, end: number): void;
  comment(raw: string): void;
  doctype(raw: string): void;
  cdata(raw: string): void;
  keeps(tag: string, attribute: string): boolean;
  /** `attributes` is names and values in turn. With `isRaw`, what follows was taken as plain text. */
  open(tag: string, attributes: string[], isSelfClosing: boolean, isRaw: boolean): void;
  close(tag: string): void;
}

const [SLASH, EQUALS, GREATER, BANG, QUESTION] = [47, 61, 62, 33, 63];
const [DOUBLE_QUOTE, SINGLE_QUOTE] = [34, 39];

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
const isLetter = (code: number): boolean => (code | 32) >= 97 && (code | 32) <= 122;

export class Scanner {
  private at = 0;
  /** A guess at how deep in SVG or MathML it is, where no element holds plain text. */
  private foreignDepth = 0;

  constructor(
    private readonly html: string,
    private readonly sink: Sink,
  ) {}

  run(): void {
    const { html, sink } = this;
    for (let from = 0; from < html.length;) {
      const found = html.indexOf('<', from);
      const next = html.charCodeAt(found + 1);
      const isMarkup =
        isLetter(next) ||
        next === BANG ||
        next === QUESTION ||
        (next === SLASH && found + 2 < html.length);
      if (found < 0) break;
      if (isMarkup) {
        if (found > this.at) sink.text(html.slice(this.at, found), true);
        this.markup(found, next);
      }
      from = isMarkup ? this.at : found + 1;
    }
    if (this.at < html.length) sink.text(html.slice(this.at), true);
  }

  private markup(start: number, next: number): void {
    const { html, sink } = this;
    if (isLetter(next)) return this.tag(start + 1, false);
    if (next === SLASH && isLetter(html.charCodeAt(start + 2))) return this.tag(start + 2, true);
    if (html.startsWith('<!--', start)) return this.comment(start + 4);
    if (html.startsWith('<![CDATA[', start)) return sink.cdata(this.upTo(']]>', start + 9));
    if (/^<!doctype/i.test(html.slice(start, start + 9)))
      return sink.doctype(`${this.upTo('>', start)}>`);
    const bogus = this.upTo('>', start + (next === QUESTION ? 1 : 2));
    if (bogus || next !== SLASH) sink.comment(bogus);
  }

  private upTo(mark: string, from: number): string {
    const found = this.html.indexOf(mark, from);
    const end = found < 0 ? this.html.length : found;
    this.at = end + mark.length;
    return this.html.slice(from, end);
  }

  private comment(from: number): void {
    const { html } = this;
    const abrupt = html.startsWith('>', from) ? 1 : html.startsWith('->', from) ? 2 : 0;
    COMMENT_END.lastIndex = from;
    const end = abrupt ? from : (COMMENT_END.exec(html)?.index ?? html.length);
    this.at = abrupt ? from + abrupt : end < html.length ? COMMENT_END.lastIndex : end;
    this.sink.comment(html.slice(from, end));
  }

  /** Only ASCII letters have a case here: the other characters are bytes of UTF-8. */
  private name(stopsAtEquals: boolean): string {
    const { html, at: start } = this;
    let hasCapitals = false;
    let at = start;
    for (; at < html.length; at++) {
      const code = html.charCodeAt(at);
      if (code >= 97) continue;
      if (
        isSpace(code) ||
        code === SLASH ||
        code === GREATER ||
        (code === EQUALS && stopsAtEquals && at > start)
      )
        break;
      hasCapitals ||= code >= 65 && code <= 90;
    }
    this.at = at;
    const name = html.slice(start, at);
    return hasCapitals ? name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : name;
  }

  private skipSpace(): number {
    while (isSpace(this.html.charCodeAt(this.at))) this.at++;
    return this.html.charCodeAt(this.at);
  }

  private value(): string {
    const { html } = this;
    if (this.skipSpace() !== EQUALS) return '';
    this.at++;
    const first = this.skipSpace();
    if (first === DOUBLE_QUOTE || first === SINGLE_QUOTE)
      return this.upTo(first === DOUBLE_QUOTE ? '"' : "'", this.at + 1);
    const start = this.at;
    while (
      this.at < html.length &&
      html.charCodeAt(this.at) !== GREATER &&
      !isSpace(html.charCodeAt(this.at))
    )
      this.at++;
    return html.slice(start, this.at);
  }

  private tag(from: number, isEnd: boolean): void {
    const { html, sink } = this;
    this.at = from;
    const tag = this.name(false);
    const attributes: string[] = [];
    let isSelfClosing = false;
    for (let code; (code = this.skipSpace()) !== GREATER;) {
      // A tag that the page ends in is dropped.
      if (this.at >= html.length) return;
      if (code === SLASH) {
        isSelfClosing = html.charCodeAt(++this.at) === GREATER;
        continue;
      }
      const name = this.name(true);
      const value = this.value();
      if (!isEnd && sink.keeps(tag, name)) attributes.push(name, value);
    }
    this.at++;

    const isForeign = tag === 'svg' || tag === 'math';
    if (isForeign)
      this.foreignDepth = Math.max(this.foreignDepth + (isEnd ? -1 : isSelfClosing ? 0 : 1), 0);
    if (isEnd) return sink.close(tag);
    const rawEnd = this.foreignDepth === 0 ? RAW_ENDS.get(tag) : undefined;
    sink.open(tag, attributes, isSelfClosing, rawEnd !== undefined);
    if (rawEnd) this.rawText(tag, rawEnd);
  }

  private rawText(tag: string, rawEnd: RegExp): void {
    const { html, sink, at: start } = this;
    rawEnd.lastIndex = start;
    this.at = rawEnd.exec(html)?.index ?? html.length;
    if (tag === 'script' && html.slice(start, this.at).includes('<!--'))
      this.at = this.scriptEnd(start);
    if (tag === 'script' || tag === 'style') sink.code(start, this.at);
    else if (this.at > start)
      sink.text(html.slice(start, this.at), tag === 'title' || tag === 'textarea');
  }

  /** Inside `<!--`, a `<script>` takes the next `</script>` for itself. */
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
