import { decodeHTMLStrict } from 'entities';
import { isFileAddress } from '../../../common/domain/reading/address-tokens.js';
import {
  shortHash,
  withoutCounters,
  wordingOf,
} from '../../../common/domain/reading/entry-words.js';
import { tidyLine } from '../../../common/domain/text.js';

/** Status feeds add their updates at the start or at the end, so a long text keeps both. */
const [START_WORDS, END_WORDS] = [300, 100];
/** For scripts that have no spaces, a long run of characters counts as several words. */
const WORD = /\S{1,30} ?/gu;

const CODE = /<(script|style)\b[^]*?(?:<\/\1|$)/gi;
const INLINE_TAG = /<\/?(?:a|b|i|em|strong|span|var|code)(?:\s[^<>]*)?>/gi;
const TAG = /<\/?[a-z][\w:-]*(?:\s[^<>]*|\/)?>/gi;

const plainText = (html: string): string =>
  tidyLine(decodeHTMLStrict(html.replace(CODE, ' ').replace(INLINE_TAG, '').replace(TAG, ' ')));

const hashOf = (text: string): string => shortHash(wordingOf(withoutCounters(text)));

const HREF = /<a\s[^<>]{0,300}?href=["']([^"'<>]{1,2000})/gi;

/** The names of the documents that an entry links to, since a new one is an update: "[timetable-12.pdf]". */
function filesIn(html: string, enclosure: string): string[] {
  const files = [...[...html.matchAll(HREF)].map(([, href = '']) => href), enclosure].filter(
    isFileAddress,
  );
  const names = files.map(
    (file) =>
      file
        .replace(/[?#].*/, '')
        .split('/')
        .at(-1) ?? '',
  );
  return [...new Set(names)]
    .filter((name) => !/\.(jpe?g|png|webp|gif|avif)$/i.test(name))
    .slice(0, 10)
    .map((name) => `[${tidyLine(name)}]`);
}

/** An entry's `summary` and `summaryHash`, as `itemSchema` describes them. */
export function summaryOf(html: string, enclosure = ''): { summary: string; summaryHash?: string } {
  const text = [plainText(html), ...filesIn(html, enclosure)].join(' ').trim();
  if (!text) return { summary: '' };
  const words = text.match(WORD) ?? [];
  if (words.length <= START_WORDS + END_WORDS) return { summary: text, summaryHash: hashOf(text) };
  return {
    summary: `${words.slice(0, START_WORDS).join('')}… ${words.slice(-END_WORDS).join('')}`,
    summaryHash: `${hashOf(text)} ${hashOf(words.slice(START_WORDS, -END_WORDS).join(''))}`,
  };
}
