import {
  DAY,
  HOUR,
  MINUTE,
  parseDuration,
  SECOND,
} from '../../../../common/domain/time/duration.js';

/** Maps Russian and Spanish words to the English ones that `parseDuration` knows. */
const WORDS: [RegExp, string][] = [
  [/^(с|сек|секунд.?|seg|segundos?)$/, 'seconds'],
  [/^(м|мин|минут.?|minutos?)$/, 'minutes'],
  [/^(ч|час|часа|часов|часы|ежечасно|horas?)$/, 'hours'],
  [/^(д|дн|день|дня|дней|дни|сутки|суток|ежедневно|d[ií]as?|diari[oa]|diariamente)$/, 'days'],
  [/^(нед|недел.|еженедельно|semanas?|semanal)$/, 'weeks'],
  [/^(кажд..|cada)$/, 'every'],
];

const inEnglish = (text: string): string =>
  text
    .toLowerCase()
    .replace(/\p{L}+/gu, (word) => WORDS.find(([form]) => form.test(word))?.[1] ?? word);

/** The time unit that a header word names, in milliseconds. */
export function unitNamed(word: string): number | undefined {
  const unit = /^\p{L}+$/u.test(word) ? parseDuration(`1 ${inEnglish(word)}`) : undefined;
  return unit && unit <= 7 * DAY ? unit : undefined;
}

/** A bare number needs `unitMs`. "1.440" is rejected, because it could mean 1.44 or 1440. */
export function intervalIn(cell: string, unitMs?: number): number | undefined {
  if (/^\d+([.,]\d{1,2})?$/.test(cell)) {
    return unitMs && Math.round(Number(cell.replace(',', '.')) * unitMs);
  }
  const [, hours, minutes, seconds] = /^(\d+):([0-5]\d):([0-5]\d)$/.exec(cell) ?? [];
  if (hours) return Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
  return parseDuration(inEnglish(cell).replace(/(?<=\p{L})\.$/u, ''));
}
