/** The filter stage's table. Each row names one kind of noise, and a difference that no row claims is news. */

import { isFileAddress } from '../../../common/domain/reading/address-tokens.js';
import { isBlocked } from '../../../common/domain/reading/blocks.js';
import { EVENT_SECTION } from '../../../common/domain/reading/list.js';
import { BUY } from '../../../common/domain/shop-words.js';
import { surplus } from '../../../common/domain/text.js';
import { HOUR } from '../../../common/domain/time/duration.js';
import type { Held } from '../../../common/models/noise.js';
import type { Difference } from '../difference.js';
import { followsCalendar, withoutWhen, type Times } from './calendar.js';
import { clockIn, followsFetch, isDateStamp, isStamp, type Clock } from './clocks.js';
import { followsClock, isCountdownCell } from './countdown.js';
import { isPresence } from './counters.js';
import { withoutDateWords } from './date-words.js';
import { withoutSpacing } from './line-keys.js';
import { MASK, maskRelativeTimes } from './relative-time.js';
import { isSameLink, isSamePicture, isSiteWideToken } from './same-target.js';

export interface NoiseContext extends Times {
  isPriceWatch: boolean;
  /** The lines of the later reading. */
  lines: string[];
  /** All the differences between the two readings. */
  all: Difference[];
  isCounter: (edit: Difference) => boolean;
}

interface NoiseKind {
  /** `/why` has a text for each. */
  name: Held['why'];
  claims: (difference: Difference, context: NoiseContext) => boolean;
}

/** The first row that claims a difference names it. */
export const NOISE_KINDS: NoiseKind[] = [
  {
    name: 'not-the-price',
    claims: ({ kind }, { isPriceWatch }) => isPriceWatch && kind !== 'offer',
  },
  {
    name: 'boilerplate',
    claims: (difference) => difference.isBoilerplate === true && !opensBooking(difference),
  },
  { name: 'moved', claims: ({ kind }) => kind === 'reordered' || kind === 'crossed' },
  { name: 'corrected', claims: ({ kind }) => kind === 'item-corrected' },
  {
    name: 'item-gone',
    claims: (one, times) => one.kind === 'item-gone' || isPastEvent(one, times),
  },
  { name: 'item-returned', claims: ({ kind }) => kind === 'item-returned' },
  { name: 'same-target', claims: hasSameTarget },
  { name: 'thumbnail', claims: isThumbnail },
  { name: 'passed', claims: hasPassed },
  { name: 'stamp', claims: hasNewStamp },
  { name: 'clock', claims: hasRunningClock },
  {
    name: 'countdown',
    claims: (difference, context) =>
      difference.kind === 'reworded' && countsDown(difference, context) === true,
  },
  {
    name: 'relative-time',
    claims: (difference, context) => isReworded(difference, context) && hasRelativeTime(difference),
  },
  {
    name: 'trivial',
    claims: (difference, context) => isReworded(difference, context) || isRewrapped(difference),
  },
];

/** The rows for edits of single lines, which may stand among lines that are news. */
export const NOISY_EDITS: NoiseKind[] = [
  { name: 'presence', claims: isPresence },
  {
    name: 'countdown',
    claims: (edit, context) =>
      countsDown(edit, context) ??
      (/^\d+$/.test(edit.removed.join()) && isCountdownCell(context.lines, edit.line ?? -1)),
  },
  {
    name: 'stamp',
    claims: ({ removed: [before = ''], added: [after = ''] }) =>
      isDateStamp(before) && isDateStamp(after) && withoutWhen(before) === withoutWhen(after),
  },
  { name: 'calendar', claims: followsCalendar },
  { name: 'counter', claims: (edit, { isCounter }) => isCounter(edit) },
];

const countsDown = ({ removed, added }: Difference, { elapsedMs }: Times): boolean | undefined =>
  followsClock(removed.join(), added.join(), elapsedMs);

/** A badge or an icon may be the only sign of a status. */
const STATUS_PICTURE =
  /\.(svg|gif|ico)\b|icon|badge|status|sold|stock|avail|reserv|verkauft|vend(?:u|id)|agotado|coming.?soon|(?<![a-z])(red|green|yellow|orange|gr[ae]y|on|off|up|down|ok|yes|no|open|closed|full|free)(?![a-z])/i;

/** What is often published as a picture. */
const PICTURED_TEXT =
  /\b(men[uüú]|timetable|schedule|programm?e?|price list|map|chart|forecast)(?![a-z])|plan\b|horai?r|меню|расписан|график/i;

