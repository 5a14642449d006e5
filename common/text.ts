/** Cuts to at most `max` UTF-16 units, ellipsis included, and never inside a character. */
export function clip(text: string, max: number): string {
  if (text.length <= max) return text;
  return `${text.slice(0, Math.max(max - 1, 0)).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

/** Soft hyphens, zero-width spaces and direction marks. Joiners stay: they shape scripts and emoji. */
const INVISIBLE = /[\u00AD\u200B\u200E\u200F\u202A-\u202E\u2060\u2066-\u2069\uFEFF\uFFFC]/g;

/** One line as a person sees it: well-formed, with single spaces and nothing invisible. */
export function tidyLine(text: string): string {
  return text
    .toWellFormed()
    .replace(INVISIBLE, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .normalize();
}

/** The lines that hold anything, each made tidy. */
export const tidyLines = (text: string): string[] =>
  text
    .split(/\r\n?|\n/)
    .map(tidyLine)
    .filter(Boolean);

const TITLE_CHARS = 200;

export const tidyTitle = (text: string): string =>
  clip(tidyLine(text.slice(0, 10_000)), TITLE_CHARS);
