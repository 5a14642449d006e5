import { createHash } from 'node:crypto';
import type { Hunk } from '../../common/domain/diff.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { linesOf, surplus } from '../../common/domain/text.js';

const REMEMBERED_ITEMS = 1000;

const hash = (key: string): string =>
  createHash('sha256').update(key).digest('base64').slice(0, 12);

interface Entry {
  line: string;
  link: string | null;
  /** Its id alone, and its id with its line. The second is for feeds that give many items one id. */
  keys: [string, string];
  content: string;
}

function entriesOf({ items = [], text }: Reading): Entry[] {
  const lines = linesOf(text);
  return items.map(({ id, link }, at) => {
    const line = lines[at] ?? '';
    return {
      line,
      link,
      keys: [hash(id), hash(`${id}\n${line}`)],
      content: `${line}\n${link ?? ''}`,
    };
  });
}

/** In a feed, only an item that was never there before is news. */
export function compareFeeds(
  before: Reading,
  pastItems: string[],
  after: Reading,
): { diff: Hunk[]; pastItems: string[] } {
  const [old, now] = [entriesOf(before), entriesOf(after)];
  const shared = new Set(
    [old, now].flatMap((entries) => {
      const ids = entries.map(({ keys }) => keys[0]);
      return surplus(ids, [...new Set(ids)]);
    }),
  );
  const keyOf = ({ keys }: Entry): string => keys[shared.has(keys[0]) ? 1 : 0];

  const present = new Set(now.map(keyOf));
  const gone = old.filter((entry) => !present.has(keyOf(entry)));
  // Some feeds give the same item another id each time.
  const renamed = new Set(gone.map(({ content }) => content));
  const seen = new Set([...old.map(keyOf), ...pastItems]);
  const fresh = now.filter((entry) => {
    const isNew =
      !seen.has(keyOf(entry)) && !seen.has(entry.keys[1]) && !renamed.has(entry.content);
    seen.add(keyOf(entry));
    return isNew;
  });

  const hunk = {
    above: null,
    removed: [],
    added: fresh.map(({ line }) => line),
    links: fresh.map(({ link }) => link),
  };
  return {
    diff: fresh.length > 0 ? [hunk] : [],
    pastItems: [...new Set([...gone.map(keyOf), ...pastItems])].slice(0, REMEMBERED_ITEMS),
  };
}
