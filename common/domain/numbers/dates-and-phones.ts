import { CURRENCY } from './currency.js';

const LANGUAGES = 'en de fr es pt it nl pl cs ro hu sv da nb fi tr el ru uk ar hi id'.split(' ');

/** Left out are those that are also common words, as in "3 out of 5" and "1 set". */
const SHORT_MONTHS =
  'jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec|mär|mrz|okt|dez|janv|févr?|avr|juil|déc|ene|abr|dic|fev|giu|lug|ott|mrt|янв|февр?|мар|апр|июн|июл|авг|сент?|окт|нояб?|дек';

/** Each month's name alone and within a date, since these differ: "март", "14 марта". */
function monthNames(): string[] {
  const formats = LANGUAGES.flatMap((language) => [
    new Intl.DateTimeFormat(language, { month: 'long' }),
    new Intl.DateTimeFormat(language, { month: 'long', day: 'numeric' }),
  ]);
  const names = formats.flatMap((format) =>
    Array.from({ length: 12 }, (_, month) => format.formatToParts(new Date(2001, month, 15)))
      .flat()
      .filter(({ type, value }) => type === 'month' && !/\d/.test(value))
      .map(({ value }) => value.toLowerCase()),
  );
  return [...new Set(names)];
}

const DAY = String.raw`(?:3[01]|[12]\d|0?[1-9])`;
const MONTH = String.raw`(?:1[0-2]|0?[1-9])`;
const YEAR = String.raw`(?:19|20)\d\d`;
const HOUR = String.raw`(?:2[0-4]|[01]?\d)`;
const ORDINAL = String.raw`${DAY}(?:st|nd|rd|th|er|o|°|-?го|\.)?`;
const DAYS = String.raw`${ORDINAL}(?: ?(?:[-–&]|to|and|bis|au|al) ?${ORDINAL})?`;

const writtenDates = (month: string): string[] => [
  String.raw`(?:${YEAR}\. )?${month} ${DAYS}(?:,? ${YEAR})?(?![\p{L}:])`,
  String.raw`${DAYS}[ -]?(?:de |of )?${month}(?:(?:,? |-| del? )${YEAR}|-\d\d)?`,
  String.raw`${month},? (?:del? )?${YEAR}`,
];

const NUMERIC_DATES = [
  String.raw`${YEAR}(?:-${MONTH}-|/${MONTH}/|\. ?${MONTH}\. ?)${DAY}`,
  String.raw`${DAY}(?:-${DAY}-|/${DAY}/|\.${MONTH}\.)(?:${YEAR}|\d\d)`,
  String.raw`${DAY}\. ${MONTH}\. ${YEAR}`,
  String.raw`(?:0[1-9]|1[0-2])/${YEAR}`,
  String.raw`(?:\d{1,4} ?[年년] ?)?${MONTH} ?[月월](?: ?${DAY} ?[日号일])?`,
  String.raw`${YEAR} ?[年년]`,
  String.raw`ngày ${DAY} tháng ${MONTH}(?: năm ${YEAR})?`,
];

const TIMES = [
  String.raw`${HOUR}:[0-5]\d(?::[0-5]\d(?:\.\d+)?(?:[+-]\d\d:?\d\d)?)?(?: ?(?:utc|gmt) ?[+-]\d\d?)?`,
  // "3 am Lager" is German for "3 in stock".
  String.raw`(?:${HOUR}(?:[.:]\d\d)? ?(?:[-–]|to|bis) ?)?${HOUR}(?:[.:][0-5]\d)? ?(?:[ap]\.?m(?! lager)|uhr|uur|o['’]clock)(?!\p{L})`,
  String.raw`${HOUR}h[0-5]\d`,
  String.raw`${HOUR}(?:[時时](?![間间])|시(?!간))(?: ?[0-5]?\d[分분])?`,
];

const PHONES = [
  String.raw`\+\d(?:[ .()-]{0,2}\d){8,14}`,
  String.raw`(?:[18][ -]?)?\(\d{2,5}\) ?\d{3,5}[ -]\d{2,4}(?:-\d\d)?`,
  String.raw`(?:1[-.])?\d{3}(?:-\d{3}-|\.\d{3}\.)\d{4}`,
  String.raw`8[ -]\d{3}[ -]\d{3}-\d\d-\d\d`,
  String.raw`0\d(?:[ ./-]?\d){7,11}`,
  String.raw`(?<!\p{L})(?:tel|(?:tele)?phone|call(?: us)?(?: on| at)?|fax|tél(?:éphone)?|tel[eé]fono?|тел(?:ефон)?|電話|电话)[.:]{0,2} ?\(?\d(?:[ ()-]{0,2}\d){6,13}`,
];

function buildPattern(): RegExp {
  const month = String.raw`(?<!\p{L})(?:${monthNames().join('|')}|(?:${SHORT_MONTHS})\.?)(?!\p{L})`;
  const forms = [...NUMERIC_DATES, ...PHONES, ...TIMES, ...writtenDates(month)].join('|');
  // A number with a currency is a price, as in "£14 March offer". The sign in "2027 £35" is 35's.
  const start = String.raw`(?<!\d|\d[.,]|(?<!\d ?)\p{Sc} ?)`;
  const end = String.raw`(?!(?<=\d)(?:\d|[.,]\d| ?%| ?${CURRENCY}(?! ?\d)))`;
  return new RegExp(`${start}(?:${forms})${end}`, 'giu');
}

/** Built on first use, because loading the languages would slow every start. */
let pattern: RegExp | undefined;

/** Blanks out dates, times and phone numbers, so that their digits are not read as values. */
export const withoutDatesAndPhones = (text: string): string =>
  text.replace((pattern ??= buildPattern()), (found) => '_'.repeat(found.length));
