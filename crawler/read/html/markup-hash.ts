import { createHash, type Hash } from 'node:crypto';
import { ATTRIBUTES, type Detail } from './detail.js';
import { withoutKey } from './hidden-emails.js';
import * as piece from './token-buffer.js';

const METADATA = /^(meta|link|script|style)$/;
const buffer = new Uint8Array(16 * 1024);

/** Hashes many short stretches of Latin-1 without making a string of any. */
class Digest {
  private readonly hash: Hash = createHash('sha256');
  private filled = 0;

  constructor(salt: string) {
    this.hash.update(salt);
  }

  /** A page has no NUL (or is not read this way), so that can stand before each stretch. */
  add(mark: number, text: string, start = 0, end = text.length): void {
    if (this.filled + end - start + 2 > buffer.length) this.flush();
    let { filled } = this;
    buffer[filled++] = 0;
    buffer[filled++] = mark + 1;
    const fits = end - start + 2 <= buffer.length;
    if (fits) for (let at = start; at < end; at++) buffer[filled++] = text.charCodeAt(at);
    this.filled = filled;
    if (!fits) this.flush().update(text.slice(start, end), 'latin1');
  }

  flush(): Hash {
    this.hash.update(buffer.subarray(0, this.filled));
    this.filled = 0;
    return this.hash;
  }
}

/** Follows the run of metadata at the start of the head. Its order, and what no reading looks at, shape nothing. */
class Head {
  place: 'before' | 'metadata' | 'title' | 'after' = 'before';

  constructor(private readonly tokens: piece.TokenBuffer) {}

  /** Takes each piece in turn. */
  isFiller(at: number): boolean {
    const { tokens } = this;
    const kind = tokens.kind(at);
    if (kind === piece.ATTRIBUTE) return false;
    if (kind === piece.OPEN)
      return this.opens(tokens.name(at).text) && tokens.kind(at - 1) !== piece.ATTRIBUTE;
    if (this.place === 'title') {
      if (kind === piece.CLOSE) this.place = 'metadata';
      return false;
    }
    const isFiller =
      kind === piece.COMMENT ||
      (kind === piece.CLOSE
        ? METADATA.test(tokens.name(at).text)
        : kind === piece.WORDS && !/[^\t\n\r ]/.test(tokens.data(at)));
    if (!isFiller && kind !== piece.DOCTYPE && kind !== piece.RAW_WORDS) this.place = 'after';
    return isFiller && this.place === 'metadata';
  }

  private opens(tag: string): boolean {
    if (this.place === 'metadata')
      this.place = tag === 'title' ? 'title' : METADATA.test(tag) ? 'metadata' : 'after';
    else if (this.place === 'before' && tag !== 'html')
      this.place = tag === 'head' ? 'metadata' : 'after';
    return this.place === 'metadata' && tag !== 'head';
  }
}

const [SELF_CLOSING, VALUE] = [8, 9];

/** Pages with the same fingerprint have the same tree, but for what lies unread in the head. */
export function markupHashOf(tokens: piece.TokenBuffer, detail: Detail, salt: string): string {
  const digest = new Digest(`${detail} ${salt}`);
  const head = new Head(tokens);
  // A selector could count the head's elements, or read any value as it is written.
  const isExact = detail >= ATTRIBUTES;
  for (let at = 0; at < tokens.length; at++) {
    if (!isExact && head.place !== 'after' && head.isFiller(at)) continue;
    const kind = tokens.kind(at);
    if (kind > piece.CLOSE) {
      digest.add(kind, tokens.html, tokens.start(at), tokens.end(at));
      continue;
    }
    const { text } = tokens.name(at);
    digest.add(
      kind === piece.OPEN && tokens.has(at, piece.SELF_CLOSING) ? SELF_CLOSING : kind,
      text,
    );
    if (kind !== piece.ATTRIBUTE) continue;
    if (!isExact && text === 'data-cfemail') digest.add(VALUE, withoutKey(tokens.data(at)));
    else digest.add(VALUE, tokens.html, tokens.start(at), tokens.end(at));
  }
  return digest.flush().digest('base64url').slice(0, 22);
}
