/** The words of a feed entry that carry its meaning. The reader hashes them, and the comparator compares them. */

import { createHash } from 'node:crypto';

export const shortHash = (key: string): string =>
  createHash('sha256').update(key).digest('base64').slice(0, 12);

export const NUMBER = String.raw`\d[\d.,]{0,12}[km]?`;
export const COUNTED =
  'comments?|repl(?:y|ies)|views?|likes?|upvotes?|reactions?|retweets?|kommentare?|antworten|aufrufe|' +
  'commentaires?|vues|coment[aá]rios?|respuestas|visitas|comment[io]|reacties|komentarz\\p{L}{0,2}|' +
  'комментари\\p{L}{1,2}|просмотр\\p{L}{0,2}|ответ(?:а|ов)?';
/** "52 votes" may be the news itself, so these are counters only in a text that has one of the above. */
export const MAYBE_COUNTED = 'points?|votes?|score|shares?|stars?|punkte|puntos|votos';
const UNIT =
  '(?:se[ckg]|min|hour|hr|day|week|month|year|stunde|tag|woche|monat|jahr|heure|jour|semaine|mois|an|' +
  'hora|d[ií]a|semana|mes|año|or[ae]|giorn|uur|dag|godzin|dni|секунд|минут|час|дн|день|недел|месяц|[smhdw](?!\\p{L}))\\p{L}{0,5}';
const SPAN = `(?:\\d{1,4}|an?|one|a few|eine[mr]|une?|una|uma?) ?${UNIT}`;

export const wholeWords = (pattern: string): RegExp =>
  new RegExp(String.raw`(?<![\p{L}\d])(?:${pattern})(?![\p{L}\d])`, 'giu');
const counter = (names: string): RegExp =>
  wholeWords(`(?:${names}) ?[:(] ?${NUMBER}|(?:${NUMBER}|no) (?:${names})`);

const [COUNTER, MAYBE_COUNTER] = [counter(COUNTED), counter(MAYBE_COUNTED)];
const POINTS = wholeWords(`points: ${NUMBER}`);
/** Only times past: "back in 2 hours" is an estimate that someone may revise. */
const AGE = wholeWords(
  `(?:${SPAN},? ){1,3}(?:ago|fa|geleden|temu|atrás|назад)|(?:vor|il y a|hace|há) ${SPAN}|just now`,
);
const UNSPACED_AGE = /\d{1,4} ?(?:秒|分钟?|時間|小时|日|天|분|시간|일) ?[前전]/g;

/** The text without its counters ("3 comments") and relative times ("2 hours ago"). */
export function withoutCounters(text: string): string {
  const rest = text.replace(COUNTER, '');
  return rest
    .replace(rest === text ? POINTS : MAYBE_COUNTER, '')
    .replace(AGE, '')
    .replace(UNSPACED_AGE, '');
}

/** A number keeps its sign and separators, and a symbol such as € or ✅ is a word. */
const WORD = /(?:(?<![\p{L}\d])[-−])?\p{N}+(?:[.,:/]\p{N}+)*|[\p{L}\p{M}]+|(?![|`´^])[\p{S}%]/gu;

/** Lower-case words, without punctuation. */
export const wordsOf = (text: string): string[] =>
  text.toLowerCase().replaceAll('\uFE0F', '').match(WORD) ?? [];

/** Equal for texts that differ only in case, punctuation or spacing. "1 2" and "12" stay apart. */
export const wordingOf = (text: string): string =>
  wordsOf(text)
    .join(' ')
    .replace(/(?<!\d) | (?!\d)/g, '');
