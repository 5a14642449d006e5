/** The filter stage's table. Each row names one kind of noise, and a difference that no row claims is news. */

import { surplus } from '../../../common/domain/text.js';
import { HOUR } from '../../../common/domain/time/duration.js';
import type { Held } from '../../../common/models/noise.js';
import type { Difference } from '../difference.js';
import { clockIn, followsFetch, isStamp, type Clock } from './clocks.js';
import { withoutSpacing } from './line-keys.js';
import { MASK, maskRelativeTimes } from './relative-time.js';
import { isSameLink, isSamePicture, isSiteWideToken } from './same-target.js';

export interface NoiseContext {
  isPriceWatch: boolean;
  /** The time between the two readings, if that is known. */
  elapsedMs?: number;
  /** When the later one was fetched. */
  readAt?: number;
  /** All the differences between them. */
  all: Difference[];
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
  { name: 'boilerplate', claims: ({ isBoilerplate }) => isBoilerplate === true },
  { name: 'moved', claims: ({ kind }) => kind === 'reordered' || kind === 'crossed' },
  { name: 'corrected', claims: ({ kind }) => kind === 'item-corrected' },
  { name: 'item-gone', claims: ({ kind }) => kind === 'item-gone' },
  { name: 'same-target', claims: hasSameTarget },
  { name: 'passed', claims: hasPassed },
  { name: 'stamp', claims: (difference) => changedClocks(difference)?.every(isStamp) === true },
  {
    name: 'clock',
    claims(difference, { elapsedMs }) {
      const clocks = changedClocks(difference);
      return clocks !== undefined && followsFetch(...clocks, elapsedMs);
    },
  },
  {
    name: 'relative-time',
    claims: (difference) => isReworded(difference) && hasRelativeTime(difference),
  },
  { name: 'trivial', claims: (difference) => isReworded(difference) || isRewrapped(difference) },
];

function hasSameTarget({ detail }: Difference, { all }: NoiseContext): boolean {
  if (!detail?.before || !detail.after) return false;
  if (detail.type !== 'picture' && detail.type !== 'link') return false;
  const isSame = detail.type === 'picture' ? isSamePicture : isSameLink;
  return isSame(detail.before, detail.after) || isSiteWideToken(detail, all);
}

/** A time or a day that can no longer be chosen because it is over, and not because it was taken. */
function hasPassed({ detail }: Difference, { readAt }: NoiseContext): boolean {
  if (detail?.type !== 'state' || !/^[\d\s:.h–-]+([ap]m)?$/i.test(detail.label)) return false;
  const [before, after] = [detail.before?.split(', ') ?? [], detail.after?.split(', ') ?? []];
  if (after.includes('past')) return !before.includes('past');
  // Somewhere on Earth, that day of the month has just ended.
  const days =
    readAt === undefined
      ? []
      : [-36, -24, -10].map((hours) => new Date(readAt + hours * HOUR).getUTCDate());
  return surplus(after, before).join() === 'disabled' && days.includes(Number(detail.label));
}

function changedClocks({ kind, removed, added }: Difference): [Clock, Clock] | undefined {
  const [before, after] =
    kind === 'reworded' ? [clockIn(removed.join()), clockIn(added.join())] : [];
  const isChanged = before && after && withoutSpacing(before.text) !== withoutSpacing(after.text);
  return isChanged ? [before, after] : undefined;
}

/** A time that is no clock makes the line news, whatever else was reworded in it. */
const isReworded = (difference: Difference): boolean =>
  difference.kind === 'reworded' && !changedClocks(difference);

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
