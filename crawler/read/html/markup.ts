import { createHash } from 'node:crypto';
import {
  ATTRIBUTES,
  EVERYTHING,
  keepsAttribute,
  telling,
  TEXT,
  valueIn,
  type Detail,
} from './detail.js';
import { Scanner, type Sink } from './scanner.js';

export type Piece =
  | { kind: 'text' | 'raw' | 'comment' | 'doctype' | 'cdata' | 'close'; data: string }
  | { kind: 'open'; data: string; attributes: string[]; isSelfClosing: boolean; isRaw: boolean };

const METADATA = /^(meta|link|script|style)$/;

/** The tokens of a page that can affect a reading, not yet decoded. The tree is built of these alone. */
export class Markup implements Sink {
  readonly pieces: Piece[] = [];
  /** The pieces in one string. A page has no NUL (or is not read this way), so that ends each. */
  private written = '';
  private isCodeWanted = false;
  /** The run of metadata at the start of the head. Its order, and what no reading looks at, shape nothing. */
  private place: 'before' | 'metadata' | 'title' | 'after' = 'before';

  constructor(
    private readonly html: string,
    private readonly detail: Detail,
  ) {
    new Scanner(html, this).run();
  }

  /** Pages with the same fingerprint have the same tree, but for what lies unread in the head. */
  fingerprint(salt: string): string {
    const hash = createHash('sha256')
      .update(`${this.detail} ${salt}\0`)
      .update(this.written, 'latin1');
    return hash.digest('base64url').slice(0, 22);
  }

  text(data: string, hasEntities: boolean): void {
    this.add(hasEntities ? 'text' : 'raw', hasEntities ? '\0t' : '\0r', data);
  }

  code(start: number, end: number): void {
    if (this.isCodeWanted && end > start) this.text(this.html.slice(start, end), false);
  }

  /** Its place stays, since it stands between its neighbours. */
  comment(data: string): void {
    this.add('comment', '\0!', this.detail === EVERYTHING ? data : '');
  }

  doctype(data: string): void {
    this.add('doctype', '\0d', data);
  }

  cdata(data: string): void {
    this.add('cdata', '\0[', data);
  }

  keeps(tag: string, attribute: string): boolean {
    return keepsAttribute(this.detail, tag, attribute);
  }

  open(data: string, given: string[], isSelfClosing: boolean, isRaw: boolean): void {
    const { detail } = this;
    const attributes = telling(detail, data, given);
    this.isCodeWanted =
      isRaw &&
      (detail === EVERYTHING ||
        (detail > TEXT && /ld\+json|&/i.test(valueIn(attributes, 'type') ?? '')));
    this.pieces.push({ kind: 'open', data, attributes, isSelfClosing, isRaw });
    if (this.place === 'metadata')
      this.place = data === 'title' ? 'title' : METADATA.test(data) ? 'metadata' : 'after';
    else if (this.place === 'before' && data !== 'html')
      this.place = data === 'head' ? 'metadata' : 'after';
    if (this.isInert() && data !== 'head' && attributes.length === 0) return;
    this.written += (isSelfClosing ? '\0s' : '\0<') + data;
    for (const part of attributes) this.written += `\0=${part}`;
  }

  close(data: string): void {
    this.add('close', '\0/', data);
  }

  private add(kind: Exclude<Piece['kind'], 'open'>, mark: string, data: string): void {
    this.pieces.push({ kind, data });
    if (this.place === 'title') {
      if (kind === 'close') this.place = 'metadata';
    } else if (this.place !== 'after') {
      const isFiller =
        kind === 'comment' ||
        (kind === 'close' ? METADATA.test(data) : kind === 'text' && !/[^\t\n\r ]/.test(data));
      if (isFiller && this.isInert()) return;
      if (!isFiller && kind !== 'doctype' && kind !== 'raw') this.place = 'after';
    }
    this.written += mark + data;
  }

  /** With no selector, that is: one could count these elements. */
  private isInert(): boolean {
    return this.place === 'metadata' && this.detail < ATTRIBUTES;
  }
}
