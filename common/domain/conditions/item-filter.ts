/** Says whether an item fits a `/when new` rule. */

import { amountsIn } from '../numbers/amount.js';
import { distinctItems } from '../reading/list.js';
import type { Reading } from '../reading/reading.js';
import { linesOf } from '../text.js';
import type { Condition } from './condition.js';

export type NewItemsCondition = Extract<Condition, { type: 'new' }>;

interface Candidate {
  /** Its title and the other lines of its card. */
  text: string;
  /** A feed entry's own text. It is searched for the `with` words, but not for the `without` words. */
  summary?: string;
  price?: number;
}

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/gu;

/** Words with a space on each side. `C++` and `C#` are words, and so is each character of an unspaced script. */
const spaced = (text: string): string =>
  ` ${
    text
      .normalize('NFKD')
      .toLowerCase()
      .replace(/[\u0300-\u0305\u0307-\u036f]/g, '')
      .replace(UNSPACED, ' $& ')
      .match(/[\p{L}\p{M}\p{N}]+(?:\+\+|#)?/gu)
      ?.join(' ') ?? ''
  } `;

export const hasWords = (phrase: string): boolean => spaced(phrase).trim() !== '';

/** A phrase that ends in `*` takes any ending. */
const soughtFor = (phrase: string): string =>
  phrase.endsWith('*') ? spaced(phrase).trimEnd() : spaced(phrase);

const hasAny = (text: string, groups: string[][]): boolean =>
  groups.some((phrases) => phrases.every((phrase) => text.includes(soughtFor(phrase))));

/** An item that shows no price passes a limit, since it may be the one that is wanted. */
export function itemFits(
  condition: NewItemsCondition,
  { text, summary = '', price }: Candidate,
): boolean {
  const amount =
    condition.below === undefined
      ? undefined
      : (price ?? amountsIn(text).find(({ isMoney }) => isMoney)?.value);
  return (
    (condition.with.length === 0 || hasAny(spaced(`${text}\n${summary}`), condition.with)) &&
    !hasAny(spaced(text), condition.without) &&
    (amount === undefined || amount < (condition.below ?? Infinity))
  );
}

/** The items of a list or a feed as they are now, each once. */
export function candidatesIn({ text, items, list }: Reading): Candidate[] {
  const lines = linesOf(text);
  if (items) return items.map(({ summary }, at) => ({ text: lines[at] ?? '', summary }));
  return distinctItems(list).map((item) => ({
    text: item.ownText ?? lines.slice(...item.lines).join('\n'),
    price: item.price,
  }));
}
