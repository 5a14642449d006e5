import { tidyLine } from '../../../common/domain/text.js';
import { addressesIn, looksLikeAddress } from '../../input/address.js';
import type { Contents, Draft } from '../draft.js';
import { contentsOf, type Entry } from './contents.js';

const COMMENT_OR_RULE = /^(#|\/\/ |[\p{P}\p{S} ]*$)/u;
const BULLET = /^(?:[-*+•·–—>] ?|\(?\d{1,6}[.)] |\d{1,6}[.)](?=http|www))?(?:\[[ x]\] )?/i;
const MARKDOWN = /\[([^[\]]*)\]\(<?((?:[^\s()<>]|\([^\s()]*\))+)>?(?: "[^"]*")?\)/g;
const SEPARATOR = /^[-–—|:,;=>→]+$/;
const BROKEN_LINK = /\/\/|www|http/i;
/** A file with more lines of plain text per link than this is a document, not a list of links. */
const TEXT_LINES_PER_LINK = 2;

function nameFrom(words: string[]): string {
  const inner = words.slice(
    words.findIndex((word) => !SEPARATOR.test(word)),
    words.findLastIndex((word) => !SEPARATOR.test(word)) + 1,
  );
  return inner.join(' ').replace(/[:,;]$/, '');
}

/** Inside a sentence, a link needs "www." or a slash, so that "Node.js" is not taken for one. */
const isSurelyLink = (word: string): boolean => /^\W*(www\.|[^/]+\/)/i.test(word);

function linksIn(line: string): Draft[] {
  const marked = [...line.matchAll(MARKDOWN)]
    .map(([, name, url = '']) => ({ url, name: name === url ? undefined : name }))
    .filter(({ url }) => looksLikeAddress(url));
  if (marked.length > 0) {
    const others = line.replace(MARKDOWN, ' ').split(' ').filter(isSurelyLink);
    return [...marked, ...addressesIn(others.join(' '), []).map((url) => ({ url }))];
  }

  const words = line.replace(/ # .*/, '').split(' ');
  const links = words.map((word, at) => {
    // When a link is alone on its line, a final full stop is part of it: /wiki/Apple_Inc.
    if (words.length === 1 && looksLikeAddress(word)) return word.replace(/[,;]$/, '');
    const isSetApart = [words[at - 1], words[at + 1]].every(
      (next) => !next || SEPARATOR.test(next),
    );
    return isSetApart || isSurelyLink(word) ? addressesIn(word, [])[0] : undefined;
  });
  const found = links.filter((link) => link !== undefined);
  const urls = found.some(isSurelyLink) ? found.filter(isSurelyLink) : found;
  const [only] = urls;
  if (urls.length > 1) return urls.map((url) => ({ url }));
  return only ? [{ url: only, name: nameFrom(words.filter((_, at) => links[at] !== only)) }] : [];
}

function* entriesIn(lines: string[]): Generator<Entry> {
  let hasBegun = false;
  for (const [at, typed] of lines.entries()) {
    const line = typed && tidyLine(typed);
    if (COMMENT_OR_RULE.test(line)) continue;
    const links = linksIn(line.replace(BULLET, ''));
    yield* links;
    hasBegun ||= links.length > 0;
    const isHeading = (!hasBegun || line.endsWith(':')) && !BROKEN_LINK.test(line);
    if (links.length === 0 && !isHeading) yield { name: `line ${at + 1}`, why: 'no-address' };
  }
}

export function readList(text: string): Contents | undefined {
  const list = contentsOf('list', entriesIn(text.split('\n')));
  const { drafts, skipped } = list;
  return drafts.length > 0 && skipped.length <= TEXT_LINES_PER_LINK * drafts.length
    ? list
    : undefined;
}
