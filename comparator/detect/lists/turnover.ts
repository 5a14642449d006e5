/** Which items have come and gone, and which of those are news. */

import { shortHash } from '../../../common/domain/reading/entry-words.js';
import type { Reading } from '../../../common/domain/reading/reading.js';
import { SOLD_OUT } from '../../../common/domain/shop-words.js';
import { surplus } from '../../../common/domain/text.js';
import type { NewsOf } from '../../../common/models/alert.js';
import type { Difference } from '../difference.js';
import { REMEMBERED_ITEMS } from '../pair-items.js';
import { itemOf, textsOf, type ListEntry } from './identity.js';

/** If a list with fewer items than this is replaced whole, its old items count as removed, not rolled off. */
const MIN_ROLLING_ITEMS = 5;

/** A second copy of an item, as in a "featured" row, neither comes nor goes by itself. */
function copyFinder(others: ListEntry[]): (item: ListEntry) => boolean {
  const byLink = new Map(
    others.filter(({ link }) => link).map((one) => [`${one.id}\n${one.title}`, one]),
  );
  return ({ id, title, section, content }) => {
    const other = byLink.get(`${id}\n${title}`);
    return other !== undefined && (other.section !== section || other.content === content);
  };
}

/** An item's id, and what must be the same for its return to be no news: its price and its stock. */
function memoryOf(item: ListEntry): [id: string, offer: string] {
  const isSoldOut = item.blocks.some(({ text }) => SOLD_OUT.test(text));
  return [
    shortHash(item.link ? item.id : item.content),
    `${item.price ?? ''}${isSoldOut ? '-' : ''}`,
  ];
}

const TOLD_AS_GONE = '!';

export function arrivalsOf(now: ListEntry[], old: ListEntry[], pastItems: string[]): Difference[] {
  const past = new Map(pastItems.map((one) => one.split(' ')).map(([id, offer]) => [id, offer]));
  const [isCopy, seen] = [copyFinder(old), new Set<string>()];
  return now
    .filter(({ partner }) => !partner)
    .map((item) => {
      const [id, offer] = memoryOf(item);
      const isRepeat =
        isCopy(item) || (item.link !== null && seen.has(`${id} ${item.title} ${item.date}`));
      seen.add(`${id} ${item.title} ${item.date}`);
      // A row with no link may be the same outage or slot once more, so its return is always told.
      const isKnown = isRepeat || (item.link !== null && past.get(id) === offer);
      return {
        kind: isKnown ? 'item-returned' : 'item',
        above: null,
        removed: [],
        added: textsOf(item),
        item: itemOf(item, past.has(id) ? 'back' : 'added'),
        line: item.lines[0],
        section: item.section,
      };
    });
}

export function departuresOf(old: ListEntry[], now: ListEntry[]): Difference[] {
  const sections = new Map<string, [ListEntry[], ListEntry[]]>();
  [old, now].forEach((side, at) => {
    for (const item of side) sections.getOrInsert(item.section, [[], []])[at]?.push(item);
  });
  const rolledOff = new Set([...sections.values()].flatMap(([was, is]) => rolledOffIn(was, is)));
  const isCopy = copyFinder(now);
  return old
    .filter(({ partner }) => !partner)
    .map((item) => {
      const isQuiet = rolledOff.has(item) || isCopy(item);
      const [id, offer] = memoryOf(item);
      return {
        kind: isQuiet ? 'item-gone' : 'item',
        above: null,
        removed: textsOf(item),
        added: [],
        item: itemOf(item, 'removed'),
        section: item.section,
        memory: `${id} ${isQuiet ? offer : TOLD_AS_GONE}`,
      };
    });
}

/** The items that new ones have pushed off the far end. With nothing new, the last one to go is news. */
function rolledOffIn(old: ListEntry[], now: ListEntry[]): ListEntry[] {
  const hasStayed = (item: ListEntry): boolean => item.partner?.section === item.section;
  const arrivals = now.filter((one) => !hasStayed(one)).length;
  const [first, last] = [old.findIndex(hasStayed), old.findLastIndex(hasStayed)];
  const isShort = old.length < MIN_ROLLING_ITEMS;
  if (arrivals === 0 || (isShort && (first < 0 || old.some(({ link }) => !link)))) return [];
  // In a list that has its oldest first, such as a calendar, the new ones come last and the first ones go.
  const isOldestFirst =
    first > 0 && now.findIndex((one) => !hasStayed(one)) > now.findLastIndex(hasStayed);
  return isOldestFirst
    ? old.slice(0, Math.min(first, arrivals))
    : old.slice(Math.max(last + 1, old.length - arrivals));
}

/** The items that have left, newest first, after a check with these differences. */
export function pastItemsAfter(pastItems: string[], differences: Difference[]): string[] {
  const all = [...differences.flatMap(({ memory }) => memory ?? []), ...pastItems];
  const seen = new Set<string | undefined>();
  return all
    .filter((one) => !seen.has(one.split(' ')[0]) && seen.add(one.split(' ')[0]))
    .slice(0, REMEMBERED_ITEMS);
}

/** A quick test, which spares most confirmations the two diffs that `rotatingSections` needs. */
export function hasLostItems(before: Reading, after: Reading): boolean {
  const keysOf = ({ list }: Reading): string[] =>
    (list?.items ?? []).map(({ id, title }) => `${id}\n${title}`);
  return surplus(keysOf(before), keysOf(after)).length > 0;
}

/** The sections whose new items were replaced by others within seconds: recommendations, or a random sample. */
export function rotatingSections(
  sinceUnconfirmed: Difference[],
  sinceBaseline: Difference[],
): string[] {
  const titles = (all: Difference[]): Set<string | undefined> =>
    new Set(all.map(({ item }) => item?.title));
  const changed = titles(sinceBaseline);
  const cameAndWent = sinceUnconfirmed.filter(
    ({ item }) => item?.status === 'removed' && !changed.has(item.title),
  );
  const refilled = new Set(
    sinceBaseline
      .filter(({ added, section }) => section && added.length > 0)
      .map(({ section }) => section),
  );
  const sections = cameAndWent.flatMap(({ section }) =>
    section && refilled.has(section) ? section : [],
  );
  return [...new Set(surplus(sections, [...new Set(sections)]))];
}

/** The reading with the items of these sections as plain lines, of which the volatile ones can be learned. */
export const withoutSections = (reading: Reading, sections: string[]): Reading =>
  reading.list && sections.length > 0
    ? {
        ...reading,
        list: {
          ...reading.list,
          items: reading.list.items.filter(({ section }) => !sections.includes(section)),
        },
      }
    : reading;

/** Set if every item is new, since more may have come and gone between the two checks. */
export function allNewIn(
  before: Reading,
  after: Reading,
  differences: Difference[],
): NewsOf<'change'>['allNew'] {
  const countOf = ({ items, list }: Reading): number =>
    new Set((items ?? list?.items)?.map(({ id }) => id)).size;
  const added = differences.filter(({ kind, item }) => kind === 'item' && item?.status === 'added');
  const isAllNew =
    Math.min(countOf(before), countOf(after)) >= MIN_ROLLING_ITEMS &&
    added.length >= countOf(after);
  return isAllNew ? { hasNextPage: after.list?.next !== undefined } : undefined;
}
