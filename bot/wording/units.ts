import { DAY, HOUR, MINUTE, SECOND } from '../../common/time/duration.js';

const UNITS: [string, number][] = [
  ['day', DAY],
  ['hour', HOUR],
  ['minute', MINUTE],
  ['second', SECOND],
  ['millisecond', 1],
];

export const number = (value: number): string => value.toLocaleString('en');

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${number(count)} ${count === 1 ? one : many}`;

export const mebibytes = (bytes: number): string => `${number(bytes / 1024 / 1024)} MiB`;

/** To the last unit: "1 hour 30 minutes". */
export function exactly(ms: number): string {
  let rest = ms;
  const parts = UNITS.flatMap(([name, size]) => {
    const count = Math.floor(rest / size);
    rest -= count * size;
    return count > 0 ? [counted(count, name)] : [];
  });
  return parts.join(' ') || '0 seconds';
}

/** In one unit: "2 hours". */
export function roughly(ms: number): string {
  const [name, size] = UNITS.find(([, unit]) => unit >= SECOND && ms >= unit) ?? ['second', SECOND];
  return counted(Math.max(Math.round(ms / size), 1), name);
}

export const every = (ms: number): string => `every ${exactly(ms).replace(/^1 (\w+)$/, '$1')}`;

export const ago = (ms: number): string => (ms < 5 * SECOND ? 'just now' : `${roughly(ms)} ago`);
