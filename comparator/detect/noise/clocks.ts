/** Masks clocks and "generated at" timestamps, which change at every fetch. */

import { MASK } from './relative-time.js';

const TIME = /(?<![\d:])\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?/;
/** A time with non-zero seconds, such as 14:03:27, is a running clock and not a scheduled time. */
const RUNNING = /(?<![\d:])\d{1,2}:\d\d:(?!00)\d\d/;
/** Phrases that introduce the current date and time. */
const NOW =
  /(current|local|server|system) (date and )?time|time (now|is)|\b(it is|it[’']s) (now )?(?=\d)|^(time|now|clock):|generated|rendered|retrieved|as of|last (checked|refreshed)|uhrzeit|ortszeit|heure (locale|actuelle)|hora (local|actual|atual)|(текущее|местное) время|сейчас|現在時刻|当前时间/;
const STAMP = /updated|refreshed|aktualisiert|stand:|mis à jour|actualizado|обновлено/;
const LONGEST_STAMP_LINE = 100;
/** With more such lines than this, they are probably a table of results and not clocks. */
const MAX_CLOCKS = 2;

/** A time with the date before it, such as "mon 3 march 14:03:27", or a time alone. */
const DATE_AND_TIME =
  /(?:\b(?:mon|tue|wed|thu|fri|sat|sun|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b|\d)[^|·;]{0,40}?(?<![\d:])\d{1,2}:\d\d[\d:.,]*z?(?: ?[ap]m)?|(?<![\d:])\d{1,2}:\d\d[\d:.,]*(?: ?[ap]m)?/;

export const hasFewClocks = (lines: string[]): boolean =>
  lines.filter((line) => line.length <= LONGEST_STAMP_LINE && RUNNING.test(line)).length <=
  MAX_CLOCKS;

/** Masks a clock, but not "Opens at 9:00". `line` is in lower case. */
export function maskClocks(line: string, areFew: boolean): string {
  if (!TIME.test(line)) return line;
  const at = line.search(NOW);
  if (at >= 0) return line.slice(0, at) + line.slice(at).replace(DATE_AND_TIME, MASK);
  if (line.length > LONGEST_STAMP_LINE) return line;
  const words = line.replace(/\b(utc|gmt|[a-z]{1,2}[sd]?t|[ap]m)\b|[^\p{L}]/gu, '');
  const isBare =
    areFew &&
    words.length <= 6 &&
    /\d:\d\d:\d\d/.test(line) &&
    (words === '' || RUNNING.test(line));
  return isBare || STAMP.test(line) ? line.replace(TIME, MASK) : line;
}
