import type { Document } from 'domhandler';
import { decodeHTML, DecodingMode } from 'entities/decode';
import { parse, Parser, Token, TokenizerMode } from 'parse5';
import type { Htmlparser2TreeAdapterMap } from 'parse5-htmlparser2-tree-adapter';
import * as token from './token-buffer.js';
import { parserOptions } from './tree-adapter.js';

type TreeBuilder = Parser<Htmlparser2TreeAdapterMap>;
const { TokenType } = Token;

/** The slow path: parse5 tokenizes the whole page itself. */
export const parseHtml = (text: string): Document => parse(text, parserOptions());

const NEEDS_DECODING = /[\x80-\xff&\r]/;
const NOT_SPACE = /[^\t\n\f ]/;

function decoded(raw: string, entities?: DecodingMode): string {
  if (!NEEDS_DECODING.test(raw)) return raw;
  const text = /[\x80-\xff]/.test(raw) ? Buffer.from(raw, 'latin1').toString() : raw;
  const lines = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  return entities !== undefined && lines.includes('&') ? decodeHTML(lines, entities) : lines;
}

/** parse5's "in body" insertion mode, whose value it does not export. */
const IN_BODY = (() => {
  const parser = new Parser();
  parser.tokenizer.write('<body>', false);
  return parser.insertionMode;
})();

/**
 * Sends leading whitespace as a separate token, because the parser treats it differently in `head`
 * and in tables.
 */
function addText(builder: TreeBuilder, text: string): void {
  // In the body the difference matters only to framesets, which take the slow path.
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

function nameAt(tokens: token.TokenBuffer, at: number): string {
  const name = tokens.name(at);
  return (name.decoded ??= decoded(name.text));
}

export const attributeAt = (tokens: token.TokenBuffer, at: number): Token.Attribute => ({
  name: nameAt(tokens, at),
  value: decoded(tokens.data(at), DecodingMode.Attribute),
});

function isAmong(attributes: Token.Attribute[], name: string): boolean {
  for (const one of attributes) if (one.name === name) return true;
  return false;
}

/** Builds parse5's token for the tag at `at`, whose attributes start at `first`. */
function tagToken(tokens: token.TokenBuffer, first: number, at: number): Token.TagToken {
  // Pushing to an empty array would make V8 allocate 16 more slots.
  const attrs = first < at ? [attributeAt(tokens, first)] : [];
  for (let next = first + 1; next < at; next++) {
    const attribute = attributeAt(tokens, next);
    if (!isAmong(attrs, attribute.name)) attrs.push(attribute);
  }
  return {
    type: tokens.kind(at) === token.OPEN ? TokenType.START_TAG : TokenType.END_TAG,
    tagName: nameAt(tokens, at),
    tagID: tokens.name(at).tagId,
    selfClosing: tokens.has(at, token.SELF_CLOSING),
    ackSelfClosing: false,
    attrs,
    location: null,
  };
}

/**
 * Feeds one token to parse5. Returns false if the scanner misread it, such as raw text inside SVG.
 */
function add(builder: TreeBuilder, tokens: token.TokenBuffer, first: number, at: number): boolean {
  const { tokenizer } = builder;
  const kind = tokens.kind(at);
  switch (kind) {
    case token.OPEN: {
      builder.onStartTag(tagToken(tokens, first, at));
      const isRaw = tokenizer.state !== TokenizerMode.DATA;
      tokenizer.state = TokenizerMode.DATA;
      // A frameset treats all whitespace specially, so it needs the slow path.
      return isRaw === tokens.has(at, token.RAW) && tokens.name(at).text !== 'frameset';
    }
    case token.CLOSE:
      builder.onEndTag(tagToken(tokens, at, at));
      return true;
    case token.COMMENT:
      builder.onComment({
        type: TokenType.COMMENT,
        data: decoded(tokens.data(at)),
        location: null,
      });
      return true;
    case token.DOCTYPE:
      tokenizer.write(`${decoded(tokens.data(at))}>`, false);
      return true;
    default:
      if (kind === token.CDATA && !tokenizer.inForeignNode) return false;
      addText(
        builder,
        decoded(tokens.data(at), kind === token.TEXT ? DecodingMode.Legacy : undefined),
      );
      return true;
  }
}

/** Builds the tree from scanned tokens. Undefined if the page needs `parseHtml` instead. */
export function buildTree(tokens: token.TokenBuffer): Document | undefined {
  const builder: TreeBuilder = new Parser(parserOptions());
  for (let first = 0, at = 0; at < tokens.length; at++) {
    if (tokens.kind(at) === token.ATTRIBUTE) continue;
    if (!add(builder, tokens, first, at)) return undefined;
    first = at + 1;
  }
  builder.onEof({ type: TokenType.EOF, location: null });
  return builder.document;
}