/** An old item that leads to a page of its own shows another picture. */
function isThumbnail({ item, detail }: Difference): boolean {
  if (detail?.type !== 'picture' || !item?.link || !detail.before || !detail.after) return false;
  const paths = [detail.before, detail.after].map((address) =>
    address.replace(/^\w+:\/\/[^/]*/, ''),
  );
  return (
    !isFileAddress(item.link) &&
    !PICTURED_TEXT.test(item.title) &&
    !paths.some((path) => STATUS_PICTURE.test(path))
  );
}

const BOOKING =
  /ticket|\bbook|regist|reserv|\bapply|buchen|anmeld|billet|inscri|entradas|билет|запис|регистрац/i;

/** A box of links may be where tickets go on sale. */
const opensBooking = ({ detail }: Difference): boolean =>
  detail?.type === 'state' &&
  isBlocked(detail.before) &&
  !isBlocked(detail.after) &&
  (BOOKING.test(detail.label) || BUY.test(detail.label));

function hasSameTarget({ detail }: Difference, { all }: NoiseContext): boolean {
  if (!detail?.before || !detail.after) return false;
  if (detail.type !== 'picture' && detail.type !== 'link') return false;
  const isSame = detail.type === 'picture' ? isSamePicture : isSameLink;
  return isSame(detail.before, detail.after) || isSiteWideToken(detail, all);
}

/** A time or a day that can no longer be chosen because it is over, and not because it was taken. */
function hasPassed({ detail }: Difference, { readAt }: NoiseContext): boolean {
  if (
    detail?.type !== 'state' ||
    !/^[\d\s:.,h–-]+([ap]m)?$/.test(withoutDateWords(detail.label.toLowerCase()))
  )
    return false;
  const [before, after] = [detail.before?.split(', ') ?? [], detail.after?.split(', ') ?? []];
  if (after.includes('past')) return !before.includes('past');
  // Somewhere on Earth, that day of the month has just ended.
  const days =
    readAt === undefined
      ? []
      : [-36, -24, -10].map((hours) => new Date(readAt + hours * HOUR).getUTCDate());
  return surplus(after, before).join() === 'disabled' && days.includes(Number(detail.label));
}

/** Calendars drop their events once these are over. An event's date is that of its end. */
const isPastEvent = ({ item, section }: Difference, { readAt = 0 }: Times): boolean =>
  item?.status === 'removed' &&
  section?.startsWith(EVENT_SECTION) === true &&
  Date.parse(item.date ?? '') + 12 * HOUR < readAt;

function hasNewStamp(difference: Difference): boolean {
  const clocks = changedClocks(difference);
  return clocks !== undefined && isStamp(...clocks);
}

function hasRunningClock(difference: Difference, { elapsedMs }: Times): boolean {
  const clocks = changedClocks(difference);
  return clocks !== undefined && followsFetch(...clocks, elapsedMs);
}

function changedClocks({ kind, removed, added }: Difference): [Clock, Clock] | undefined {
  const [before, after] =
    kind === 'reworded' ? [clockIn(removed.join()), clockIn(added.join())] : [];
  const isChanged = before && after && withoutSpacing(before.text) !== withoutSpacing(after.text);
  return isChanged ? [before, after] : undefined;
}

/** A time that is no clock, or a countdown that has jumped, makes the line news, whatever else was reworded in it. */
const isReworded = (difference: Difference, times: Times): boolean =>
  difference.kind === 'reworded' &&
  !changedClocks(difference) &&
  countsDown(difference, times) !== false;

const hasRelativeTime = ({ added }: Difference): boolean =>
  maskRelativeTimes(added.join().toLowerCase()).includes(MASK);

const HIDDEN_EMAIL = /\[email\s?protected\]/gi;
const EMAIL = /[\w.+-]{1,64}@[\w-]{1,63}(\.[\w-]{1,63})+/g;

/** True if only the line breaks differ, or one side shows "[email protected]" for an address. */
function isRewrapped({ kind, removed, added }: Difference): boolean {
  if (kind !== 'text') return false;
  const [before, after] = [removed.join(' '), added.join(' ')];
  const isHidden = `${before} ${after}`.search(HIDDEN_EMAIL) >= 0;
  const plain = (text: string): string =>
    withoutSpacing(isHidden ? text.replace(HIDDEN_EMAIL, '@').replace(EMAIL, '@') : text);
  return plain(before) === plain(after);
}
