export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const UNITS: [RegExp, number][] = [
  [/^(ms|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, SECOND],
  [/^(m|mins?|minutes?)$/, MINUTE],
  [/^(h|hrs?|hours?|hourly)$/, HOUR],
  [/^(d|days?|daily)$/, DAY],
  [/^(w|weeks?|weekly)$/, 7 * DAY],
  [/^(months?|monthly)$/, 30 * DAY],
];

const unitMs = (word: string): number | undefined => UNITS.find(([name]) => name.test(word))?.[1];

/** Reads `200ms`, `2 hours`, `1,5h`, `1h 30m` or `daily` as milliseconds. */
export function parseDuration(input: string): number | undefined {
  const text = input
    .trim()
    .toLowerCase()
    .replace(/^every\s+/, '')
    .replace(/^an?\s+/, '1 ');
  if (text.length > 1 && unitMs(text)) return unitMs(text);

  // Three digits after a comma could as well be thousands, so they are refused.
  const part = /(\d+(?:\.\d+|,\d{1,2})?)\s*([a-z]+)(?:\s+and\s+|,?\s*)/y;
  let total = 0;
  do {
    const [, amount = '', word = ''] = part.exec(text) ?? [];
    const unit = unitMs(word);
    if (!unit) return undefined;
    total += Number(amount.replace(',', '.')) * unit;
  } while (part.lastIndex < text.length);
  return Number.isSafeInteger(Math.round(total)) ? Math.round(total) : undefined;
}
