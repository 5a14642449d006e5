/** Countdowns, which are noise only while they follow the clock. */

import { DAY, HOUR, MINUTE, SECOND } from '../../../common/domain/time/duration.js';
import { maskAges } from './relative-time.js';

const UNITS: [ms: number, names: string][] = [
  [7 * DAY, 'weeks?|wochen?|semaines?|semanas?|settiman[ae]|недел\\p{L}+'],
  [
    DAY,
    'd|days?|t|tag(?:en?)?|j|jours?|d[ií]as?|giorn[oi]|dag(?:en|ar)?|dni|dzień|gün|д|дн\\p{L}*|день|日|天|일',
  ],
  [
    HOUR,
    'h|hrs?|hours?|std|stunden?|heures?|horas?|or[ae]|uur|godz\\p{L}*|saat|ч|час\\p{L}*|時間|小时|시간',
  ],
  [MINUTE, 'm|mins?|minut\\p{L}*|dakika|м|мин\\p{L}*|分钟?|분'],
  [SECOND, 's|se[ckg]s?|se[ckg][ou]nd\\p{L}*|saniye|с|сек\\p{L}*|秒|초'],
];
const NAMES = UNITS.map(([, names]) => `(${names})`).join('|');
const NOT_IN_WORD = '(?![a-zà-öø-ÿа-я])';
const PIECE = new RegExp(
  String.raw`(?<![\d.,:])(?:(\d{1,4}) ?(?:${NAMES})${NOT_IN_WORD}\.?|(\d{1,3}):(\d\d):(\d\d)(?![\d:]))`,
  'gu',
);
const UNIT_ALONE = new RegExp(`^(?:${NAMES})$`, 'iu');
/** "Until 18h" and "starts at 19:00:00" name a time of day. */
const TIME_OF_DAY =
  /(?<!\p{L})(?:at|until|till|um|bis|ab|à|às|a las|alle) [012]?\d(?: ?h(?!\p{L})|:\d\d:00)/u;
const ESTIMATE =
  /\bwait|queue|deliver|\bships?\b|warte|liefer|attente|livraison|espera|entrega|attesa|ожидан|доставк/i;
const COUNTING_DOWN =
  /\b(left|remaining|to go|until|ends?|ending|starts?|begins?|closes|expires|noch|endet|verbleib\p{L}+|restante?s?|reste|termine|quedan?|plus que|faltan?|faltam|termina|mancano|nog|zostało|kaldı)\b|остал|до (конца|начала|окончания)|あと|残り|剩|남음/u;

interface Span {
  ms: number;
  /** The smallest unit that is shown. */
  step: number;
  pieces: number;
  rest: string;
}

function spanIn(line: string): Span | undefined {
  const lower = maskAges(line.toLowerCase());
  const span = { ms: 0, step: Infinity, pieces: 0 };
  for (const [, amount, ...groups] of lower.matchAll(PIECE)) {
    const [hours, minutes, seconds] = groups.slice(UNITS.length).map(Number);
    const step = UNITS[groups.findIndex(Boolean)]?.[0] ?? SECOND;
    span.ms += amount
      ? Number(amount) * step
      : (hours ?? 0) * HOUR + (minutes ?? 0) * MINUTE + (seconds ?? 0) * SECOND;
    span.step = Math.min(span.step, step);
    span.pieces += amount ? 1 : 2;
  }
  return span.pieces > 0
    ? { ...span, rest: lower.replace(PIECE, '').replace(/[\s,:]|\b(and|und|et|y)\b/g, '') }
    : undefined;
}

export const withoutSpans = (lower: string): string => lower.replace(PIECE, '');

/** A page may come from a cache. */
const CACHED_MS = 5 * MINUTE;

/** Whether a line's countdown has followed the clock. Undefined if the line has none that changed. */
export function followsClock(
  before: string,
  after: string,
  elapsedMs?: number,
): boolean | undefined {
  const [was, is] = [spanIn(before), spanIn(after)];
  if (!was || !is || was.rest !== is.rest || was.ms === is.ms) return undefined;
  if (TIME_OF_DAY.test(after.toLowerCase()) || ESTIMATE.test(after)) return undefined;
  const hasWords = COUNTING_DOWN.test(after.toLowerCase());
  // "Ships in 2 days" is an estimate, and "2h 15m" may be the length of a flight.
  const isPrecise =
    is.pieces > 1 && is.step <= MINUTE && (elapsedMs !== undefined || is.pieces > 2);
  if (!hasWords && !isPrecise) return undefined;
  const fall = was.ms - is.ms;
  if (fall <= 0 || elapsedMs === undefined) return fall > 0;
  const cached = hasWords ? CACHED_MS : MINUTE / 2;
  // "1 week" may be rounded up from four days, but not from two hours.
  const mostAhead = Math.max(was.step / 2, is.step) + cached;
  const mostBehind = Math.max(was.step, is.step) + cached;
  return fall - elapsedMs <= mostAhead && elapsedMs - fall <= mostBehind;
}

/** A countdown that has each number and each unit on a line of its own: "03", "Days", "12", "Hours", "40", "Minutes". */
export function isCountdownCell(lines: string[], at: number): boolean {
  const isUnit = (line = ''): boolean => line.length > 1 && UNIT_ALONE.test(line);
  const near = lines.slice(Math.max(at - 6, 0), at + 7);
  return (
    /^\d{1,3}$/.test(lines[at] ?? '') &&
    isUnit(lines[at + 1]) &&
    new Set(near.filter(isUnit)).size >= 3
  );
}
