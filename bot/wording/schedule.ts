import type { Watch } from '../../common/models/watch.js';
import type { Locale } from './locale.js';

const TIME_AND_DAYS = /^(\d+) (\d+) \* \* (\*|[0-6](?:,[0-6])*)$/;

/** How often a watch is checked: "every 15 minutes", "on weekdays at 09:00". */
export function scheduleWords({ s, every, timeOfDay, weekday, andList }: Locale) {
  return ({ intervalMs, timetable }: Pick<Watch, 'intervalMs' | 'timetable'>): string => {
    if (!timetable) return every(intervalMs);
    const parsed = timetable.lines.map((line) => TIME_AND_DAYS.exec(line) ?? []);
    const days = parsed[0]?.[3];
    if (!days || parsed.some((line) => line[3] !== days))
      return s`by the cron line ${timetable.lines.join('; ')}`;

    const times = andList(
      parsed.map(([, minute, hour]) => timeOfDay(Number(hour) * 60 + Number(minute))),
    );
    if (days === '*') return s`every day at ${times}`;
    if (days === '1,2,3,4,5') return s`on weekdays at ${times}`;
    if (days === '0,6') return s`on weekends at ${times}`;
    return s`on ${andList(days.split(',').map(Number).map(weekday))} at ${times}`;
  };
}
