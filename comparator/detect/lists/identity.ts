/** Pairs each item of a list with itself in the other reading. */

import type { Hunk } from '../../../common/domain/diff.js';
import { isFileAddress, withEscapedCarets } from '../../../common/domain/reading/address-tokens.js';
import type { Feature } from '../../../common/domain/reading/blocks.js';
import type { ListItem } from '../../../common/domain/reading/list.js';
import type { Reading } from '../../../common/domain/reading/reading.js';
import { linesOf } from '../../../common/domain/text.js';
import type { KeyedBlock } from '../diff-blocks.js';
import { keysOf } from '../noise/line-keys.js';
import { pairBy } from '../pair-items.js';
import { repeatedKeys } from '../pair-lines.js';
import { meansTheSame } from '../typos.js';

export interface ListEntry extends ListItem {
  blocks: KeyedBlock[];
  /** Its lines' keys, as one text. */
  content: string;
  partner?: ListEntry;
}

export function entriesOf({ list }: Reading, blocks: KeyedBlock[]): ListEntry[] {
  return (list?.items ?? []).map((item) => {
    const [start, end] = item.lines;
    const range = blocks.slice(start, end);
    const own =
      item.ownText === undefined
        ? range.map((block) => ({
            ...block,
            heading: block.heading >= start ? block.heading - start : -1,
          }))
        : blocksOfText(
            item.ownText,
            start,
            range.flatMap(({ features }) => features),
          );
    const id = item.link ? withEscapedCarets(item.id) : item.id;
    return { ...item, id, blocks: own, content: own.map(({ key }) => key).join('\n') };
  });
}

/** The features of a line that many items share are found by their labels, which takes too long for a great many. */
const MAX_SHARED_FEATURES = 300;

function blocksOfText(ownText: string, line: number, features: Feature[]): KeyedBlock[] {
  const lines = linesOf(ownText);
  const keys = keysOf(lines);
  const shared = features.slice(0, MAX_SHARED_FEATURES);
  return lines.map((text, at) => ({
    text,
    key: keys[at] ?? '',
    line,
    heading: -1,
    features: shared.filter(({ label }) => label !== '' && text.startsWith(label)),
  }));
}

/** The long numbers in a link, which stay when its slug is mended. */
const numbersIn = ({ link }: ListEntry): string =>
  link
    ?.replace(/^\w+:\/\/[^/]*/, '')
    .match(/\d{4,}/g)
    ?.join() ?? '';

/** A number of seven digits or more that is no date is the site's own id, whatever the title has become. */
const hasOwnId = (item: ListEntry): boolean =>
  /(^|,)(?!(19|20)\d\d[01]\d)\d{7,}/.test(numbersIn(item));

const pathOf = ({ link }: ListEntry): string | undefined => link?.replace(/[?#].*/, '');

/** Two sites, or two kinds of page on one, may use the same number. */
const hasSameFolder = (was: ListEntry, is: ListEntry): boolean =>
  was.link?.split(/\d{7}/)[0] === is.link?.split(/\d{7}/)[0];

export const digitsIn = ({ id }: ListEntry): string => id.match(/\d+/g)?.join() ?? '';

/** From the surest sign of identity to the weakest. */
export function pairEntries(old: ListEntry[], now: ListEntry[]): void {
  const uniqueBy = (
    keyOf: (one: ListEntry) => string,
  ): ((one: ListEntry) => string | undefined) => {
    const repeated = repeatedKeys(
      [old, now].map((side) => ({ keys: side.map(keyOf), partner: [] })),
    );
    return (one) => (repeated.has(keyOf(one)) ? undefined : keyOf(one));
  };
  const isSameTitle = (was: ListEntry, is: ListEntry): boolean => meansTheSame(was.title, is.title);
  pairBy(old, now, ({ id, section, content }) => `${id}\n${section}\n${content}`);
  if (old.every(({ partner }) => partner) || now.every(({ partner }) => partner)) return;
  pairBy(old, now, ({ id, content }) => `${id}\n${content}`);
  pairBy(old, now, ({ id, title, section, date }) => `${id}\n${title}\n${section}\n${date ?? ''}`);
  pairBy(old, now, ({ id, title }) => `${id}\n${title}`);
  pairBy(
    old,
    now,
    uniqueBy(({ id }) => id),
  );
  // The link has gained a parameter that we do not know, or its slug was mended.
  pairBy(old, now, (one) => (one.link ? `${pathOf(one)}\n${one.content}` : undefined));
  pairBy(
    old,
    now,
    uniqueBy(numbersIn),
    (was, is) => isSameTitle(was, is) || (hasOwnId(is) && hasSameFolder(was, is)),
  );
  pairBy(
    old,
    now,
    uniqueBy(({ title }) => title),
    (was, is) =>
      digitsIn(was) === digitsIn(is) ||
      (isFileAddress(is.link ?? '') && was.content === is.content),
  );
  // A row with no link has nothing but its words, so a typo is recognised by the rest of the row.
  pairBy(
    old,
    now,
    ({ link, section, blocks, title }) =>
      link
        ? undefined
        : `${section}\n${blocks
            .map(({ text }) => text)
            .join()
            .replace(title, '')}`,
    isSameTitle,
  );
}

export const itemOf = (
  { title, link, details, price, currency, date }: ListEntry,
  status: NonNullable<Hunk['item']>['status'],
): Hunk['item'] => ({ status, title, link, details, price, currency, date });

export const textsOf = ({ blocks }: ListEntry): string[] => blocks.map(({ text }) => text);
