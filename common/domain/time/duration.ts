export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const UNITS: [RegExp, number][] = [
  [/^(ms|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?|с|сек|секунд[ауы]?|seg|segundos?)$/, SECOND],
  [/^(m|mins?|minutes?|м|мин|минут[ауы]?|minutos?)$/, MINUTE],
  [/^(h|hrs?|hours?|hourly|ч|час(а|ов)?|horas?)$/, HOUR],
  [/^(d|days?|daily|д|день|дня|дней|сут(ки|ок)|ежедневно|d[ií]as?|diario)$/, DAY],
  [/^(w|weeks?|weekly|недел[юияь]|semanas?)$/, 7 * DAY],
  [/^(months?|monthly|месяц(а|ев)?|mes(es)?)$/, 30 * DAY],
];

/** Formats a duration as a user would type it, such as `90m`. */
export function shorthand(ms: number): string {
  const units = Object.entries({ d: DAY, h: HOUR, m: MINUTE, s: SECOND });
  const [unit, size] = units.find(([, one]) => ms % one === 0) ?? ['ms', 1];
  return `${ms / size}${unit}`;
}

const unitMs = (word: string): number | undefined => UNITS.find(([name]) => name.test(word))?.[1];

/** Reads `200ms`, `2 hours`, `1,5h`, `1h 30m` or `daily` as milliseconds. */
export function parseDuration(input: string): number | undefined {
  const text = input
    .trim()
    .toLowerCase()
    .replace(/^(every|for|cada|кажд(ый|ую|ые)|раз в|на)\s+/, '')
    .replace(/^an?\s+/, '1 ');
  if (text.length > 1 && unitMs(text)) return unitMs(text);

  // Three digits after a comma could as well be thousands, so they are refused.
  const part = /(\d+(?:\.\d+|,\d{1,2})?)\s*(\p{L}+)(?:\s+(?:and|y|и)\s+|,?\s*)/uy;
  let total = 0;
  do {
    const [, amount = '', word = ''] = part.exec(text) ?? [];
    const unit = unitMs(word);
    if (!unit) return undefined;
    total += Number(amount.replace(',', '.')) * unit;
  } while (part.lastIndex < text.length);
  return Number.isSafeInteger(Math.round(total)) ? Math.round(total) : undefined;
}
