import { LIMITS } from '../../common/domain/limits.js';
import { shorthand } from '../../common/domain/time/duration.js';
import type { Watch } from '../../common/models/watch.js';
import { bold, code, italic, own, paragraphs, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';
import { scheduleWords } from './schedule.js';
import { typed } from './typed.js';

export function conversationWords(locale: Locale) {
  const { t, s, counted, exactly, moment, zone } = locale;
  const watches = (count: number): string => counted(count, '{0} watch', '{0} watches');
  const schedule = scheduleWords(locale);

  const LINK = code('https://example.com/prices');
  const SELECTOR = t`${code('/selector .price')}, ${code('/selector //table/tbody/tr[2]')} or, for JSON, ${code('/selector $.price')}`;
  const INTERVAL = t`${code('/every 15m')}, ${code('/every 2 hours')} or ${code('/every weekdays 9:00')}`;

  const subscription = {
    welcome: paragraphs(
      t`👋 I watch web pages and tell you what changed: the visa slot, the price drop, the new job post.`,
      t`${bold(s`Send me a link`)} to begin. /help shows what else I can do.`,
    ),
    welcomeGroup: (bot: string): Rich =>
      t`👋 I watch web pages and tell this group what changed. An admin can add one with ${code(`/watch@${bot} https://example.com`)}.`,
    welcomeBack: (count: number): Rich =>
      t`👋 Welcome back. You have ${watches(count)}: see /list, or send me another link.`,
    stopped: t`⏹ Stopped: no more checks or alerts. Your watches are kept, and /start brings them back.`,
    isStopped: t`I am stopped in this chat. Send /start first, then try again.`,
  };

  const questions = {
    watch: t`Which page should I watch? Send its link.`,
    url: (name: Rich): Rich => t`Send the new link for ${name}.`,
    selector: (name: Rich): Rich =>
      t`Which part of ${name}? Send a selector such as ${code('.price')}, or ${code('off')} for its main content.`,
    exclude: (name: Rich): Rich =>
      t`What should I leave out of ${name}? Send a selector such as ${code('.ads')}, or ${code('off')} to leave out nothing.`,
    every: (name: Rich): Rich =>
      t`How often should I check ${name}? Tap one, or send your own: ${code('45m')}, ${code('2 hours')}, ${code('weekdays 9:00')} or a cron line.`,
    name: (name: Rich): Rich => t`What should I call ${name}?`,
    which: t`Which watch? Tap one, or name it, as in ${code('/pause w3')}.`,
    inGroup: italic(s`Answer with a reply to this message.`),
    cancelled: t`Cancelled. Nothing was changed.`,
  };

  const done = {
    interval: (name: Rich, watch: Pick<Watch, 'intervalMs' | 'timetable'>): Rich =>
      t`⏱ I will check ${name} ${schedule(watch)}.`,
    nextRun: (at: number, now: number): Rich =>
      t`The next check is on ${moment(at, now)} (${zone}).`,
    renamed: (name: Rich): Rich => t`✏️ Renamed to ${name}.`,
    paused: (name: Rich): Rich => t`⏸ Paused ${name}. /resume starts it again.`,
    resumed: (name: Rich): Rich => t`▶️ Resumed ${name}.`,
    removed: (name: Rich): Rich => t`🗑 Removed ${name}. You can undo that for a day.`,
    restored: (name: Rich): Rich => t`↩️ ${name} is back, with its history.`,
    duplicate: (name: Rich, tag: Rich): Rich => t`You already watch ${name} as ${tag}.`,
  };

  const errors = {
    notAnAddress: (text: string): Rich =>
      t`${typed(text)} is not a valid web address. For example: ${LINK}.`,
    wrongScheme: (scheme: string): Rich =>
      t`I can watch only http and https addresses, not ${typed(scheme)}. For example: ${LINK}.`,
    addressTooLong: t`That address is too long: the limit is ${LIMITS.addressChars} characters. For example: ${LINK}.`,
    privateAddress: (host: string): Rich =>
      t`${typed(host)} is a private or reserved address. I watch only public ones, such as ${LINK}. Whoever runs this bot can allow it with ALLOW_HOSTS.`,
    tooManyExcludes: t`A watch leaves out at most ${LIMITS.excludes} parts. ${code('/exclude off')} clears them.`,
    noFeed: t`That page has no feed.`,
    badSelector: (text: string): Rich =>
      t`${typed(text)} is not a valid selector. For example: ${SELECTOR}.`,
    selectorTooLong: t`That selector is too long: the limit is ${LIMITS.selectorChars} characters. For example: ${SELECTOR}.`,
    badInterval: (text: string): Rich =>
      t`I do not understand ${typed(text)} as an interval. Try ${INTERVAL}.`,
    intervalTooShort: (ms: number): Rich =>
      t`That is too often: the shortest interval here is ${exactly(ms)}. Try ${code(`/every ${shorthand(ms)}`)}.`,
    neverRuns: (text: string): Rich =>
      t`${typed(text)} is not a cron line that repeats. For example: ${code('/every 0 9 * * 1-5')}.`,
    intervalTooLong: t`That is too long: the longest interval is a year. Try ${INTERVAL}.`,
    badName: t`A name has 1 to ${LIMITS.nameChars} characters, as in ${code('/name Visa slots')}.`,
    tooManyWatches: (limit: number): Rich =>
      t`This chat has reached its limit of ${watches(limit)}. Make room with /remove; /list shows them.`,
    tooManyCommands: t`That is too fast: the limit is ${LIMITS.commandsPerMinute} commands a minute. I am skipping the rest, so please send them again in a minute.`,
    noSuchWatch: (watchNumber: number): Rich =>
      t`There is no watch ${`w${watchNumber}`} here. /list shows the ones that you have.`,
    notAllowed: (userId: number): Rich =>
      t`Sorry, this bot is private. To be allowed in, give its owner your id: ${code(String(userId))}.`,
    adminsOnly: t`Sorry, only this group’s admins can change its watches.`,
    anonymousPress: t`If you are an anonymous admin, type the command instead.`,
    adminsUnknown: t`I could not ask Telegram who this group’s admins are. Please try again.`,
    didYouMean: (command: string): Rich =>
      t`Did you mean ${/\s/.test(command) ? code(command) : own(command)}? /help shows all commands.`,
    tooLateToUndo: t`That can no longer be undone. Send me the link to watch it again.`,
    unknownCommand: t`I do not know that command. /help shows the ones that I do.`,
    notUnderstood: t`Send me a link, such as ${LINK}, and I will watch it. /help shows more.`,
    oldButton: t`That button no longer works. /list shows your watches.`,
    internalError: t`⚠️ Something went wrong on my side. Please try that again.`,
  };

  return { subscription, questions, done, errors };
}
