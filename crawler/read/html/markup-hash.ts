import { createHash, type Hash } from 'node:crypto';
import { withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import { fragmentOf } from '../items/links.js';
import { PICTURE_ATTRIBUTES } from './addresses.js';
import { ATTRIBUTES, type Detail } from './detail.js';
import { withoutKey } from './hidden-emails.js';
import { attributeAt } from './parse.js';
import * as token from './token-buffer.js';

const METADATA = /^(meta|link|script|style)$/;
const buffer = Buffer.allocUnsafeSlow(16 * 1024);
/** From this length on, a native copy is faster than a loop. */
const LONG_CHARS = 100;

/** Hashes many short ranges of a Latin-1 string without allocating a substring for each. */
class Digest {
  private readonly hash: Hash = createHash('sha256');
  private filled = 0;

  constructor(salt: string) {
    this.hash.update(salt);
  }

  /** NUL is a safe separator, because pages that contain it are never hashed. */
  add(mark: number, text: string, start = 0, end = text.length): void {
    if (this.filled + end - start + 2 > buffer.length) this.flush();
    let { filled } = this;
    buffer[filled++] = 0;
    buffer[filled++] = mark + 1;
    this.filled = filled;
    if (end - start + 2 > buffer.length) this.flush().update(text.slice(start, end), 'latin1');
    else if (end - start >= LONG_CHARS)
      this.filled += buffer.write(text.slice(start, end), filled, 'latin1');
    else {
      for (let at = start; at < end; at++) buffer[filled++] = text.charCodeAt(at);
      this.filled = filled;
    }
  }

  flush(): Hash {
    this.hash.update(buffer.subarray(0, this.filled));
    this.filled = 0;
    return this.hash;
  }
}

/**
 * Tracks the metadata at the start of `head`. Whitespace, comments and metadata tags with no kept
 * attributes cannot affect a reading, so they are left out of the hash.
 */
class HeadTracker {
  state: 'before' | 'metadata' | 'title' | 'after' = 'before';
  /** Whether there are scripts at all decides if an empty main area is waiting for them. */
  hasScript = false;

  constructor(private readonly tokens: token.TokenBuffer) {}

  /** Must be called for each token in order. */
  isFiller(at: number): boolean {
    const { tokens } = this;
    const kind = tokens.kind(at);
    if (kind === token.ATTRIBUTE) return false;
    if (kind === token.OPEN)
      return this.opens(tokens.name(at).text) && tokens.kind(at - 1) !== token.ATTRIBUTE;
    if (this.state === 'title') {
      if (kind === token.CLOSE) this.state = 'metadata';
      return false;
    }
    const isFiller =
      kind === token.COMMENT ||
      (kind === token.CLOSE
        ? METADATA.test(tokens.name(at).text)
        : kind === token.TEXT && !/[^\t\n\r ]/.test(tokens.data(at)));
    if (!isFiller && kind !== token.DOCTYPE && kind !== token.RAW_TEXT) this.state = 'after';
    return isFiller && this.state === 'metadata';
  }

  private opens(tag: string): boolean {
    this.hasScript ||= tag === 'script';
    if (this.state === 'metadata')
      this.state = tag === 'title' ? 'title' : METADATA.test(tag) ? 'metadata' : 'after';
    else if (this.state === 'before' && tag !== 'html')
      this.state = tag === 'head' ? 'metadata' : 'after';
    return this.state === 'metadata' && tag !== 'head';
  }
}

const [SELF_CLOSING, VALUE, ADDRESS] = [8, 9, 10];

const ADDRESS_ATTRIBUTES = new Set(['href', 'srcset', 'data', ...PICTURE_ATTRIBUTES]);
const ADDRESS_TAGS = new Set(['a', 'img', 'iframe', 'embed', 'object']);

/** True for the address of a link or a picture that may hold a session id or a cache-buster. */
function hasAddressTokens(tokens: token.TokenBuffer, attribute: number): boolean {
  if (
    !ADDRESS_ATTRIBUTES.has(tokens.name(attribute).text) ||
    !/[?;#(]/.test(tokens.data(attribute))
  )
    return false;
  let tag = attribute;
  while (tokens.kind(tag) === token.ATTRIBUTE) tag++;
  return ADDRESS_TAGS.has(tokens.name(tag).text);
}

function addressAt(tokens: token.TokenBuffer, attribute: number): string {
  const { name, value } = attributeAt(tokens, attribute);
  const bare = name === 'srcset' ? value.replace(/\S+/g, withoutTokens) : withoutTokens(value);
  // A fragment can be an item's identity, unless it only scrolls the page or holds a hidden email.
  const fragment =
    name === 'href' && !/^\s*#|email-protection/i.test(bare) ? fragmentOf(value.trim()) : '';
  return Buffer.from(bare + fragment).toString('latin1');
}

/**
 * Pages with the same markup hash have the same tree, apart from unused metadata in `head` and the
 * per-visit tokens in addresses.
 */
export function markupHashOf(tokens: token.TokenBuffer, detail: Detail, salt: string): string {
  const digest = new Digest(`${detail} ${salt}`);
  const head = new HeadTracker(tokens);
  // Nothing is skipped for a selector, which could count the head's elements or match any raw
  // value.
  const isExact = detail >= ATTRIBUTES;
  for (let at = 0; at < tokens.length; at++) {
    if (!isExact && head.state !== 'after' && head.isFiller(at)) continue;
    const kind = tokens.kind(at);
    if (kind > token.CLOSE) {
      digest.add(kind, tokens.html, tokens.start(at), tokens.end(at));
      continue;
    }
    const { text } = tokens.name(at);
    digest.add(
      kind === token.OPEN && tokens.has(at, token.SELF_CLOSING) ? SELF_CLOSING : kind,
      text,
    );
    if (kind !== token.ATTRIBUTE) continue;
    if (!isExact && text === 'data-cfemail') digest.add(VALUE, withoutKey(tokens.data(at)));
    else if (!isExact && hasAddressTokens(tokens, at)) digest.add(ADDRESS, addressAt(tokens, at));
    else digest.add(VALUE, tokens.html, tokens.start(at), tokens.end(at));
  }
  if (head.hasScript) digest.add(VALUE, 'script');
  return digest.flush().digest('base64url').slice(0, 22);
}
