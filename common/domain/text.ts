/** Cuts to at most `max` UTF-16 units, ellipsis included, and never inside a character. */
export function clip(text: string, max: number): string {
  if (text.length <= max) return text;
  return `${text.slice(0, Math.max(max - 1, 0)).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

/**
 * Soft hyphens, zero-width spaces and direction marks. Joiners are kept, since some scripts and
 * emoji need them.
 */
const INVISIBLE = /[\u00AD\u200B\u200E\u200F\u202A-\u202E\u2060\u2066-\u2069\uFEFF\uFFFC]/g;

/** Characters that need no normalising. Most lines have only these, and take a fast path. */
const PLAIN = String.raw` -~\u00A1-\u00AC\u00AE-\u024F\u0400-\u045F\u2010-\u2027€™`;
/** Does not match a single space, since replacing each with itself would take most of the time. */
const GAP = /[^\S ]\s*| \s+/g;
const CONTROL = /[^\P{Cc}\t-\r]/gu;
const UNTIDY = new RegExp(`[^${PLAIN}]| {2}`);
const NOT_PLAIN = new RegExp(String.raw`[^\t\n\u00A0${PLAIN}]`);

export const withSingleSpaces = (text: string): string => text.replace(GAP, ' ');

/** One line as a person sees it: well-formed, with single spaces and nothing invisible. */
export function tidyLine(text: string): string {
  const trimmed = text.trim();
  if (!UNTIDY.test(trimmed)) return trimmed;
  if (!NOT_PLAIN.test(trimmed)) return withSingleSpaces(trimmed);
  const visible = text.toWellFormed().replace(INVISIBLE, '').replace(CONTROL, ' ');
  return withSingleSpaces(visible).trim().normalize();
}

/** The non-empty lines, each passed through `tidyLine`. */
export const tidyLines = (text: string): string[] =>
  text
    .split(/\r\n?|\n/)
    .map(tidyLine)
    .filter(Boolean);

const TITLE_CHARS = 200;

export const tidyTitle = (text: string): string =>
  clip(tidyLine(text.slice(0, 10_000)), TITLE_CHARS);

/** FNV-1a: quick, and good enough to recognise a line by. */
export function lineHash(line: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < line.length; at++) hash = Math.imul(hash ^ line.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

export const linesOf = (text: string): string[] => (text === '' ? [] : text.split('\n'));

/** For comparing as a person would: with no regard to case, accents, spacing or kind of quote. */
export function fold(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\s|\p{Cf}\p{Cc}\u0300-\u036f]+/gu, '')
    .replace(/[‘’“”„«»"`]/g, "'")
    .replace(/[‐-―−]/g, '-')
    .replaceAll('ς', 'σ');
}

/** Multiset difference: `surplus([a, a, b], [a])` is `[a, b]`. */
export function surplus<T>(items: T[], others: T[]): T[] {
  const copies = new Map<T, number>();
  for (const other of others) copies.set(other, (copies.get(other) ?? 0) + 1);
  const extra: T[] = [];
  for (const item of items) {
    const left = copies.get(item) ?? 0;
    if (left > 0) copies.set(item, left - 1);
    else extra.push(item);
  }
  return extra;
}
