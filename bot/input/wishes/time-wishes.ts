/** Wishes about time: how often to check, when to be quiet, and for how long to snooze. */

import { parseDuration, shorthand } from '../../../common/domain/time/duration.js';
import { parseTimeOfDay, parseTimetable } from '../times.js';
import { phrase, type Sentence } from './sentence.js';
import { NIGHT, NUMBER_WORDS, QUIET } from './vocabulary.js';
import type { Guess } from './wish.js';

const COUNT = `\\d{1,4}(?:[.,]\\d)?|${NUMBER_WORDS.map(([words]) => words.source).join('|')}`;
const UNIT = '(?<unit>\\p{L}{1,9})';
const EVERY = phrase(
  `(once )?(every|each|кажд…|(один )?раз в|cada|todos los|todas las|(an? )?interval( to| of)?|интервал|intervalo( de)?) ((?<count>${COUNT}) ?|(?<half>пол))?${UNIT}`,
);
const TIMES_PER = phrase(
  `(?<count>${COUNT}) (times |раза? |vez |veces )?(an?|per|в|al|a la|por) ${UNIT}`,
);
const ADVERBS: [RegExp, string][] = [
  [phrase('(?<!(the|a) )hourly|ежечасно'), '1h'],
  [phrase('(?<!(the|a) )daily|ежедневно|a diario|diariamente'), '1d'],
  [phrase('(?<!(the|a) )weekly|еженедельно|semanalmente'), '7d'],
];
const FOR = phrase(
  `((for|на|durante|por) (the next )?|(?=(${COUNT}) ?\\p{L}))((?<count>${COUNT}) ?)?${UNIT}`,
);

const EVENING = 'p\\.?m\\.?|вечера|дня|de la (?:noche|tarde)';
const MORNING = 'a\\.?m\\.?|утра|ночи|de la (?:manana|madrugada)';
const TIME = `(?:las? )?(?:\\d{1,2}(?:[:.]\\d\\d)?(?: ?(?:h|час…))?(?: ?(?:${EVENING}|${MORNING}))?|midnight|полуночи|medianoche|noon)`;
const HOURS = phrase(
  `((from|between|с|между|de|desde|entre) )?(?<from>${TIME})( ?[-–—] ?| (to|till|until|and|до|и|a|hasta|y) )(?<to>${TIME})`,
);
const AT_TIME = phrase(
  `((every|each|on|кажд…|по|cada|todos los|todas las|los) )?(?<days>daily|ежедневно|\\p{L}+) (at|в|a) (?<time>${TIME})`,
);
const USUAL_NIGHT = { from: 23 * 60, to: 7 * 60 };

const countIn = (text = '1'): number =>
  NUMBER_WORDS.find(([words]) => words.test(text))?.[1] ?? Number(text.replace(',', '.'));

function minuteOfDay(text = ''): number | undefined {
  if (!/\d/.test(text)) return text.endsWith('noon') ? 12 * 60 : 0;
  const clock = /\d[\d:.]*\d|\d/.exec(text)?.[0] ?? '';
  // "11 at night" is before midnight, and "1 at night" after it.
  const isEvening = /ночи|noche/.test(text)
    ? /^([6-9]|1[01])\b/.test(clock)
    : new RegExp(EVENING).test(text);
  const half = isEvening ? 'pm' : /\D\D$/.test(text) && !text.includes('час') ? 'am' : '';
  return parseTimeOfDay(`${clock}${half}`) ?? parseTimeOfDay(clock);
}

export function quietWish(sentence: Sentence): Guess | undefined {
  if (!sentence.find(QUIET) || !(sentence.find(HOURS) ?? sentence.find(NIGHT))) return undefined;
  sentence.take(QUIET);
  const { groups } = sentence.take(HOURS) ?? {};
  const isNight = sentence.take(NIGHT) !== undefined;
  if (!groups) return { wishes: [{ type: 'quiet', hours: USUAL_NIGHT }], isSure: true };
  const [start, to] = [minuteOfDay(groups.from), minuteOfDay(groups.to)];
  if (start === undefined || to === undefined || start === to) return { wishes: [], isSure: false };
  // "From 11 to 7" is the night, and not twenty hours.
  const isEvening = /^\D*[1-9]\d?$/.test(groups.from ?? '') && start <= 12 * 60 && start > to;
  const from = isEvening ? (start + 12 * 60) % (24 * 60) : start;
  // "From 9 to 5" may as well be a working day.
  const mayBeDay =
    isEvening && !isNight && start <= 9 * 60 && to <= 6 * 60 && /\d$/.test(groups.to ?? '');
  const spans = [{ from, to }, ...(mayBeDay ? [{ from: start, to: to + 12 * 60 }] : [])];
  return { wishes: spans.map((hours) => ({ type: 'quiet', hours })), isSure: !mayBeDay };
}

/** Takes a phrase with a count and a unit of time, and gives the two. */
function takeDuration(
  sentence: Sentence,
  pattern: RegExp,
): [count: number, unitMs: number] | undefined {
  const { count, half, unit = '' } = sentence.find(pattern)?.groups ?? {};
  const unitMs = parseDuration(`1 ${unit}`);
  return unitMs && sentence.take(pattern) ? [countIn(half ?? count), unitMs] : undefined;
}

function timetableIn(sentence: Sentence): string | undefined {
  const { days, time } = sentence.find(AT_TIME)?.groups ?? {};
  const minute = minuteOfDay(time);
  if (!days || minute === undefined) return undefined;
  const day = /^(morning|evening|night|утро|вечер|manana|noche)s?$/.test(days) ? 'daily' : days;
  const isEvening = /^(evening|night|вечер|noche)/.test(days) && minute < 12 * 60;
  const hour = Math.floor(minute / 60) + (isEvening ? 12 : 0);
  const schedule = `${day} ${hour}:${String(minute % 60).padStart(2, '0')}`;
  return parseTimetable(schedule) && sentence.take(AT_TIME) && schedule;
}

function intervalIn(sentence: Sentence): string | undefined {
  const every = takeDuration(sentence, EVERY);
  if (every) return shorthand(Math.round(every[0] * every[1]));
  const per = takeDuration(sentence, TIMES_PER);
  if (per) return shorthand(Math.round(per[1] / Math.max(per[0], 1)));
  return ADVERBS.find(([words]) => sentence.take(words))?.[1];
}

export function scheduleWish(sentence: Sentence): Guess | undefined {
  const isRefused = sentence.find(phrase('(not|не|no) (every|each|кажд…|cada)')) !== undefined;
  const schedule = timetableIn(sentence) ?? intervalIn(sentence);
  return schedule && !isRefused
    ? { wishes: [{ type: 'every', schedule }], isSure: true }
    : undefined;
}

/** "For two weeks". */
export function takeLength(sentence: Sentence): number | undefined {
  const length = takeDuration(sentence, FOR);
  return length && Math.round(length[0] * length[1]);
}
