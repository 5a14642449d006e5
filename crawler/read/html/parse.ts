import type { Document } from 'domhandler';
import { decodeHTML, DecodingMode } from 'entities/decode';
import { html, parse, Parser, Token, TokenizerMode } from 'parse5';
import type { Htmlparser2TreeAdapterMap } from 'parse5-htmlparser2-tree-adapter';
import type { Piece } from './markup.js';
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

/** Space before the first word counts apart in a head or a table, and any after it does not. */
function addText(builder: TreeBuilder, text: string): void {
  const found = text.search(NOT_SPACE);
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

function tagToken(
  type: Token.TagToken['type'],
  name: string,
  attributes: string[],
  selfClosing: boolean,
): Token.TagToken {
  const attrs: Token.Attribute[] = [];
  for (let at = 0; at < attributes.length; at += 2) {
    const name = decoded(attributes[at] ?? '');
    if (!attrs.some((one) => one.name === name))
      attrs.push({ name, value: decoded(attributes[at + 1] ?? '', DecodingMode.Attribute) });
  }
  const tagName = decoded(name);
  return {
    type,
    tagName,
    tagID: html.getTagID(tagName),
    selfClosing,
    ackSelfClosing: false,
    attrs,
    location: null,
  };
}

/** False if the tree shows that the scanner took something for what it is not. */
function add(builder: TreeBuilder, piece: Piece): boolean {
  const { tokenizer } = builder;
  switch (piece.kind) {
    case 'open': {
      builder.onStartTag(
        tagToken(TokenType.START_TAG, piece.data, piece.attributes, piece.isSelfClosing),
      );
      const { state } = tokenizer;
      tokenizer.state = TokenizerMode.DATA;
      // Among frames, space counts apart wherever it stands.
      return piece.isRaw === (state !== TokenizerMode.DATA) && piece.data !== 'frameset';
    }
    case 'close':
      builder.onEndTag(tagToken(TokenType.END_TAG, piece.data, [], false));
      return true;
    case 'comment':
      builder.onComment({ type: TokenType.COMMENT, data: decoded(piece.data), location: null });
      return true;
    case 'doctype':
      tokenizer.write(decoded(piece.data), false);
      return true;
    case 'cdata':
      if (!tokenizer.inForeignNode) return false;
      addText(builder, decoded(piece.data));
      return true;
    default:
      addText(
        builder,
        decoded(piece.data, piece.kind === 'text' ? DecodingMode.Legacy : undefined),
      );
      return true;
  }
}

/** Has parse5 build its tree from scanned pieces. Undefined if the page must go the plain way. */
export function buildTree(pieces: Piece[]): Document | undefined {
  const builder: TreeBuilder = new Parser(parserOptions());
  if (!pieces.every((piece) => add(builder, piece))) return undefined;
  builder.onEof({ type: TokenType.EOF, location: null });
  return builder.document;
}
