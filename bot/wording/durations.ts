import { DAY, HOUR, MINUTE, SECOND } from '../../common/domain/time/duration.js';
import type { Translator } from './translator.js';

export function durationWords({ s, counted }: Translator) {
  const seconds = (count: number): string => counted(count, '{0} second', '{0} seconds');
  const UNITS: [size: number, (count: number) => string][] = [
    [DAY, (count) => counted(count, '{0} day', '{0} days')],
    [HOUR, (count) => counted(count, '{0} hour', '{0} hours')],
    [MINUTE, (count) => counted(count, '{0} minute', '{0} minutes')],
    [SECOND, seconds],
    [1, (count) => counted(count, '{0} millisecond', '{0} milliseconds')],
  ];
  const EVERY = new Map([
    [DAY, s`every day`],
    [HOUR, s`every hour`],
    [MINUTE, s`every minute`],
    [SECOND, s`every second`],
  ]);

  /** To the last unit: "1 hour 30 minutes". */
  function exactly(ms: number): string {
    let rest = ms;
    const parts = UNITS.flatMap(([size, name]) => {
      const count = Math.floor(rest / size);
      rest -= count * size;
      return count > 0 ? [name(count)] : [];
    });
    return parts.join(' ') || seconds(0);
  }

  /** In one unit: "2 hours". */
  function roughly(ms: number): string {
    const [size, name] = UNITS.find(([unit]) => unit >= SECOND && ms >= unit) ?? [SECOND, seconds];
    return name(Math.max(Math.round(ms / size), 1));
  }

  return {
    exactly,
    roughly,
    every: (ms: number): string => EVERY.get(ms) ?? s`every ${exactly(ms)}`,
    ago: (ms: number): string => (ms < 5 * SECOND ? s`just now` : s`${roughly(ms)} ago`),
  };
}
