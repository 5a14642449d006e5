import { html } from 'parse5';

/** A tag's or an attribute's name, in lower case and not yet decoded. */
export interface Name {
  index: number;
  text: string;
  written: string;
  tagId: html.TAG_ID;
  decoded: string | undefined;
}

const SLOTS = 1024;
/** V8 compares these by their address, and a string that is cut from a page by its characters. */
const LITERALS = new Map<string, string>(Object.values(html.TAG_NAMES).map((one) => [one, one]));

/** The few names that a page uses over and over, each cut out of it once. */
export class Names {
  readonly all: Name[] = [];
  private readonly recent = new Array<Name | undefined>(SLOTS).fill(undefined);

  constructor(private readonly page: string) {}

  at(start: number, end: number, hash: number): Name {
    const slot = hash & (SLOTS - 1);
    const known = this.recent[slot];
    if (known && this.isWritten(known.written, start, end)) return known;

    const written = this.page.slice(start, end);
    // Only ASCII letters have a case here: the other characters are bytes of UTF-8.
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
