import { CURRENCY } from './currency.js';
import { withoutDatesAndPhones } from './dates-and-phones.js';

/** Digits with their separators. A space counts as one only before a group of three. */
const NUMBER =
  /(?:(?<![\p{L}\d])\.(?=\d+(?![\d,.])))?\d+(?:(?:[.,'’٫٬]|[.,] (?=\d\d(?!\d))|(?<![.,]\d\d|\d{4}) (?=\d{3}(?!\d)))\d+)*/gu;
const BEFORE = new RegExp(`${CURRENCY}[ :]{0,2}$`, 'iu');
const AFTER = new RegExp(`^(?:[.,]-+)?(?: ?(?:[-–]|to|bis|à) ?[\\d.,]+)? ?${CURRENCY}`, 'iu');
/** "12€99", "12 € 99". */
const SIGN_AS_POINT =
  /(?<![\d.,]|€ ?)(\d{1,3}(?:[ .]\d{3})*|\d+)(?:€| ?€ (?=\d\d(?!\d)))(\d{2,3})(?![\d.,%]| ?€)/;
/** "25-09", "2024-03-01": a date, and not a price, unless a currency stands beside it. */
const DASHED_DATE = /^\s*\d{2,4}(-0\d|-\d\d-\d\d)\s*$/;
const OLD_PRICE = /\b(was|statt|uvp|rrp|antes|avant|save)\W{0,6}$/i;
/** Numbers that are not prices: percentages, measurements and free-shipping thresholds. */
const NO_PRICE_AFTER = /^ ?(%|(ft|cm|mm|kg|ml|oz)\b)/;
const NO_PRICE_BEFORE = /\borders?( over| of)?\W{0,3}$/i;

/** Converts Eastern Arabic, Persian and full-width digits to ASCII, and collapses whitespace. */
const plain = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/\s+/g, ' ');

/**
 * Parses a number, guessing the decimal separator unless it is given. A single separator before
 * three digits marks thousands: "1.299" is 1299.
 */
function valueOf(written: string, decimal?: string): number {
  const token = written.replace(/[ '’٬]/g, '').replace('٫', '.');
  const [, whole = '', mark = '', fraction = ''] = /^(.*)([.,])(\d+)$/.exec(token) ?? [];
  const isThousands =
    whole.includes(mark) ||
    (fraction.length === 3 && /^[1-9]\d{0,2}$/.test(whole) && !/[ '’]/.test(written));
  const isDecimal =
    mark !== '' &&
    (decimal === '.' || decimal === ','
      ? mark === decimal
      : !isThousands || (whole.includes(mark) && fraction.length < 3));
  return isDecimal
    ? Number(`${whole.replace(/\D/g, '')}.${fraction}`)
    : Number(token.replace(/\D/g, ''));
}

export interface Amount {
  value: number;
  /** A currency stands right beside it. */
  isMoney: boolean;
  before: string;
  after: string;
}

/** Every number in a text, in any regional format. Dates, times and phone numbers are left out. */
export function amountsIn(written: string, decimal?: string): Amount[] {
  const text = withoutDatesAndPhones(plain(written)).replace(SIGN_AS_POINT, '$1,$2 €');
  return [...text.matchAll(NUMBER)].flatMap(({ 0: token, index }) => {
    const [before, after] = [
      text.slice(Math.max(index - 30, 0), index),
      text.slice(index + token.length, index + token.length + 30),
    ];
    const value = valueOf(token, decimal);
    if (!Number.isFinite(value)) return [];
    return [{ value, isMoney: BEFORE.test(before) || AFTER.test(after), before, after }];
  });
}

/**
 * The price in a text. An amount with a currency wins over a bare number, and percentages are
 * skipped.
 */
export function priceIn(text: string, decimal?: string): number | null {
  if (DASHED_DATE.test(text)) return null;
  const amounts = amountsIn(text, decimal).filter(
    ({ before, after }) => !NO_PRICE_AFTER.test(after) && !NO_PRICE_BEFORE.test(before),
  );
  const current = amounts.filter(({ value, before }) => value > 0 && !OLD_PRICE.test(before));
  const chosen =
    current.find(({ isMoney }) => isMoney) ?? amounts.find(({ isMoney }) => isMoney) ?? amounts[0];
  return chosen?.value ?? (/^\W*(free|gratis|kostenlos|gratuit)\W*$/i.test(text) ? 0 : null);
}

/** The value of a watched text: its price, or else its first number, which may be negative. */
export function numberIn(text: string, decimal?: string): number | null {
  const amounts = amountsIn(text, decimal);
  const [first] = amounts;
  if (!first || amounts.some(({ isMoney }) => isMoney))
    return first ? priceIn(text, decimal) : null;
  return /(^|[\s:(])[-−]$/.test(first.before) ? -first.value : first.value;
}

const SCALES: Record<string, number> = { k: 1e3, к: 1e3, m: 1e6 };

/** What a typed number may mean: one value, two where it is ambiguous ("1.299"), or none. */
export function typedAmount(typed: string): number[] {
  const text = plain(typed)
    .replace(new RegExp(CURRENCY, 'giu'), '')
    .replace(/[.,][-–—]+$|%$/, '')
    .trim();
  const [, minus, token = '', scale] = /^([-−]?)([\d.,'’ ]*\d) ?([kкm])?$/i.exec(text) ?? [];
  if (token.match(NUMBER)?.[0] !== token) return [];
  const mark = /^[1-9]\d{0,2}([.,])\d{3}$/.exec(token)?.[1];
  const values = mark ? [valueOf(token), valueOf(token, mark)] : [valueOf(token)];
  const factor = (minus ? -1 : 1) * (SCALES[scale?.toLowerCase() ?? ''] ?? 1);
  return values
    .map((value) => Number((value * factor).toPrecision(15)))
    .filter((value) => Math.abs(value) < 1e15);
}
