/**
 * Telegram makes every /command and @mention of a message tappable, so a page could plant one. It
 * looks for them in the whole text, and bold or struck letters inside one do not stop it.
 */

import { plainText, type Rich, type Span } from './rich.js';

const LIVE_WORD = /(?<![\p{L}\p{N}_/<>])\/\w+(?:@\w+)?|(?<![\p{L}\p{N}_])@\w{2,}/gu;

const domainOf = (letter: string): string =>
  String.raw`(?:[${letter}\d](?:[${letter}\d-]{0,61}[${letter}\d])?\.){1,8}[${letter}]{2,24}`;
const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const HOST = [
  String.raw`(?<![\w/@#.-])https?://(?:${domainOf('\\p{L}')}|(?:${OCTET}\.){3}${OCTET})`,
  String.raw`(?<![\p{L}\p{N}_/@#.-])${domainOf('a-z')}`,
].join('|');
const PORT = String.raw`:(?:[1-9]\d{0,3}|[1-5]\d{4}|6[0-4]\d{3})`;
const ENDS_PATH = String.raw`\s\p{Cc}<>"«»\u2000-\u206F`;
const PATH = `[/?#][^${ENDS_PATH}]*[^${ENDS_PATH}.:;,()'?!]`;
/** Narrower than Telegram's own rule, because a live word in what it does not link stays live. */
const ADDRESS = new RegExp(`(?:${HOST})(?:${PORT})?${PATH}`, 'giu');

/** With no link of ours around it, only such an address is sure to be linked by Telegram. */
const ASCII_HOST = /^https?:\/\/[\w.:-]+[/?#]/i;

const WORD_JOINER = '\u2060';

interface Range {
  from: number;
  to: number;
}

/** A live word, or the whole address that holds one, as in `medium.com/@alice`. */
interface Found extends Range {
  text: string;
  isAddress: boolean;
}

const overlap = (a: Range, b: Range): boolean => a.from < b.to && b.from < a.to;

function withRanges(spans: Rich): (Range & { span: Span })[] {
  let at = 0;
  return spans.map((span) => ({ span, from: at, to: (at += span.text.length) }));
}

function liveWordsIn(spans: Rich): Found[] {
  const [whole, placed] = [plainText(spans), withRanges(spans)];
  const matches = (pattern: RegExp): Found[] =>
    [...whole.matchAll(pattern)].map(({ 0: text, index }) => ({
      text,
      from: index,
      to: index + text.length,
      isAddress: pattern === ADDRESS,
    }));
  // Telegram drops whatever it finds that touches a link or monospace text.
  const markup = placed.filter(({ span }) => span.href !== undefined || span.style === 'code');
  const isBare = (range: Range): boolean => !markup.some((one) => overlap(one, range));
  const untrusted = placed.filter(({ span }) => !span.own);

  const words = matches(LIVE_WORD).filter(
    (word) => isBare(word) && untrusted.some((one) => overlap(one, word)),
  );
  if (words.length === 0) return [];
  const addresses = matches(ADDRESS).filter(isBare);
  return [...new Set(words.map((word) => addresses.find((one) => overlap(one, word)) ?? word))];
}

function replaceLiveWords(spans: Rich, replacement: (found: Found) => Span): Rich {
  const all = liveWordsIn(spans);
  return withRanges(spans).flatMap(({ span, ...range }) => {
    const pieces: Rich = [];
    let at = range.from;
    for (const found of all.filter((one) => overlap(one, range))) {
      if (found.from >= at) {
        const before = span.text.slice(at - range.from, found.from - range.from);
        pieces.push({ ...span, text: before }, { ...replacement(found), isFolded: span.isFolded });
      }
      at = found.to;
    }
    pieces.push({ ...span, text: span.text.slice(at - range.from) });
    return pieces.filter(({ text }) => text !== '');
  });
}

const withScheme = (address: string): string =>
  /^https?:\/\//i.test(address) ? address : `https://${address}`;

/** Sets live words in monospace. That would end the link of an address, so it is linked whole. */
export const defuseWithMarkup = (spans: Rich): Rich =>
  replaceLiveWords(spans, ({ text, isAddress }) =>
    isAddress ? { text, href: withScheme(text) } : { text, style: 'code' },
  );

/**
 * For a message with no room for more markup: puts an invisible character into each live word. An
 * address gets its scheme instead, without which Telegram links only the domains that it knows.
 */
export const defuseWithoutMarkup = (spans: Rich): Rich =>
  replaceLiveWords(spans, ({ text, isAddress }) => ({
    text:
      isAddress && ASCII_HOST.test(withScheme(text))
        ? withScheme(text)
        : text.replace(/[/@]/g, `$&${WORD_JOINER}`),
  }));
