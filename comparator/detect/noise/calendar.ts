/** Dates that change only because time passes. */

import { DAY, HOUR } from '../../../common/domain/time/duration.js';
import type { Difference } from '../difference.js';
import { isAboutAwaitedDay } from './availability.js';
import { dayOffsetOf, monthOf, withoutDateWords } from './date-words.js';
import { MASK, maskRelativeTimes } from './relative-time.js';

export interface Times {
  /** The time between the two readings, if that is known. */
  elapsedMs?: number;
  /** When the later one was fetched. */
  readAt?: number;
}

/** The days, counted from 1970, that it is somewhere on Earth at this time. */
const daysAt = (at: number): number[] =>
  [-12, 0, 14].map((hours) => Math.floor((at + hours * HOUR) / DAY));

const DATE =
  /(?<![\d.:])(?:(\d{4})-(\d\d)-(\d\d)|(\d\d?)[./-](\d\d?)[./-](\d{4})|(\d\d?)(?:\.|st|nd|rd|th|er)? (?:de )?(\p{L}{3,})\.?(?:,? (?:de )?(\d{4}))?)(?![\d:])|(\p{L}{3,})\.? (\d\d?)(?:st|nd|rd|th)?(?:,? (\d{4}))?(?![\d:])/gu;

/** The line with its dates masked, and each date as a day: one list for day-first, and one for month-first. */
function datesIn(
  lower: string,
  year: number,
): { rest: string; interpretations: [number[], number[]] } {
  const interpretations: [number[], number[]] = [[], []];
  const dayOf = (y: unknown, month: unknown, day: unknown): number =>
    Number(month) > 12 ? NaN : Date.UTC(Number(y ?? year), Number(month) - 1, Number(day)) / DAY;
  let [rest, from] = ['', 0];
  for (DATE.lastIndex = 0; ;) {
    const found = DATE.exec(lower);
    if (!found) break;
    const [, y1, m1, d1, first, second, y2, d3, name3, y3, name4, d4, y4] = found;
    const month = m1 ?? second ?? monthOf(name3 ?? name4 ?? '');
    // "Tuesday 17" is no date, but "17 March" after it is.
    if (month === undefined) {
      DATE.lastIndex = found.index + (name4?.length ?? d3?.length ?? 1);
      continue;
    }
    const day = dayOf(y1 ?? y2 ?? y3 ?? y4, month, d1 ?? first ?? d3 ?? d4);
    interpretations[0].push(day);
    interpretations[1].push(first ? dayOf(y2, first, second) : day);
    rest += lower.slice(from, found.index) + MASK;
    from = DATE.lastIndex;
  }
  return { rest: rest + lower.slice(from), interpretations };
}

const TIME_OF_DAY =
  /(?:(?<!\p{L})(?:at|um|à|a las|às|alle|в) )?\d\d?[:h]\d\d(?::\d\d)?(?: ?(?:[ap]m|uhr))?/gu;

/** What a line says apart from when: no dates, times of day, weekdays or relative times. */
export function withoutWhen(line: string): string {
  const { rest } = datesIn(maskRelativeTimes(line.toLowerCase()), 2000);
  return withoutDateWords(rest.replace(TIME_OF_DAY, '')).replace(
    /(?<!\p{L})(?:on|am|le|el)(?!\p{L})|[^\p{L}\p{N}\p{S}]/gu,
    '',
  );
}

export function followsCalendar(edit: Difference, times: Times): boolean {
  const [before, after] = [edit.removed.join().toLowerCase(), edit.added.join().toLowerCase()];
  const dayLater = withTodayAsYesterday(before);
  if (dayLater !== before && isSameMoment(dayLater, after)) return true;
  // Above an item's date may stand its title or its price, and an age is never waited for.
  const { item, above } = edit;
  const isLabelled =
    !item ||
    (above !== item.title &&
      !maskRelativeTimes(dayLater).includes(MASK) &&
      !/\d/.test(above ?? ''));
  const label = isLabelled ? (above ?? '') : '';
  if (isAboutAwaitedDay(after) || isAboutAwaitedDay(label)) return false;
  if (dayLater !== before && hasBecomeDate(dayLater, after, times)) return true;
  if (dayOffsetOf(before) !== undefined || dayOffsetOf(after) !== undefined)
    return namesSameDay(before, after, times);
  if (withoutWhen(before) !== withoutWhen(after)) return false;
  return hasAged(before, after, times) || hasRolledForward(before, after, times);
}

const yearAt = (readAt = 0): number => new Date(readAt).getUTCFullYear();

