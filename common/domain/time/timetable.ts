import { Cron } from 'croner';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { fixedOffsetOf } from './zone.js';

/** Checks at set times of day, instead of at an interval. */
export const timetableSchema = z.object({
  /** Cron lines. "9:00 and 17:30" takes two. */
  lines: z.array(z.string()),
  zone: z.string(),
});
export type Timetable = z.infer<typeof timetableSchema>;

const parsed = new LRUCache<string, Cron>({ max: 500 });

function nextOf(line: string, zone: string, after: number): number {
  const [key, utcOffset] = [`${zone} ${line}`, fixedOffsetOf(zone)];
  try {
    const cron =
      parsed.get(key) ??
      new Cron(line, utcOffset === undefined ? { timezone: zone } : { utcOffset });
    parsed.set(key, cron);
    return cron.nextRun(new Date(after))?.getTime() ?? Infinity;
  } catch {
    return Infinity;
  }
}

/**
 * The first run after `after`, or Infinity if there is none or the timetable is invalid. A time
 * that daylight saving skips runs when the clocks jump, and a repeated time runs once.
 */
export const nextRun = ({ lines, zone }: Timetable, after: number): number =>
  Math.min(...lines.map((line) => nextOf(line, zone, after)));

export const cronLine = (minuteOfDay: number, weekdays = '*'): string =>
  `${minuteOfDay % 60} ${Math.floor(minuteOfDay / 60)} * * ${weekdays}`;

export const nextTimeOfDay = (minuteOfDay: number, zone: string, after: number): number =>
  nextOf(cronLine(minuteOfDay), zone, after);

const SAMPLED_RUNS = 62;

/** The shortest wait between two of the coming runs. Undefined if it does not recur. */
export function shortestGapMs({ lines, zone }: Timetable, now: number): number | undefined {
  let coming = lines.map((line) => ({ line, time: nextOf(line, zone, now) }));
  const earliest = (): number => Math.min(...coming.map(({ time }) => time));
  let [shortest, at] = [Infinity, earliest()];
  for (let run = 0; run < SAMPLED_RUNS && at < Infinity; run++) {
    coming = coming.map((one) =>
      one.time === at ? { ...one, time: nextOf(one.line, zone, at) } : one,
    );
    const next = earliest();
    [shortest, at] = [Math.min(shortest, next - at), next];
  }
  return shortest < Infinity ? shortest : undefined;
}
