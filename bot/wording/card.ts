import type { Watch } from '../../common/models/watch.js';
import type { Health } from '../render/health.js';
import { bold, joined, lines, rich, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';
import { scheduleWords } from './schedule.js';
import { typed } from './typed.js';

const ICONS: Record<Health, string> = {
  watching: '🟢',
  new: '👀',
  failing: '⚠️',
  paused: '⏸',
  stopped: '⏹',
};

interface Times {
  checkedAt: number | undefined;
  changedAt: number | undefined;
  nextAt: number | undefined;
  now: number;
}

export function cardWords(locale: Locale) {
  const { t, s, counted, ago, roughly, moment } = locale;
  const schedule = scheduleWords(locale);

  const card = {
    health(health: Health, watch: Watch): Rich {
      const texts: Record<Health, Rich> = {
        watching: t`Watching, ${schedule(watch)}`,
        new: t`Waiting for the first reading, then ${schedule(watch)}`,
        failing: t`${bold(s`Failing`)} (set to ${schedule(watch)})`,
        paused: t`Paused (set to ${schedule(watch)})`,
        stopped: t`Stopped; /start brings it back`,
      };
      return rich`${ICONS[health]} ${texts[health]}`;
    },
    times({ checkedAt, changedAt, nextAt, now }: Times, { timetable }: Watch): Rich {
      const soon = (at: number): string =>
        timetable ? moment(at, now) : s`in ${roughly(at - now)}`;
      return lines(
        checkedAt !== undefined && t`Last check: ${ago(now - checkedAt)}`,
        checkedAt !== undefined &&
          t`Last change: ${changedAt === undefined ? s`none yet` : ago(now - changedAt)}`,
        nextAt !== undefined && t`Next check: ${nextAt > now ? soon(nextAt) : s`now`}`,
      );
    },
    overdue: (lateMs: number): Rich => t`⏰ Its check is overdue by ${roughly(lateMs)}`,
    overdueNotice: (name: Rich, lateMs: number): Rich =>
      t`⏰ My check of ${name} is overdue by ${roughly(lateMs)}, so I may be missing changes. Either the site has asked me to wait, or I am running behind. Your other watches may be late too.`,
    urgent: t`🚨 Urgent: it alerts even during quiet hours, the digest or the chat’s snooze`,
    deferredUntil: (until: number, now: number): Rich =>
      t`🌙 Alerts wait until ${moment(until, now)}`,
    waiting: (count: number): string =>
      counted(count, '{0} alert is waiting', '{0} alerts are waiting'),
    sentTo: (title: string): Rich => t`📣 Changes go to ${bold(title)}`,
  };

  const NOTES: Partial<Record<Health, string>> = { paused: s`paused`, failing: s`failing` };
  const list = {
    empty: t`You have no watches yet. Send me a link to start one.`,
    ask: t`Send a word from the name or the address of the watch.`,
    noMatch: (query: string): Rich => t`No watch matches ${typed(query)}.`,
    title: (total: number, failing: number, query: string, page: number, pages: number): Rich =>
      joined(
        [
          bold(counted(total, '{0} watch', '{0} watches')),
          query && t`found by ${typed(query)}`,
          failing > 0 && t`${failing} failing`,
          pages > 1 && t`page ${page} of ${pages}`,
        ],
        ', ',
      ),
    note: (health: Health): string | undefined => NOTES[health],
    row(health: Health, tag: Rich, name: Rich): Rich {
      const note = NOTES[health];
      return rich`${ICONS[health]} ${tag} ${name}${note ? ` (${note})` : ''}`;
    },
  };

  const history = {
    empty: (name: Rich): Rich => t`There are no past changes of ${name} to show.`,
    gone: t`I no longer have that change. /history shows the ones that I keep.`,
    title: (name: Rich, total: number): Rich =>
      rich`🕘 ${name}: ${counted(total, '{0} change', '{0} changes')}`,
    version: (name: Rich, isBefore: boolean, at: number, now: number): Rich =>
      isBefore
        ? t`🕘 ${name}, before the change of ${moment(at, now)}:`
        : t`🕘 ${name}, as it was on ${moment(at, now)}:`,
    when: (place: number, at: number, now: number): Rich => bold(`${place}. ${moment(at, now)}`),
  };

  return { card, list, history, schedule };
}