const DAY_WITH_TIME =
  /(?<![\p{L}’'])[\p{L}’']+(?=,? (?:(?:at|um|à|a las|às|alle|om|o|в) )?\d\d?[:h]\d\d)/gu;

/** What "today, 14:05" will say tomorrow, in a form that is masked as an age. */
const withTodayAsYesterday = (lower: string): string =>
  lower.replace(DAY_WITH_TIME, (word) => (dayOffsetOf(word) === 0 ? 'yesterday' : word));

const timesIn = (line: string): string => line.match(/\d\d?[:h]\d\d/g)?.join() ?? '';

const isSameMoment = (before: string, after: string): boolean =>
  timesIn(before) === timesIn(after) && maskRelativeTimes(before) === maskRelativeTimes(after);

/** "Today, 14:05" has become a date that is over, with the same time or with none. */
function hasBecomeDate(before: string, after: string, times: Times): boolean {
  const { readAt } = times;
  const isOver = (days: number[]): boolean =>
    days.length > 0 && (readAt === undefined || days.every((day) => hasEnded(day, readAt)));
  return (
    ['', timesIn(before)].includes(timesIn(after)) &&
    withoutWhen(before) === withoutWhen(after) &&
    datesIn(after, yearAt(readAt)).interpretations.some(isOver) &&
    hasAged(before, after, times)
  );
}

/** True if the day is over somewhere on Earth. */
const hasEnded = (day: number, at: number): boolean => day < Math.max(...daysAt(at));

/** "Today" has become its date, or a date has become "Tomorrow". Each line is only a day. */
function namesSameDay(before: string, after: string, { readAt, elapsedMs = 0 }: Times): boolean {
  const daysIn = (line: string, at: number): number[] => {
    const offset = dayOffsetOf(line);
    if (offset !== undefined) return daysAt(at).map((day) => day + offset);
    return withoutWhen(line) === '' && !/\d:\d\d/.test(line)
      ? datesIn(line, yearAt(at)).interpretations.flat()
      : [];
  };
  const [was, is] = [daysIn(before, (readAt ?? 0) - elapsedMs), daysIn(after, readAt ?? 0)];
  // That something is now nearer may be the news, so it must be shown to be the same day.
  if (readAt === undefined)
    return dayOffsetOf(after) === undefined && is.length > 0 && was.length > 0;
  const offset = dayOffsetOf(after);
  if (offset === undefined)
    return was.some(
      (day) => is.includes(day) && (dayOffsetOf(before) !== 0 || hasEnded(day, readAt)),
    );
  // Midnight falls somewhere in every hour, so only a long wait explains a day that has come nearer.
  if (offset >= 0 && elapsedMs < DAY / 2) return false;
  return offset < (dayOffsetOf(before) ?? Infinity) && was.some((day) => is.includes(day));
}

/** "3 hours ago" has become "14:05" or a date in the past, or is gone. */
function hasAged(before: string, after: string, { readAt }: Times): boolean {
  const hasAge = (line: string): boolean => maskRelativeTimes(line).includes(MASK);
  if (!hasAge(before) || hasAge(after)) return false;
  // Any other date or time in the line must be as it was.
  const numbers = maskRelativeTimes(before).match(/\d+(?::\d\d)?/g) ?? [];
  const kept: string[] = after.match(/\d+(?::\d\d)?/g) ?? [];
  const { interpretations } = datesIn(after, yearAt(readAt));
  const isPast =
    readAt === undefined ||
    interpretations.some((days) => days.every((day) => day <= Math.max(...daysAt(readAt))));
  return isPast && numbers.every((number) => kept.includes(number));
}

const RANGE_WORDS =
  /range|filter|showing|results|today|zeitraum|heute|période|aujourd|rango|hoy|период|сегодня/;
/** Saved files say nothing of when they were fetched, so a few days may lie between them. */
const MAX_DAYS_BETWEEN_FILES = 3;

/** Every date has moved on as the calendar has, and one of them is today. */
function hasRolledForward(
  before: string,
  after: string,
  { readAt, elapsedMs = 0 }: Times,
): boolean {
  const [was, is] = [datesIn(before, yearAt(readAt)), datesIn(after, yearAt(readAt))];
  if (withoutDateWords(was.rest) !== withoutDateWords(is.rest)) return false;
  return is.interpretations.some((days, way) => {
    const old = was.interpretations[way] ?? [];
    const shift = (days[0] ?? NaN) - (old[0] ?? NaN);
    if (!(shift > 0) || days.some((day, at) => day - (old[at] ?? NaN) !== shift)) return false;
    if (readAt === undefined) return shift <= MAX_DAYS_BETWEEN_FILES && RANGE_WORDS.test(after);
    // "Postponed to" today's date is news. A date alone, or a filter's range, is not.
    const isDateOrRange = RANGE_WORDS.test(after) || withoutWhen(after) === '' || days.length > 1;
    const isToday = (day: number): boolean =>
      daysAt(readAt).includes(day) && daysAt(readAt - elapsedMs).includes(day - shift);
    return isDateOrRange && shift <= Math.ceil(elapsedMs / DAY) && days.some(isToday);
  });
}
