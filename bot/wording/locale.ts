import { DAY, HOUR, MINUTE } from '../../common/domain/time/duration.js';
import { formatIn, UTC } from '../../common/domain/time/zone.js';
import type { Language } from '../../common/models/chat.js';
import { durationWords } from './durations.js';
import { translatorFor } from './translator.js';

/** English uses en-GB, for day-first dates and a 24-hour clock. */
const DATE_LOCALES: Record<Language, string> = { en: 'en-GB', ru: 'ru', es: 'es' };
const CLOCK = { hour: '2-digit', minute: '2-digit' } as const;
const A_SUNDAY = Date.UTC(2023, 0, 1);

/** Formats phrases, numbers and times for one language and time zone. */
export function localeOf(language: Language, zone: string) {
  const translator = translatorFor(language);
  const dates = DATE_LOCALES[language];
  const date = (at: number, parts: Intl.DateTimeFormatOptions): string =>
    formatIn(zone, dates, at, parts);
  const yearIfFar = (at: number, now: number) =>
    Math.abs(now - at) > 300 * DAY ? 'numeric' : undefined;

  return {
    ...translator,
    ...durationWords(translator),
    language,
    zone,
    date,
    /** For a button: "15 min". */
    brief(ms: number): string {
      const [unit, size] =
        ms >= DAY ? ['day', DAY] : ms >= HOUR ? ['hour', HOUR] : ['minute', MINUTE];
      return (ms / size).toLocaleString(language, { style: 'unit', unit, unitDisplay: 'short' });
    },
    mebibytes: (bytes: number): string => translator.s`${bytes / 1024 / 1024} MiB`,
    /** "€349", "€279.89", or a bare number. */
    money: (value: number, currency: string | null = null): string => {
      const digits = {
        minimumFractionDigits: currency && !Number.isInteger(value) ? 2 : 0,
        maximumFractionDigits: 8,
      };
      return value.toLocaleString(
        language,
        currency ? { style: 'currency', currency, ...digits } : digits,
      );
    },
    percent: (share: number): string =>
      share.toLocaleString(language, {
        style: 'percent',
        maximumSignificantDigits: share < 0.01 ? 1 : undefined,
      }),
    day: (at: number, now: number): string =>
      date(at, { day: 'numeric', month: 'long', year: yearIfFar(at, now) }),
    moment: (at: number, now: number): string =>
      date(at, {
        weekday: 'short',
        day: 'numeric',
        month: 'short',
        year: yearIfFar(at, now),
        ...CLOCK,
      }),
    timeOfDay: (minuteOfDay: number): string => formatIn(UTC, dates, minuteOfDay * MINUTE, CLOCK),
    weekday: (day: number): string =>
      formatIn(UTC, dates, A_SUNDAY + day * DAY, { weekday: 'short' }),
    andList: (items: string[]): string => new Intl.ListFormat(dates).format(items),
  };
}

export type Locale = ReturnType<typeof localeOf>;
