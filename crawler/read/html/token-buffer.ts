import { html } from 'parse5';

/**
 * Token kinds. Attributes come before their tag, and a tag flagged `RAW` is followed by raw text.
 */
export const [ATTRIBUTE, OPEN, CLOSE, TEXT, RAW_TEXT, COMMENT, DOCTYPE, CDATA] = [
  0, 1, 2, 3, 4, 5, 6, 7,
] as const;
export const [SELF_CLOSING, RAW] = [1, 2] as const;

const WIDTH = 4;
const BYTES_PER_TOKEN = 48;

/**
 * Stores each token as four integers: kind, name, start and end. A tag stores its flags in `start`.
 * With an object per token, garbage collection cost more than the scan.
 */
export class TokenBuffer {
  readonly names: NameTable;
  length = 0;
  private cells: Int32Array;

  constructor(readonly html: string) {
    this.names = new NameTable(html);
    this.cells = new Int32Array(WIDTH * (16 + Math.floor(html.length / BYTES_PER_TOKEN)));
  }

  add(kind: number, name: number, start: number, end: number): void {
    const at = WIDTH * this.length++;
    if (at === this.cells.length) {
      const full = this.cells;
      this.cells = new Int32Array(2 * at);
      this.cells.set(full);
    }
    const { cells } = this;
    cells[at] = kind;
    cells[at + 1] = name;
    cells[at + 2] = start;
    cells[at + 3] = end;
  }

  kind(token: number): number {
    return this.cells[WIDTH * token] ?? 0;
  }

  name(token: number): Name {
    const name = this.names.all[this.cells[WIDTH * token + 1] ?? 0];
    if (!name) throw new Error('Only tags and attributes have names');
    return name;
  }

  start(token: number): number {
    return this.cells[WIDTH * token + 2] ?? 0;
  }

  end(token: number): number {
    return this.cells[WIDTH * token + 3] ?? 0;
  }

  has(tag: number, flag: number): boolean {
    return (this.start(tag) & flag) !== 0;
  }

  data(token: number): string {
    return this.html.slice(this.start(token), this.end(token));
  }

  empty(token: number): void {
    this.cells[WIDTH * token + 3] = this.start(token);
  }
}

/** A tag's or an attribute's name, in lower case and not yet decoded. */
export interface Name {
  index: number;
  text: string;
  written: string;
  tagId: html.TAG_ID;
  decoded: string | undefined;
}

const SLOTS = 1024;
/** V8 compares interned strings by address, which is faster than comparing slices of the page. */
const LITERALS = new Map<string, string>(Object.values(html.TAG_NAMES).map((one) => [one, one]));

/** Interns tag and attribute names, so that a repeated name allocates no new string. */
export class NameTable {
  readonly all: Name[] = [];
  private readonly recent = new Array<Name | undefined>(SLOTS).fill(undefined);

  constructor(private readonly page: string) {}

  at(start: number, end: number, hash: number): Name {
    const slot = hash & (SLOTS - 1);
    const cached = this.recent[slot];
    if (cached && this.isWritten(cached.written, start, end)) return cached;

    const written = this.page.slice(start, end);
    // Lower-case only ASCII, because the other characters are UTF-8 bytes.
    const lower = written.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
    const text = LITERALS.get(lower) ?? lower;
    const name = {
      index: this.all.length,
      text,
      written,
      tagId: html.getTagID(text),
      decoded: undefined,
    };
    this.all.push(name);
    return (this.recent[slot] = name);
  }

  private isWritten(text: string, start: number, end: number): boolean {
    if (text.length !== end - start) return false;
    for (let at = start; at < end; at++)
      if (this.page.charCodeAt(at) !== text.charCodeAt(at - start)) return false;
    return true;
  }
}
