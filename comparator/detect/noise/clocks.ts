/** Finds clocks and "last updated" stamps, and tells them from times that are news. */

import { MINUTE } from '../../../common/domain/time/duration.js';
import { withoutDateWords } from './date-words.js';
import { MASK, maskRelativeTimes } from './relative-time.js';

const TIME = /(?<![\d:])\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?/;
/** A time with non-zero seconds, such as 14:03:27, is a running clock and not a scheduled time. */
const RUNNING = /(?<![\d:])\d{1,2}:\d\d:(?!00)\d\d/;
/** Phrases that introduce the current date and time. */
const NOW =
  /(current|local|server|system) (date and )?time|time (now|is)|\b(it is|it[’']s) (now )?(?=\d)|^(time|now|clock):|generated|rendered|retrieved|as of|last (checked|refreshed)|uhrzeit|ortszeit|heure (locale|actuelle)|hora (local|actual|atual)|(текущее|местное) время|сейчас|現在時刻|当前时间/;
const STAMP = /updated|modified|refreshed|aktualisiert|stand:|mis à jour|actualizado|обновлено/;
const LONGEST_STAMP_LINE = 100;
/** With more such lines than this, they are probably a table of results and not clocks. */
const MAX_CLOCKS = 2;

/** A time with the date before it, such as "mon 3 march 14:03:27", or a time alone. */
const DATE_AND_TIME =
  /(?:\b(?:mon|tue|wed|thu|fri|sat|sun|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b|\d)[^|·;]{0,40}?(?<![\d:])\d{1,2}:\d\d[\d:.,]*z?(?: ?[ap]m)?|(?<![\d:])\d{1,2}:\d\d[\d:.,]*(?: ?[ap]m)?/;

export const hasFewClocks = (lines: string[]): boolean =>
  lines.filter((line) => line.length <= LONGEST_STAMP_LINE && RUNNING.test(line)).length <=
  MAX_CLOCKS;

/** Where a line has a time that may be a clock or a stamp. "Opens at 9:00" has none. `line` is in lower case. */
function findClock(line: string, areFew: boolean): { start: number; text: string } | undefined {
  if (!TIME.test(line)) return undefined;
  const label = line.search(NOW);
  if (label >= 0) {
    const found = DATE_AND_TIME.exec(line.slice(label));
    return found ? { start: label + found.index, text: found[0] } : undefined;
  }
  if (line.length > LONGEST_STAMP_LINE) return undefined;
  const words = line.replace(/\b(utc|gmt|[a-z]{1,2}[sd]?t|[ap]m)\b|[^\p{L}]/gu, '');
  const isBare =
    areFew &&
    words.length <= 6 &&
    /\d:\d\d:\d\d/.test(line) &&
    (words === '' || RUNNING.test(line));
  const found = isBare || STAMP.test(line) ? TIME.exec(line) : null;
  return found ? { start: found.index, text: found[0] } : undefined;
}

/** Lets a line be paired with itself at another time. Whether that is news is decided later. */
export function maskClocks(line: string, areFew: boolean): string {
  const clock = findClock(line, areFew);
  return clock
    ? line.slice(0, clock.start) + MASK + line.slice(clock.start + clock.text.length)
    : line;
}

export interface Clock {
  /** The words before it, without any date. */
  label: string;
  date: string;
  minuteOfDay: number;
  text: string;
}

export function clockIn(written: string): Clock | undefined {
  const line = maskRelativeTimes(written.toLowerCase());
  const found = findClock(line, true);
  const time = found && /(\d{1,2}):(\d\d)[\d:.,]*z?(?: ?([ap])\.?m)?/.exec(found.text);
  if (!found || !time) return undefined;
  const [, hours, minutes, half] = time;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  return {
    label: withoutDateWords(line.slice(0, found.start)),
    date: found.text.slice(0, time.index),
    minuteOfDay: hour * 60 + Number(minutes),
    text: found.text,
  };
}

const CONNECTIVES = String.raw`(?:[^\p{L}]|(?<!\p{L})(?:at|on|am|um|le|à|el|de|a las|às|в|г|t)(?!\p{L}))*$`;
/** "Page generated at", "Last updated:" and "· Updated", but not "Departure updated" or "updated departure". */
const STAMP_LABEL = new RegExp(
  String.raw`(?:generated|rendered|retrieved|as of|stand:|dernière mise à jour|última actualización|letzte aktualisierung|последнее обновление|(?:last|zuletzt) (?:checked|reviewed|${STAMP.source})|(?:^[^\p{L}]*|[.·|•(–—,-] ?|(?:page|data|site|status|information|seite|daten) )(?:${STAMP.source}))${CONNECTIVES}`,
  'u',
);
/** A label with nothing in it but words for the present time. */
const CLOCK_LABEL = new RegExp(
  String.raw`^(?:[^\p{L}]*|(?:the |current )*(?:${NOW.source})(?: is)?)${CONNECTIVES}`,
  'u',
);

/** In "as of 12 Dec: 40 places, 10:00", more than a date stands before the time. */
const isOnlyDate = ({ date }: Clock): boolean => !/\p{L}{4}/u.test(withoutDateWords(date));

export const isStamp = (before: Clock, after: Clock): boolean =>
  [before, after].every(({ label }) => STAMP_LABEL.test(label)) &&
  (before.date === after.date || (isOnlyDate(before) && isOnlyDate(after)));

/** A line such as "Last updated: 3 March 2026", which needs no time of day. */
export function isDateStamp(line: string): boolean {
  const lower = line.toLowerCase();
  const label = withoutDateWords(maskRelativeTimes(lower).split(/\d/)[0] ?? '');
  const rest = withoutDateWords(lower.replace(/^\D*/, '')).replace(
    /\b(utc|gmt|[a-z]{1,2}[sd]?t|uhr)\b/g,
    '',
  );
  // In "Price list (updated 3 March)", the date is that of the price list.
  const isOfSomething = /\p{L} ?[(–—,-] ?\p{L}/u.test(label);
  return (
    line.length <= LONGEST_STAMP_LINE &&
    STAMP_LABEL.test(label) &&
    !isOfSomething &&
    !/\p{L}{3}/u.test(rest)
  );
}

const MINUTES_PER_DAY = 24 * 60;
/** A page may come from a cache, so a plain clock can be this many minutes behind. */
const CACHED_MINUTES = 20;
/** With other words around it, a time must follow the fetch this closely. */
const EXACT_MINUTES = 2;

/** True if the time has moved on as the time of the fetch has. `elapsedMs` is unknown for saved files. */
export function followsFetch(before: Clock, after: Clock, elapsedMs: number | undefined): boolean {
  const isPlain = CLOCK_LABEL.test(after.label);
  // In "Earliest appointment (local time)" and "updated departure", the time is something else's.
  if (!isPlain && (/\([^()]*\)[^\p{L}]*$/u.test(after.label) || STAMP.test(after.label)))
    return false;
  if (elapsedMs === undefined && isPlain) return true;

  const elapsed = (elapsedMs ?? 0) / MINUTE;
  const tolerance = isPlain ? CACHED_MINUTES : EXACT_MINUTES;
  const days = Math.round((before.minuteOfDay + elapsed - after.minuteOfDay) / MINUTES_PER_DAY);
  const advance = days * MINUTES_PER_DAY + after.minuteOfDay - before.minuteOfDay;
  return (
    advance >= 0 &&
    Math.abs(advance - elapsed) <= tolerance &&
    (days > 0 || before.date === after.date)
  );
}
