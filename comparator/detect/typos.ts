/** Tells a corrected typo from a new meaning. There is no dictionary, so a doubtful edit counts as a change. */

import { wordingOf, wordsOf } from '../../common/domain/reading/entry-words.js';

const ALPHABETIC = /^[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}]+$/u;
const VOWELS = /^[aeiouyаеиоуыэюя]{2}$/;

/** Real words that are one typo away from another in this list. */
const LOOKALIKES = new Set(
  (
    'trial trail united untied later latter three there tried tired lose loose of off to too be bee ' +
    'county country contact contract exiting existing resigned reigned filed filled field fled ' +
    'hoping hopping staring starring starting stating stared started stated striped stripped ' +
    'scraped scrapped planed planned baned banned bared barred desert dessert morning mourning ' +
    'changed charged exempt except causal casual marital martial colombia columbia expect expert ' +
    'preserve reserve revered reversed reserved sacred scared breach beach bread beard met meet ' +
    'fell feel red reed god good chose choose diner dinner super supper posed posted paused passed ' +
    'resolved revolved released relapsed repaid repaired reported resorted retired retried ' +
    'withdraw withdrew overrun overran overcome overcame complaint compliant perfect prefect'
  ).split(' '),
);

const withoutAccents = (word: string): string => word.normalize('NFD').replace(/\p{M}/gu, '');

/**
 * One typo inside a word. Its first and last letters must stay, since that is where languages put
 * negation and tense ("typical", "atypical"; "closes", "closed").
 */
function isTypo(one: string, other: string): boolean {
  if (!ALPHABETIC.test(one + other) || (LOOKALIKES.has(one) && LOOKALIKES.has(other))) return false;
  const [short, long] = one.length <= other.length ? [one, other] : [other, one];
  if (short.length >= 4 && withoutAccents(short) === withoutAccents(long)) return true;
  let at = 0;
  while (at < short.length && short[at] === long[at]) at++;
  if (at === 0 || short.length < 3) return false;

  if (long.length > short.length) {
    if (long.slice(at + 1) !== short.slice(at)) return false;
    return long[at] === long[at - 1] ? short.length >= 4 : short.length >= 6 && at < short.length;
  }
  const isSwap = short[at] === long[at + 1] && short[at + 1] === long[at];
  if (isSwap) return short.slice(at + 2) === long.slice(at + 2);
  // Another consonant often makes another word: "Iceland", "Ireland".
  return (
    short.length >= 7 &&
    at < short.length - 2 &&
    VOWELS.test(short.charAt(at) + long.charAt(at)) &&
    short.slice(at + 1) === long.slice(at + 1)
  );
}

/** True if two texts differ at most in typos, letter case, punctuation and spacing. */
export function meansTheSame(before: string, after: string): boolean {
  if (before === after || wordingOf(before) === wordingOf(after)) return true;
  const [old, now] = [wordsOf(before), wordsOf(after)];
  const isSplit = (word: string, words: string[], at: number): boolean =>
    !/\d/.test(word) && word === words.slice(at, at + 2).join('');
  let [oldAt, nowAt] = [0, 0];
  for (; oldAt < old.length && nowAt < now.length; oldAt++, nowAt++) {
    const [was = '', is = ''] = [old[oldAt], now[nowAt]];
    if (was === is) continue;
    if (isSplit(was, now, nowAt)) nowAt++;
    else if (isSplit(is, old, oldAt)) oldAt++;
    else if (!isTypo(was, is)) return false;
  }
  return oldAt === old.length && nowAt === now.length;
}
