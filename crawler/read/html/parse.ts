import type { Document } from 'domhandler';
import { decodeHTML, DecodingMode } from 'entities/decode';
import { parse, Parser, Token, TokenizerMode } from 'parse5';
import type { Htmlparser2TreeAdapterMap } from 'parse5-htmlparser2-tree-adapter';
import * as piece from './token-buffer.js';
import { parserOptions } from './tree-adapter.js';

type TreeBuilder = Parser<Htmlparser2TreeAdapterMap>;
const { TokenType } = Token;

/** The plain way: every character goes through parse5. */
export const parseHtml = (text: string): Document => parse(text, parserOptions());

const NEEDS_DECODING = /[\x80-\xff&\r]/;
const NOT_SPACE = /[^\t\n\f ]/;

function decoded(raw: string, entities?: DecodingMode): string {
  if (!NEEDS_DECODING.test(raw)) return raw;
  const text = /[\x80-\xff]/.test(raw) ? Buffer.from(raw, 'latin1').toString() : raw;
  const lines = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  return entities !== undefined && lines.includes('&') ? decodeHTML(lines, entities) : lines;
}

/** The mode of nearly all of a page, whose number parse5 keeps to itself. */
const IN_BODY = (() => {
  const parser = new Parser();
  parser.tokenizer.write('<body>', false);
  return parser.insertionMode;
})();

/** Space before the first word counts apart in a head or a table, and any after it does not. */
function addText(builder: TreeBuilder, text: string): void {
  // In the body, space differs from words only to a frameset, and that goes the plain way.
  const isAlike = builder.insertionMode === IN_BODY && !builder.skipNextNewLine;
  const found = isAlike && text !== '' ? 0 : text.search(NOT_SPACE);
  const start = found < 0 ? text.length : found;
  if (start > 0)
    builder.onWhitespaceCharacter({
      type: TokenType.WHITESPACE_CHARACTER,
      chars: text.slice(0, start),
      location: null,
    });
  if (found >= 0)
    builder.onCharacter({ type: TokenType.CHARACTER, chars: text.slice(start), location: null });
}

function nameAt(tokens: piece.TokenBuffer, at: number): string {
  const name = tokens.name(at);
  return (name.decoded ??= decoded(name.text));
}

const attributeAt = (tokens: piece.TokenBuffer, at: number): Token.Attribute => ({
  name: nameAt(tokens, at),
  value: decoded(tokens.data(at), DecodingMode.Attribute),
});

function isAmong(attributes: Token.Attribute[], name: string): boolean {
  for (const one of attributes) if (one.name === name) return true;
  return false;
}

/** Its attributes start at `first`. */
function tagToken(tokens: piece.TokenBuffer, first: number, at: number): Token.TagToken {
  // An empty list would make room for sixteen at its first push.
  const attrs = first < at ? [attributeAt(tokens, first)] : [];
  for (let next = first + 1; next < at; next++) {
    const attribute = attributeAt(tokens, next);
    if (!isAmong(attrs, attribute.name)) attrs.push(attribute);
  }
  return {
    type: tokens.kind(at) === piece.OPEN ? TokenType.START_TAG : TokenType.END_TAG,
    tagName: nameAt(tokens, at),
    tagID: tokens.name(at).tagId,
    selfClosing: tokens.has(at, piece.SELF_CLOSING),
    ackSelfClosing: false,
    attrs,
    location: null,
  };
}

/** False if the tree shows that the scanner took something for what it is not. */
function add(builder: TreeBuilder, tokens: piece.TokenBuffer, first: number, at: number): boolean {
  const { tokenizer } = builder;
  const kind = tokens.kind(at);
  switch (kind) {
    case piece.OPEN: {
      builder.onStartTag(tagToken(tokens, first, at));
      const isRaw = tokenizer.state !== TokenizerMode.DATA;
      tokenizer.state = TokenizerMode.DATA;
      // Among frames, space counts apart wherever it stands.
      return isRaw === tokens.has(at, piece.RAW) && tokens.name(at).text !== 'frameset';
    }
    case piece.CLOSE:
      builder.onEndTag(tagToken(tokens, at, at));
      return true;
    case piece.COMMENT:
      builder.onComment({
        type: TokenType.COMMENT,
        data: decoded(tokens.data(at)),
        location: null,
      });
      return true;
    case piece.DOCTYPE:
      tokenizer.write(`${decoded(tokens.data(at))}>`, false);
      return true;
    default:
      if (kind === piece.CDATA && !tokenizer.inForeignNode) return false;
      addText(
        builder,
        decoded(tokens.data(at), kind === piece.WORDS ? DecodingMode.Legacy : undefined),
      );
      return true;
  }
}

/** Has parse5 build its tree from scanned pieces. Undefined if the page must go the plain way. */
export function buildTree(tokens: piece.TokenBuffer): Document | undefined {
  const builder: TreeBuilder = new Parser(parserOptions());
  for (let first = 0, at = 0; at < tokens.length; at++) {
    if (tokens.kind(at) === piece.ATTRIBUTE) continue;
    if (!add(builder, tokens, first, at)) return undefined;
    first = at + 1;
  }
  builder.onEof({ type: TokenType.EOF, location: null });
  return builder.document;
}
