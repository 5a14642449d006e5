import { createHash } from 'node:crypto';
import type { Item, Reading } from '../common/check/reading.js';
import type { Hunk } from '../common/models/change.js';
import { linesOf } from './diff.js';

const REMEMBERED_KEYS = 2000;

/** Some feeds change an item's id, and some give every item one link, so either key knows it. */
const keysOf = ({ id, title, link }: Item): string[] =>
  [id, `${title}\n${link ?? ''}`].map((key) =>
    createHash('sha256').update(key).digest('base64').slice(0, 12),
  );

/** In a feed, only an item that was never there before is news. */
export function compareFeeds(
  before: Item[],
  pastItems: string[],
  { items = [], text }: Reading,
): { diff: Hunk[]; pastItems: string[] } {
  const known = new Set([...before.flatMap(keysOf), ...pastItems]);
  const lines = linesOf(text);
  const present = new Set<string>();
  const hunk: Required<Hunk> = { above: null, removed: [], added: [], links: [] };

  items.forEach((item, index) => {
    const keys = keysOf(item);
    if (!keys.some((key) => known.has(key) || present.has(key))) {
      hunk.added.push(lines[index] ?? item.title);
      hunk.links.push(item.link);
    }
    for (const key of keys) present.add(key);
  });
  return {
    diff: hunk.added.length > 0 ? [hunk] : [],
    pastItems: [...known].filter((key) => !present.has(key)).slice(0, REMEMBERED_KEYS),
  };
}
