/** Compares two readings of a feed: which entries are new, updated, only corrected, or gone. */

import { withEscapedCarets, withoutTokens } from '../../common/domain/reading/address-tokens.js';
import { shortHash, withoutCounters, wordingOf } from '../../common/domain/reading/entry-words.js';
import type { Item, Reading } from '../../common/domain/reading/reading.js';
import { clip, linesOf, surplus } from '../../common/domain/text.js';
import type { Difference } from './difference.js';
import { pairBy, REMEMBERED_ITEMS } from './pair-items.js';
import { meansTheSame } from './typos.js';

/** Two entries with the same text of this length are hardly two different posts. */
const DISTINCTIVE_CHARS = 100;
const [EXCERPT_CHARS, CONTEXT_CHARS] = [500, 60];

interface Entry extends Item {
  line: string;
  /** Its index in the reading. */
  at: number;
  /** The id, the link and the title without what a correction often changes. */
  bareId: string;
  bareLink: string;
  wording: string;
  /** Equal only for entries that have the same id and say the same. */
  key: string;
  /** The same entry in the other reading. */
  partner?: Entry;
}

function bareAddress(address: string): string {
  if (!/^https?:\/\//i.test(address)) return address;
  // The fragment stays, since a changelog's entries often differ in nothing else.
  const [, page = '', fragment = ''] = /^([^#]*)([^]*)/.exec(address) ?? [];
  const bare = withEscapedCarets(withoutTokens(page)).replace(/^https?:\/\/(www\.)?/i, '');
  return bare.replace(/\/(?=\?|$)/, '') + (fragment.includes('=') ? '' : fragment);
}

/** In a title, only what is in brackets can be a counter: "Lunch (3 replies)". */
const titleOf = ({ title, line }: Pick<Entry, 'title' | 'line'>): string =>
  title ? line.replace(/[([][^()[\]]*[)\]]/g, withoutCounters) : withoutCounters(line);

const isOnlyLink = ({ line, link }: Pick<Entry, 'line' | 'link'>): boolean => line === link;

function entriesOf({ items = [], text }: Reading): Entry[] {
  const lines = linesOf(text);
  const entries = new Map<string, Entry>();
  items.forEach((item, at) => {
    const { title, link, summaryHash = '' } = item;
    const line = lines[at] ?? '';
    const [bareId, bareLink] = [bareAddress(item.id), bareAddress(link ?? '')];
    const wording = isOnlyLink({ line, link }) ? bareLink : wordingOf(titleOf({ title, line }));
    const key = [bareId, bareLink, wording, summaryHash.split(' ')[0]].join('\n');
    if (!entries.has(key)) entries.set(key, { ...item, line, at, bareId, bareLink, wording, key });
  });
  return [...entries.values()];
}

/** False for an entry of format 2, and for one that is only a link. */
const hasSummary = ({ summary, summaryHash }: Entry): boolean =>
  (summary ?? summaryHash) !== undefined;

function isSameSummary(old: Entry, now: Entry): boolean {
  if (!hasSummary(old) || !hasSummary(now)) return true;
  const [oldWhole, oldMiddle] = old.summaryHash?.split(' ') ?? [];
  const [nowWhole, nowMiddle] = now.summaryHash?.split(' ') ?? [];
  if (oldWhole === nowWhole) return true;
  if (old.summary === undefined || now.summary === undefined || oldMiddle !== nowMiddle)
    return false;
  return meansTheSame(withoutCounters(old.summary), withoutCounters(now.summary));
}

function isSameTitle(old: Entry, now: Entry): boolean {
  if (old.wording === now.wording) return true;
  if (isOnlyLink(old) || isOnlyLink(now)) return isOnlyLink(old) && old.bareId === now.bareId;
  // With no title, the line is the summary cut short, and the summary itself tells more.
  if (!old.title && !now.title && hasSummary(old) && hasSummary(now)) return true;
  return meansTheSame(titleOf(old), titleOf(now));
}

const saysTheSame = (old: Entry, now: Entry): boolean =>
  isSameTitle(old, now) && isSameSummary(old, now);

const pathOf = ({ bareLink }: Entry): string => bareLink.replace(/^[^/]*/, '');

/** `/week-12` and `/week-13` are two posts, even with one title and one text. */
function isMoved(old: Entry, now: Entry): boolean {
  const [before, after] = [old, now].map((entry) => pathOf(entry).match(/\d+/g)?.join());
  return (!before || !after || before === after) && saysTheSame(old, now);
}

const hasMendedPath = (old: Entry, now: Entry): boolean =>
  meansTheSame(pathOf(old).replace(/\.\w+$/, ''), pathOf(now).replace(/\.\w+$/, ''));

/**
 * For each unpaired entry, its place counted from the nearest paired entry before it in `entries`.
 * A mended entry keeps its place, while a new one comes at one end and an old one leaves at the other.
 */
function placesOf(entries: Entry[], oldOf: (entry: Entry) => Entry | undefined): [Entry, string][] {
  let anchor: Entry | undefined;
  return entries.flatMap((entry): [Entry, string][] => {
    if (entry.partner) anchor = entry;
    if (entry.partner || !anchor) return [];
    return [[entry, `${oldOf(anchor)?.at} ${entry.at - anchor.at}`]];
  });
}

/** From the surest sign of identity to the weakest. `sharedIds` are those that several entries have. */
function pairEntries(old: Entry[], now: Entry[], sharedIds: Set<string>): void {
  pairBy(old, now, ({ key }) => key);
  pairBy(old, now, ({ id }) => id, saysTheSame);
  pairBy(old, now, ({ bareId }) => (sharedIds.has(bareId) ? undefined : bareId));
  pairBy(old, now, ({ bareLink, wording }) => `${bareLink}\n${wording}`, isSameSummary);
  pairBy(old, now, ({ bareLink }) => bareLink, saysTheSame);
  pairBy(old, now, ({ bareId, bareLink, wording }) => `${bareId}\n${bareLink}\n${wording}`);

  // Where the link is the id, mending it changes both.
  pairBy(
    old,
    now,
    ({ wording }) => wording,
    (was, is) =>
      isMoved(was, is) && (hasMendedPath(was, is) || (is.summary?.length ?? 0) > DISTINCTIVE_CHARS),
  );
  pairBy(
    old,
    now,
    (entry) => (entry.link ? pathOf(entry).replace(/[^/]*$/, '') : entry.summaryHash),
    (was, is) => hasMendedPath(was, is) && saysTheSame(was, is),
  );
  const directions: [Entry[], Entry[]][] = [
    [old, now],
    [old.toReversed(), now.toReversed()],
  ];
  for (const [was, is] of directions) {
    const places = new Map([
      ...placesOf(was, (entry) => entry),
      ...placesOf(is, ({ partner }) => partner),
    ]);
    pairBy(old, now, (entry) => places.get(entry), isMoved);
  }
}

/** Long texts are shown from just before the first place where they differ. */
function excerpts(before: string, after: string): string[] {
  if (Math.max(before.length, after.length) <= EXCERPT_CHARS) return [before, after];
  let at = 0;
  while (at < before.length && before[at] === after[at]) at++;
  const wordStart = before.lastIndexOf(' ', at - CONTEXT_CHARS) + 1;
  const start = at <= CONTEXT_CHARS ? 0 : Math.max(wordStart, at - 2 * CONTEXT_CHARS);
  return [before, after].map((text) =>
    clip(`${start > 0 ? '…' : ''}${text.slice(start).toWellFormed()}`, EXCERPT_CHARS),
  );
}

function differenceOf(old: Entry, now: Entry): Difference | undefined {
  const { line, link, at } = now;
  const isNews = old.key !== now.key && !saysTheSame(old, now);
  const isRetitled = isNews ? !isSameTitle(old, now) : old.line !== line;
  const [before = '', after = ''] = isRetitled
    ? [old.line, line]
    : excerpts(old.summary ?? '', now.summary ?? '');
  const hunk = (removed: string, added: string) => ({
    above: null,
    removed: removed ? [removed] : [],
    added: [added],
    links: [link],
    line: at,
  });

  if (isNews) {
    // The change may be in a part of a long text that is not stored.
    const [was, is] = before === after ? ['', ''] : [before, after];
    const detail = { label: line, before: was || null, after: is || null };
    return {
      kind: 'item',
      ...hunk(was, is || line),
      detail: { type: 'updated', ...detail, ...(link && { url: link }) },
    };
  }
  if (isRetitled || (before && after && before !== after))
    return { kind: 'item-corrected', ...hunk(before, after) };
  if (old.link === link && old.id === now.id) return undefined;
  return { kind: 'item-corrected', ...hunk(old.line, line) };
}

/** What is remembered of an entry that left. One that returns saying something else is news. */
const pastHashOf = (entry: Entry): string =>
  shortHash(hasSummary(entry) || isOnlyLink(entry) ? entry.key : `${entry.id}\n${entry.line}`);

/** `pastItems` has the hashes of entries that left the feed, so that one that returns is not new. */
export function compareFeeds(
  before: Reading,
  pastItems: string[],
  after: Reading,
): { differences: Difference[]; pastItems: string[] } {
  const [old, now] = [entriesOf(before), entriesOf(after)];
  const sharedIds = new Set(
    [old, now].flatMap((entries) => {
      const ids = entries.map(({ bareId }) => bareId);
      return surplus(ids, [...new Set(ids)]);
    }),
  );
  pairEntries(old, now, sharedIds);

  const past = new Set(pastItems);
  const fresh = now.filter((entry) => {
    if (entry.partner) return false;
    // Format 2 remembered an id with its line, or an id alone if no other entry had it.
    const { id, line, key, bareId } = entry;
    const keys = [key, `${id}\n${line}`, ...(sharedIds.has(bareId) ? [] : [id])];
    return !keys.some((one) => past.delete(shortHash(one)));
  });
  const gone = old.filter(({ partner }) => !partner);

  const differences: Difference[] = now.flatMap(
    (entry) => (entry.partner && differenceOf(entry.partner, entry)) ?? [],
  );
  const added = fresh.map(({ line, link, at, summary }): Difference => ({
    kind: 'item',
    above: null,
    removed: [],
    added: [line],
    links: [link],
    item: { status: 'added', title: line, link, details: [] },
    line: at,
    lineText: summary,
  }));
  if (gone.length > 0)
    differences.push({
      kind: 'item-gone',
      above: null,
      removed: gone.map(({ line }) => line),
      added: [],
    });
  const left = gone.slice(0, REMEMBERED_ITEMS).map(pastHashOf);
  return {
    differences: [...added, ...differences],
    pastItems: [...new Set([...left, ...past])].slice(0, REMEMBERED_ITEMS),
  };
}
