import { Names, type Name } from './names.js';

/** An element's attributes stand before its tag. After a raw one's tag comes plain text. */
export const [ATTRIBUTE, OPEN, CLOSE, WORDS, RAW_WORDS, COMMENT, DOCTYPE, CDATA] = [
  0, 1, 2, 3, 4, 5, 6, 7,
] as const;
export const [SELF_CLOSING, RAW] = [1, 2] as const;

const WIDTH = 4;
const BYTES_PER_PIECE = 48;

/**
 * The pieces of a page as numbers: a kind, a name, and where it starts and ends. In the place of
 * its start a tag has its flags. As objects they cost more to collect than the page does to scan.
 */
export class TokenBuffer {
  readonly names: Names;
  length = 0;
  private cells: Int32Array;

  constructor(readonly html: string) {
    this.names = new Names(html);
    this.cells = new Int32Array(WIDTH * (16 + Math.floor(html.length / BYTES_PER_PIECE)));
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

  kind(piece: number): number {
    return this.cells[WIDTH * piece] ?? 0;
  }

  name(piece: number): Name {
    const name = this.names.all[this.cells[WIDTH * piece + 1] ?? 0];
    if (!name) throw new Error('Only tags and attributes have names');
    return name;
  }

  start(piece: number): number {
    return this.cells[WIDTH * piece + 2] ?? 0;
  }

  end(piece: number): number {
    return this.cells[WIDTH * piece + 3] ?? 0;
  }

  has(tag: number, flag: number): boolean {
    return (this.start(tag) & flag) !== 0;
  }

  data(piece: number): string {
    return this.html.slice(this.start(piece), this.end(piece));
  }

  empty(piece: number): void {
    this.cells[WIDTH * piece + 3] = this.start(piece);
  }
}
