/** `{today}`, `{today+7}`, `{today-1m:DD.MM.YYYY}`: dates in an address, a body or a step. */

import { formatIn, UTC } from './zone.js';

/** A URL's path has its braces percent-encoded. */
const PLACEHOLDER = /(?:\{|%7B)today((?:[+:\d-]|%2B|%3A)[^{}]{0,40}?)?(?:\}|%7D)/gi;
const OPTIONS = /^(?:([+-]\d{1,4})([dwm])?)?(?::(.+))?$/i;
const TOKEN = /YYYY|YY|M{1,4}|DD?/gi;
const FORMAT = /^(?=.*[dmy])(?:YY|[MD]|[-./_ ,+]|%20|%2F)+$/i;

function parse(options = ''): { offset: number; unit: string; format: string } | undefined {
  const match = OPTIONS.exec(options.replace(/%2B/i, '+').replace(/%3A/i, ':'));
  const [, offset = '0', unit = 'd', format = 'YYYY-MM-DD'] = match ?? [];
  return match && FORMAT.test(format)
    ? { offset: Number(offset), unit: unit.toLowerCase(), format }
    : undefined;
}

export const hasDates = (text: string): boolean => text.search(PLACEHOLDER) >= 0;

/** The first placeholder whose offset or format is not valid. */
export const badDateIn = (text: string): string | undefined =>
  [...text.matchAll(PLACEHOLDER)].find(([, options]) => !parse(options))?.[0];

/** Midnight UTC of the day that is this far from today in the zone. */
function dayAt(offset: number, unit: string, zone: string, now: number): number {
  const [month = 1, day = 1, year = 0] = formatIn(zone, 'en-US', now, {
    year: 'numeric',
    month: 'numeric',
    day: 'numeric',
  })
    .split('/')
    .map(Number);
  if (unit !== 'm') return Date.UTC(year, month - 1, day + offset * (unit === 'w' ? 7 : 1));
  // A month after 31 January is the last day of February.
  return Math.min(Date.UTC(year, month - 1 + offset, day), Date.UTC(year, month + offset, 0));
}

function written(token: string, at: number): string {
  const [year = '', month = '', day = ''] = new Date(at).toISOString().split(/[-T]/);
  if (token.startsWith('Y')) return year.slice(-token.length);
  if (token.length > 2)
    return formatIn(UTC, 'en-US', at, { month: token.length === 3 ? 'short' : 'long' });
  const digits = token.startsWith('M') ? month : day;
  return token.length === 2 ? digits : String(Number(digits));
}

export function fillDates(text: string, zone: string, now: number): string {
  return text.replace(PLACEHOLDER, (whole, options?: string) => {
    const parsed = parse(options);
    if (!parsed) return whole;
    const at = dayAt(parsed.offset, parsed.unit, zone, now);
    return parsed.format.replace(TOKEN, (token) => written(token.toUpperCase(), at));
  });
}
