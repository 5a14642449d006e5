import { DAY, HOUR, MINUTE, parseDuration, shorthand } from '../../common/domain/time/duration.js';
import { nextRun, shortestGapMs } from '../../common/domain/time/timetable.js';
import { UTC } from '../../common/domain/time/zone.js';
import type { Watch } from '../../common/models/watch.js';
import { parseTimetable } from '../input/times.js';
import { unquoted } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { lines } from '../render/rich.js';
import { LONGEST_INTERVAL_MS } from '../transfer/to-watch.js';
import type { ChatContext } from '../updates/context.js';
import { confirm, watchCommand, type Choice } from './command.js';
import { nameOf } from './facts.js';
import { changeMany, orMany } from './many.js';

const USUAL_MS = [
  [5 * MINUTE, 15 * MINUTE, HOUR],
  [6 * HOUR, DAY, 7 * DAY],
];

export function parseSchedule(
  { words, parts: { settings, clock } }: ChatContext,
  typed: string,
  zone: string,
): Pick<Watch, 'timetable'> & Partial<Pick<Watch, 'intervalMs'>> {
  const intervalMs = parseDuration(typed);
  const cron = intervalMs === undefined ? parseTimetable(typed) : undefined;
  const timetable = cron ? { lines: cron, zone } : null;
  const gapMs = timetable ? shortestGapMs(timetable, clock.now()) : intervalMs;
  if (gapMs === undefined)
    throw new UserError(
      timetable ? words.errors.neverRuns(typed) : words.errors.badInterval(typed),
    );
  if (gapMs > LONGEST_INTERVAL_MS) throw new UserError(words.errors.intervalTooLong);
  if (gapMs < settings.MIN_INTERVAL)
    throw new UserError(words.errors.intervalTooShort(settings.MIN_INTERVAL));
  return intervalMs === undefined ? { timetable } : { intervalMs, timetable };
}

const choices = ({ words, parts: { settings } }: ChatContext): Choice[][] => [
  ...USUAL_MS.map((row) =>
    row
      .filter((ms) => ms >= settings.MIN_INTERVAL)
      .map((ms): Choice => [words.locale.brief(ms), shorthand(ms)]),
  ),
  [
    [
      words.schedule({ intervalMs: 0, timetable: { lines: ['0 9 * * 1,2,3,4,5'], zone: UTC } }),
      'weekdays 9:00',
    ],
  ],
];

const everyOne = watchCommand({
  question: (words) => words.questions.every,
  choices,
  async run(ctx, watch, argument) {
    const {
      words,
      parts: { registry, clock },
    } = ctx;
    const { zone } = await ctx.loadChat();
    const changed = await registry.change(
      watch,
      parseSchedule(ctx, unquoted(argument), zone ?? UTC),
    );
    const [{ timetable }, now] = [changed, clock.now()];
    await confirm(
      ctx,
      watch,
      lines(
        words.done.interval(await nameOf(ctx, watch), changed),
        timetable && words.done.nextRun(nextRun(timetable, now), now),
        timetable && zone === null && words.chatSettings.noZone,
      ),
    );
  },
});

export const every = orMany(everyOne, {
  question: (words, name) => words.questions.every(name),
  choices,
  async run(ctx, watches, argument) {
    const schedule = parseSchedule(ctx, unquoted(argument), (await ctx.loadChat()).zone ?? UTC);
    const { many, done } = ctx.words;
    await changeMany(
      ctx,
      watches,
      () => schedule,
      done.interval(many.name(watches.length), { intervalMs: 0, ...schedule }),
    );
  },
});
