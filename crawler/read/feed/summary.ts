import { decodeHTMLStrict } from 'entities';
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

/** An entry's `summary` and `summaryHash`, as `itemSchema` describes them. */
export function summaryOf(html: string): { summary: string; summaryHash?: string } {
  const text = plainText(html);
  if (!text) return { summary: '' };
  const words = text.match(WORD) ?? [];
  if (words.length <= START_WORDS + END_WORDS) return { summary: text, summaryHash: hashOf(text) };
  return {
    summary: `${words.slice(0, START_WORDS).join('')}… ${words.slice(-END_WORDS).join('')}`,
    summaryHash: `${hashOf(text)} ${hashOf(words.slice(START_WORDS, -END_WORDS).join(''))}`,
  };
}
