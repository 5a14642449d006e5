import { LIMITS } from '../../common/limits.js';
import { bold, code, lines, own, paragraphs, rich, type Rich } from '../render/rich.js';
import { typed } from './typed.js';
import { counted, every, exactly, number } from './units.js';

const watches = (count: number): string => counted(count, 'watch', 'watches');

const LINK = code('https://example.com/prices');
const SELECTOR = rich`${code('/selector .price')}, ${code('/selector //table/tbody/tr[2]')} or, for JSON, ${code('/selector $.price')}`;
const INTERVAL = rich`${code('/every 15m')}, ${code('/every 2 hours')} or ${code('/every daily')}`;

/** The command menu, in its order. */
export const menu = {
  list: 'Show all watches',
  watch: 'Watch a page',
  check: 'Check it now',
  every: 'Set how often to check',
  when: 'Alert only when…: below 300, in stock',
  chart: 'Draw the price over time',
  find: 'Watch the part that shows some text',
  ignore: 'Ignore lines that hold some text',
  ignored: 'Show what is ignored, and undo it',
  why: 'What was seen, and what was held back',
  selector: 'Watch a part by its selector',
  exclude: 'Leave a part of the page out',
  screenshot: 'Send a picture of the watched part',
  browser: 'Run the page’s scripts: on or off',
  header: 'Send a cookie or a token to the site',
  encoding: 'Mend garbled letters',
  url: 'Change the address',
  name: 'Rename the watch',
  pause: 'Pause the watch',
  resume: 'Resume the watch',
  remove: 'Remove the watch',
  stop: 'Stop all checks and alerts',
  start: 'Start, or bring the watches back',
  help: 'How it works',
};

export const help = paragraphs(
  rich`${bold('Send me a link')}, and I will tell you when its page changes.`,
  lines(...Object.entries(menu).map(([command, what]) => own(`/${command} – ${what}`))),
  rich`A command acts on the watch whose message you reply to, or on the one that you name, as in ${code('/every w3 5m')}. Otherwise it acts on the watch that you added or opened last.`,
);

export const subscription = {
  welcome: paragraphs(
    rich`👋 I watch web pages and tell you what changed: the visa slot, the price drop, the new job post.`,
    rich`${bold('Send me a link')} to begin. /help shows what else I can do.`,
  ),
  welcomeBack: (count: number): Rich =>
    rich`👋 Welcome back. You have ${watches(count)}: see /list, or send me another link.`,
  stopped: rich`⏹ Stopped: no more checks or alerts. Your watches are kept, and /start brings them back.`,
  isStopped: rich`I am stopped in this chat. Send /start first, then try again.`,
};

export const questions = {
  watch: rich`Which page should I watch? Send its link.`,
  url: (name: Rich): Rich => rich`Send the new link for ${name}.`,
  selector: (name: Rich): Rich =>
    rich`Which part of ${name}? Send a selector such as ${code('.price')}, or ${code('off')} for its main content.`,
  exclude: (name: Rich): Rich =>
    rich`What should I leave out of ${name}? Send a selector such as ${code('.ads')}, or ${code('off')} to leave out nothing.`,
  every: (name: Rich): Rich =>
    rich`How often should I check ${name}? Send ${code('15m')}, ${code('2 hours')} or ${code('daily')}, for example.`,
  name: (name: Rich): Rich => rich`What should I call ${name}?`,
  which: rich`Which watch? Tap one, or name it, as in ${code('/pause w3')}.`,
  hint: 'Your answer, or /cancel',
  cancelled: rich`Cancelled. Nothing was changed.`,
};

export const done = {
  interval: (name: Rich, ms: number): Rich => rich`⏱ I will check ${name} ${every(ms)}.`,
  renamed: (name: Rich): Rich => rich`✏️ Renamed to ${name}.`,
  paused: (name: Rich): Rich => rich`⏸ Paused ${name}. /resume starts it again.`,
  resumed: (name: Rich): Rich => rich`▶️ Resumed ${name}.`,
  removed: (name: Rich, again: string): Rich =>
    lines(rich`🗑 Removed ${name}. To watch it again, send:`, code(again)),
  duplicate: (name: Rich, tag: Rich): Rich => rich`You already watch ${name} as ${tag}.`,
};

export const refusals = {
  notAnAddress: (text: string): Rich =>
    rich`${typed(text)} is not a valid web address. A right one looks like ${LINK}.`,
  wrongScheme: (scheme: string): Rich =>
    rich`I can watch only http and https addresses, not ${typed(scheme)}. A right one looks like ${LINK}.`,
  addressTooLong: rich`That address is too long: the limit is ${number(LIMITS.addressChars)} characters. A right one looks like ${LINK}.`,
  privateAddress: (host: string): Rich =>
    rich`${typed(host)} is a private or reserved address. I watch only public ones, such as ${LINK}. Whoever runs this bot can allow it with ALLOW_HOSTS.`,
  tooManyExcludes: rich`A watch leaves out at most ${LIMITS.excludes} parts. ${code('/exclude off')} clears them.`,
  noFeed: rich`That page announces no feed.`,
  badSelector: (text: string): Rich =>
    rich`${typed(text)} is not a valid selector. Right ones look like ${SELECTOR}.`,
  selectorTooLong: rich`That selector is too long: the limit is ${number(LIMITS.selectorChars)} characters. Right ones look like ${SELECTOR}.`,
  badInterval: (text: string): Rich =>
    rich`I do not understand ${typed(text)} as an interval. Try ${INTERVAL}.`,
  intervalTooShort: (ms: number): Rich =>
    rich`That is too often: the shortest interval here is ${exactly(ms)}. Try ${code(`/every ${exactly(ms)}`)}.`,
  intervalTooLong: rich`That is too long: the longest interval is a year. Try ${INTERVAL}.`,
  badName: rich`A name has 1 to ${LIMITS.nameChars} characters, as in ${code('/name Visa slots')}.`,
  tooManyWatches: (limit: number): Rich =>
    rich`This chat has reached its limit of ${watches(limit)}. Make room with /remove; /list shows them.`,
  tooManyCommands: rich`That is too fast: the limit is ${LIMITS.commandsPerMinute} commands a minute. I am skipping the rest, so please send them again in a minute.`,
  noSuchWatch: (watchNumber: number): Rich =>
    rich`There is no watch w${watchNumber} here. /list shows the ones that you have.`,
  notAllowed: (userId: number): Rich =>
    rich`Sorry, this bot is private. To be allowed in, give its owner your id: ${code(String(userId))}.`,
  unknownCommand: rich`I do not know that command. /help shows the ones that I do.`,
  notUnderstood: rich`Send me a link, such as ${LINK}, and I will watch it. /help shows more.`,
  oldButton: rich`That button no longer works. /list shows your watches.`,
  broken: rich`⚠️ Something went wrong on my side. Please try that again.`,
};
