import { cronLine } from '../../common/domain/time/timetable.js';
import type { Chat } from '../../common/models/chat.js';

const TIME = /^(?:at |в |a las? )?(\d{1,2})(?:[:.h]?(\d\d))? ?(?:([ap])\.?m\.?)?$/;
const DASH = / ?[-‐-―−] ?| (?:to|until|till|до|a|hasta) /;

/** Sunday first, as cron counts them. */
const DAYS = [
  /^(sun(day)?s?|вс|воскресень\p{L}+|dom(ingos?)?)$/u,
  /^(mon(day)?s?|пн|понедельник\p{L}*|lun(es)?)$/u,
  /^(tues?(day)?s?|вт|вторник\p{L}*|mar(tes)?)$/u,
  /^(wed(nesday)?s?|ср|сред\p{L}+|mi[eé](rcoles)?)$/u,
  /^(thu(rs?)?(day)?s?|чт|четверг\p{L}*|jue(ves)?)$/u,
  /^(fri(day)?s?|пт|пятниц\p{L}+|vie(rnes)?)$/u,
  /^(sat(urday)?s?|сб|суббот\p{L}+|s[aá]b(ados?)?)$/u,
];
const GROUPS: [RegExp, number[]][] = [
  [/^(|days?|daily|everyday|день|ежедневно|d[ií]as?|diario)$/, [0, 1, 2, 3, 4, 5, 6]],
  [/^((week|work)days?|будн(и|ям)|(d[ií]as )?laborables|entre semana)$/, [1, 2, 3, 4, 5]],
  [/^(weekends?|выходны[ем]|fin(es)? de semana)$/, [0, 6]],
];
const LIST = / ?[,;&] ?| (?:and|и|y) /;

/** Reads `9:00`, `9.30`, `9`, `0930` or `9:30 pm` as minutes since midnight. */
export function parseTimeOfDay(typed: string): number | undefined {
  const [, hours, minutes = '0', half] = TIME.exec(typed.trim().toLowerCase()) ?? [];
  const [hour, minute] = [Number(hours), Number(minutes)];
  if (half)
    return hour >= 1 && hour <= 12 && minute < 60
      ? ((hour % 12) + (half === 'p' ? 12 : 0)) * 60 + minute
      : undefined;
  return minute < 60 && hour * 60 + minute <= 1440 ? (hour * 60 + minute) % 1440 : undefined;
}

/** Reads `23:00-07:00`, with any dash, or `from 11pm to 7am`. */
export function parseHours(typed: string): NonNullable<Chat['quiet']> | undefined {
  const [from, to, ...rest] = typed
    .toLowerCase()
    .replace(/^(from|с|de) /, '')
    .split(DASH)
    .map(parseTimeOfDay);
  return from !== undefined && to !== undefined && from !== to && rest.length === 0
    ? { from, to }
    : undefined;
}

function daysIn(text: string): number[] {
  const group = GROUPS.find(([name]) => name.test(text));
  if (group) return group[1];
  const [from = -1, to = from, ...rest] = text
    .split(DASH)
    .map((word) => DAYS.findIndex((name) => name.test(word)));
  if (from < 0 || to < 0 || rest.length > 0) return [NaN];
  return Array.from({ length: ((to - from + 7) % 7) + 1 }, (_, step) => (from + step) % 7);
}

/** Converts `weekdays 9:00`, `mon, thu at 8am and 17:30` or a cron line to cron lines. */
export function parseTimetable(typed: string): string[] | undefined {
  if (typed.includes(';')) {
    const parts = typed.split(';').map((one) => parseTimetable(one.trim()));
    const all = parts.flatMap((one) => one ?? []);
    return parts.includes(undefined) || all.length > 24 ? undefined : all;
  }
  const text = typed
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^(cron|every|on|cada|los|по|кажд\p{L}+) /u, '');
  const cron = text.replace(/[‐-―−]/g, '-').replace(/[∗×]/g, '*');
  if (/^@[a-z]+$|^([\d*][\d*,/-]* ){2}([\w*?,/#-]+ ){2,3}[\w*?,/#-]+$/.test(cron)) return [cron];

  const [, days = '', times = ''] = /^(\D*?) ?(?:(?:at|в|a las?) )?(\d.*)$/.exec(text) ?? [];
  // A bare number is rejected, because it could be an interval with its unit missing.
  if (!days && !/:|[ap]\.?m|^(at|в|a) /.test(text)) return undefined;
  const weekdays = [...new Set(days.split(LIST).flatMap(daysIn))].sort();
  const minutes = times.split(LIST).map(parseTimeOfDay);
  const valid = [...new Set(minutes.filter((minute) => minute !== undefined))].sort(
    (a, b) => a - b,
  );
  if (weekdays.includes(NaN) || minutes.includes(undefined) || valid.length > 24) return undefined;
  return valid.map((minute) => cronLine(minute, weekdays.length === 7 ? '*' : weekdays.join()));
}
