/** Joins consecutive diffs into one, and cuts a diff to a size. */

import { hasLines, type Hunk } from '../../common/domain/diff.js';

/** A line this short ("Open", "€39") may stand in many places, so the line above identifies it. */
const SHORT_LINE_CHARS = 24;

const itemKey = ({ item }: Hunk): string => (item ? `${item.link} ${item.title}` : '');
const isNewItem = ({ item, links }: Hunk): boolean =>
  item ? item.status === 'added' : links !== undefined;
const isPresence = ({ item }: Hunk): boolean => item !== undefined && item.status !== 'changed';

/** The net change of these diffs, oldest first: A → B and B → C give A → C. */
export function netDiff(diffs: Hunk[][]): Hunk[] {
  const all = diffs.flat();
  const isEdit = (hunk: Hunk): boolean => !isPresence(hunk) && !hunk.links;
  return [
    ...netItems(all.filter(isPresence)),
    ...all.filter((hunk) => !isPresence(hunk) && hunk.links),
    ...netDetails(all.filter((hunk) => isEdit(hunk) && hunk.detail)),
    ...netLines(diffs.map((diff) => diff.filter((hunk) => isEdit(hunk) && !hunk.detail))),
  ];
}

/** An item that came and went is told as new and as gone, so that its link is not lost. */
function netItems(hunks: Hunk[]): Hunk[] {
  const [added, latest] = [new Map<string, Hunk>(), new Map<string, Hunk>()];
  for (const hunk of hunks) {
    const key = itemKey(hunk);
    if (isNewItem(hunk)) added.set(key, hunk);
    if (hunk.item?.status === 'removed' || !added.has(key)) latest.set(key, hunk);
    else latest.delete(key);
  }
  return [...added.values(), ...latest.values()];
}

/** Joins the steps of each state, link, picture, heading or entry of a feed. */
function netDetails(hunks: Hunk[]): Hunk[] {
  const net = new Set<Hunk>();
  const byValue = new Map<string, Hunk>();
  for (const hunk of hunks) {
    const { detail, above } = hunk;
    if (!detail) continue;
    const keyAt = (value: string | null): string =>
      JSON.stringify([
        itemKey(hunk),
        detail.type,
        detail.label,
        detail.type === 'moved' || above,
        value,
      ]);
    const earlier = byValue.get(keyAt(detail.before));
    byValue.delete(keyAt(detail.before));
    const joined = earlier?.detail
      ? { ...hunk, removed: earlier.removed, detail: { ...detail, before: earlier.detail.before } }
      : hunk;
    if (earlier) net.delete(earlier);
    if (earlier?.detail?.before === detail.after) continue;
    net.add(joined);
    byValue.set(keyAt(detail.after), joined);
  }
  return [...net];
}

type Side = 'removed' | 'added';

interface Line {
  text: string;
  side: Side;
  /** The hunk that shows it. */
  home: Hunk;
}

/** A line cancels its opposite in an earlier diff. The rest of its hunk then joins that one's hunk. */
function netLines(diffs: Hunk[][]): Hunk[] {
  const live = new Set<Line>();
  const earlier = new Map<string, Line[]>();
  const keyOf = (hunk: Hunk, side: Side, text: string): string =>
    [side, itemKey(hunk), text.length > SHORT_LINE_CHARS ? '' : hunk.above, text].join('\n');

  for (const diff of diffs) {
    const fresh: [string, Line][] = [];
    for (const hunk of diff) {
      let home: Hunk | undefined;
      const rest: Omit<Line, 'home'>[] = [];
      for (const side of ['removed', 'added'] as const) {
        for (const text of hunk[side]) {
          const opposite = earlier
            .get(keyOf(hunk, side === 'added' ? 'removed' : 'added', text))
            ?.pop();
          if (opposite) live.delete(opposite);
          else rest.push({ text, side });
          home ??= opposite?.home;
        }
      }
      for (const { text, side } of rest)
        fresh.push([keyOf(hunk, side, text), { text, side, home: home ?? hunk }]);
    }
    for (const [key, line] of fresh) {
      earlier.getOrInsert(key, []).push(line);
      live.add(line);
    }
  }

  const net = new Map<Hunk, Hunk>();
  for (const { text, side, home } of live)
    net.getOrInsertComputed(home, () => ({ ...home, removed: [], added: [] }))[side].push(text);
  return [...net.values()];
}

const sizeOf = (value: unknown): number => JSON.stringify(value).length;

/**
 * Keeps the newest hunks that fit into `maxSize` characters of JSON. New items come first, but they
 * leave a quarter of the room to other news that needs it.
 */
export function withinSize(diff: Hunk[], maxSize: number): { diff: Hunk[]; isCut: boolean } {
  if (sizeOf(diff) <= maxSize) return { diff, isCut: false };
  const newestFirst = diff.toReversed();
  const others = newestFirst.filter((hunk) => !isNewItem(hunk));
  const kept = new Map<Hunk, Hunk>();
  let used = 0;
  function keep(hunks: Hunk[], limit: number): void {
    for (const hunk of hunks) {
      const part = sizeOf(hunk) < limit - used ? hunk : firstLines(hunk, limit - used);
      if (!part) continue;
      kept.set(hunk, part);
      used += sizeOf(part) + 1;
    }
  }
  keep(newestFirst.filter(isNewItem), maxSize - Math.min(sizeOf(others), maxSize / 4));
  keep(others, maxSize);
  return { diff: diff.flatMap((hunk) => kept.get(hunk) ?? []), isCut: true };
}

/** As much of a hunk as fits. What the page says now matters more than what it said. */
function firstLines(hunk: Hunk, room: number): Hunk | undefined {
  let left = room - sizeOf({ ...hunk, removed: [], added: [], links: [] }) - 1;
  const fits = (value: unknown): boolean => (left -= sizeOf(value) + 1) > 0;
  const added = hunk.added.filter((line, at) => fits(hunk.links ? [line, hunk.links[at]] : line));
  const removed = hunk.removed.filter(fits);
  const part = { ...hunk, removed, added, links: hunk.links?.slice(0, added.length) };
  return hasLines(part) ? part : undefined;
}
