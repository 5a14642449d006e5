const language = (): string => document.documentElement.lang.replace('en', 'en-GB');

const UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

/** "5 minutes ago". */
export function ago(time: string): string {
  const seconds = Math.max(0, (Date.now() - Date.parse(time)) / 1000);
  const [unit, size] =
    UNITS.find(([, length]) => seconds >= length) ?? (['second', Infinity] as const);
  return new Intl.RelativeTimeFormat(language(), { numeric: 'auto' }).format(
    -Math.floor(seconds / size),
    unit,
  );
}

export const moment = (time: string): string =>
  new Date(time).toLocaleString(language(), { dateStyle: 'medium', timeStyle: 'short' });

export const money = (value: number, currency: string | null): string =>
  value.toLocaleString(language(), {
    ...(currency && { style: 'currency', currency }),
    minimumFractionDigits: currency && !Number.isInteger(value) ? 2 : 0,
    maximumFractionDigits: 8,
  });

export const hostOf = (url: string): string => /^\w+:\/\/(?:www\.)?([^/?#]+)/.exec(url)?.[1] ?? url;
