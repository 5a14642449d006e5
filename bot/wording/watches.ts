import type { Reading } from '../../common/check/reading.js';
import { WHOLE_PAGE } from '../../common/check/request.js';
import { isRunning, type Watch } from '../../common/models/watch.js';
import { clip } from '../../common/text.js';
import type { Condition } from '../render/card.js';
import { bold, code, italic, joined, lines, own, rich, type Rich } from '../render/rich.js';
import { conditions } from './prices.js';
import { ago, counted, every, roughly } from './units.js';

const WHOLE: Record<Reading['kind'] | 'product', string> = {
  product: 'Its price and stock',
  html: 'The page’s main content',
  json: 'All of the JSON',
  feed: 'A feed; I will tell you of new items',
  pdf: 'The text of the PDF',
  text: 'The whole text',
  binary: 'A file; I will tell you when it is replaced',
};

/** A long selector that was made for the user says less to them than the text that they asked for. */
const partName = (selector: string, sought: string | null): Rich =>
  sought !== null && selector.length > 40
    ? rich`The part found by ${italic(clip(sought, 60))}`
    : rich`The part ${code(clip(selector, 200))}`;

export const watch = {
  empty: italic('(empty for now)'),
  linesInAll: (count: number): Rich => italic(`${counted(count, 'line')} in all`),
  moreLines: (count: number): Rich => italic(`…and ${counted(count, 'more line')}`),
  part(
    { selection, request, sought, withPictures }: Watch,
    kind: Reading['kind'] | 'product' = 'html',
  ): Rich {
    const { selector, exclude = [] } = selection;
    const whole = selector === WHOLE_PAGE ? 'The whole page' : WHOLE[kind];
    const what =
      selector === null || selector === WHOLE_PAGE ? own(whole) : partName(selector, sought);
    const left = joined(
      exclude.map((one) => code(clip(one, 40))),
      ', ',
    );
    const notes = [
      exclude.length > 0 && rich`without ${left}`,
      request.browser && 'in a browser',
      request.encoding && `read as ${request.encoding}`,
      ...(request.secret?.names.map((name) => rich`with ${code(`${name}: ••••`)}`) ?? []),
      withPictures && 'with pictures',
    ];
    return rich`${joined([what, ...notes], ', ')}:`;
  },
  routine: (one: Watch, tag: Rich): Rich =>
    isRunning(one)
      ? rich`I check ${every(one.intervalMs)} and write when ${conditions(one.when)}. ${tag}`
      : rich`It is paused; /resume starts it again. ${tag}`,
};

export const answer = {
  looking: (site: Rich, tag: Rich): Rich => rich`👀 Looking at ${site}… ${tag}`,
  watching: (name: Rich): Rich => rich`✅ Watching ${name}`,
  unchanged: (name: Rich): Rich => rich`✅ No change in ${name}`,
  changed: (name: Rich): Rich => rich`✅ Checked ${name}. The news is below.`,
  failed: (name: Rich): Rich => rich`⚠️ I cannot read ${name}`,
  keepsTrying: (one: Watch, tag: Rich): Rich =>
    isRunning(one)
      ? rich`I keep trying, and will tell you when it works. ${tag}`
      : watch.routine(one, tag),
};

export const alert = {
  cut: (added: number, removed: number): Rich =>
    italic(
      `${counted(added, 'line')} added, ${counted(removed, 'line')} removed. ` +
        'The file below has all of it.',
    ),
  failing: (name: Rich): Rich => rich`⚠️ ${name} is failing`,
  back: (name: Rich, downMs: number): Rich => rich`✅ ${name} is back, after ${roughly(downMs)}.`,
  appeared: (name: Rich): Rich => rich`🔔 ${name} is there now:`,
  outage: rich`⚠️ I cannot reach any site, so my own network is probably down. I keep trying, and will tell you when it is over.`,
  outageOver: rich`✅ My network is back, and the checks go on.`,
};

const ICONS: Record<Condition, string> = {
  watching: '🟢',
  new: '👀',
  failing: '⚠️',
  paused: '⏸',
  stopped: '⏹',
};

interface Times {
  checkedAgoMs: number | undefined;
  changedAgoMs: number | undefined;
  nextInMs: number | undefined;
}

export const card = {
  condition(condition: Condition, intervalMs: number): Rich {
    const texts: Record<Condition, Rich> = {
      watching: rich`Watching, ${every(intervalMs)}`,
      new: rich`Waiting for the first reading, then ${every(intervalMs)}`,
      failing: rich`${bold('Failing')} (set to ${every(intervalMs)})`,
      paused: rich`Paused (set to ${every(intervalMs)})`,
      stopped: rich`Stopped; /start brings it back`,
    };
    return rich`${ICONS[condition]} ${texts[condition]}`;
  },
  times: ({ checkedAgoMs, changedAgoMs, nextInMs }: Times): Rich =>
    lines(
      checkedAgoMs !== undefined && `Last check: ${ago(checkedAgoMs)}`,
      checkedAgoMs !== undefined &&
        `Last change: ${changedAgoMs === undefined ? 'none yet' : ago(changedAgoMs)}`,
      nextInMs !== undefined && `Next check: ${nextInMs > 0 ? `in ${roughly(nextInMs)}` : 'now'}`,
    ),
};

export const list = {
  empty: rich`You have no watches yet. Send me a link to start one.`,
  title: (total: number, page: number, pages: number): Rich =>
    joined(
      [bold(counted(total, 'watch', 'watches')), pages > 1 && `page ${page} of ${pages}`],
      ', ',
    ),
  row: (condition: Condition, tag: Rich, name: Rich): Rich =>
    rich`${ICONS[condition]} ${tag} ${name}${condition === 'paused' || condition === 'failing' ? ` (${condition})` : ''}`,
};

export const buttons = {
  open: 'Open',
  settings: 'Settings',
  settingsOf: (number: number): string => `Settings w${number}`,
  check: 'Check now',
  pause: 'Pause',
  resume: 'Resume',
  interval: 'Interval',
  name: 'Rename',
  selector: 'Selector',
  address: 'Address',
  remove: 'Remove',
  list: 'All watches',
  more: 'More…',
  anyChange: 'Any change',
  priceDrops: 'Price drops',
  below: 'Below…',
  backInStock: 'Back in stock',
  asText: 'Watch as text',
  asPrice: 'Watch the price',
  when: 'Alert when…',
  chart: 'Chart',
  csv: 'Values as CSV',
  find: 'Find text',
  pickPart: 'Pick a part',
  wholePage: 'Whole page',
  mainContent: 'Main content',
  wider: 'Wider',
  narrower: 'Narrower',
  why: 'Why so quiet?',
  ignore: 'Ignore lines',
  mute: 'Ignore such changes',
  undo: 'Undo',
  undoNumber: (at: number): string => `Undo ${at}`,
  moreRules: (count: number): string => `${count} more…`,
  everyFlip: 'Keep alerting',
  onlyNew: 'Only something new',
  back: '‹ Back',
  exclude: 'Leave out',
  header: 'Cookie or token',
  encoding: 'Encoding',
  browserOn: 'Use a browser',
  browserOff: 'Use no browser',
  screenshot: 'Screenshot',
  pictures: (areOn: boolean): string =>
    areOn ? 'No pictures with alerts' : 'Pictures with alerts',
  feed: 'Watch its feed instead',
  previous: '‹ Previous',
  next: 'Next ›',
};
