/** Which of an item's links is its own. */

import { LIMITS } from '../../../common/domain/limits.js';
import { withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import { isBlock } from '../html/elements.js';
import { commonest, countBy, isHeading, textOf, type Box } from './boxes.js';
import type { Names } from './names.js';
import { canBeTitle, isReadMore, lengthOf } from './wording.js';

export interface Link {
  box: Box;
  /** Its address as written, without tokens, so that no decision depends on them. */
  target: string;
  /** Empty if its text cannot be a title. */
  title: string;
  /** How much it looks like the link on an item's title. */
  score: number;
  /** Alike for the links that have the same place in their items. */
  kind: string;
  isHeadline: boolean;
  isInSentence: boolean;
  /** It leads to a person, a category or an action. */
  isSecondary: boolean;
}

const SECONDARY_PATH =
  /\/(authors?|users?|u|members|profiles?|tags?|tagged|categor(y|ies)|cart|wishlist|compare|login|signin|share|vote|hide|flagged|report)([/?.]|$)|add[-_]to[-_]|memberlist|[?&](author=|user=\w+$|action=edit)/i;
/** A link with more text than this beside it, in the same element, is part of a sentence. */
const SENTENCE_CHARS = 50;

export function linkIn(box: Box, names: Names): Link | undefined {
  const { element, parent } = box;
  const href = element.attribs.href?.trim() ?? '';
  const target = withoutTokens(href);
  if (/^(#(?![!/].)|$|(?!https?:)[a-z][\w+.-]*:)|email-protection/i.test(target)) return undefined;
  if (target.length > LIMITS.addressChars) return undefined;

  const text = box.chars > 0 ? textOf(box) : '';
  const title = canBeTitle(text) ? text : '';
  const around = [element];
  for (const one of [parent, parent?.parent])
    if (one && one.chars <= 1.5 * box.chars + 20) around.push(one.element);
  const isHeadline = title !== '' && (box.heading !== undefined || around.some(isHeading));
  const isNamed = title !== '' && around.some((one) => names.says(one, 'title'));
  const isSecondary =
    SECONDARY_PATH.test(target) || around.slice(0, 2).some((one) => names.says(one, 'secondary'));
  const isInSentence =
    !isReadMore(text) &&
    !followsBreak(box) &&
    [parent, parent && !isBlock(parent.element) ? parent.parent : undefined].some(
      (one) => one && one.ownChars > SENTENCE_CHARS && one.from < box.from,
    );
  const score =
    1 +
    (title ? 1 + Math.min(lengthOf(title), 60) / 20 : 0) +
    (isHeadline ? 3 : isNamed ? 2 : 0) +
    (isReadMore(text) ? 2.5 : 0) +
    Number(box.hasPicture) -
    (isSecondary ? 2.5 : 0) -
    (isInSentence ? 3 : (parent?.ownChars ?? 0) > 3 * SENTENCE_CHARS ? 1.5 : 0);
  const kind = `${parent ? names.kindOf(parent.element) : ''}>${names.kindOf(element)}`;
  return {
    box,
    target,
    title,
    score,
    kind,
    isHeadline: isHeadline || isNamed,
    isInSentence,
    isSecondary,
  };
}

function followsBreak({ element }: Box): boolean {
  const { prev } = element;
  const before = prev && 'data' in prev && prev.data.trim().length < 25 ? prev.prev : prev;
  return before !== null && 'name' in before && before.name === 'br';
}

const targetOf = ({ target }: Link): string => target;
const withFragment = ({ target, box }: Link): string =>
  target + fragmentOf(box.element.attribs.href ?? '');

/** `sharing` counts the items that have each address. One that more than `limit` have is never chosen. */
function choose(
  links: Link[],
  sharing: Map<string, number>,
  limit: number,
  usualKind?: string,
): Link | undefined {
  const copies = countBy(links, targetOf);
  let [best, most]: [Link | undefined, number] = [undefined, -Infinity];
  for (const link of links) {
    const items = sharing.get(withFragment(link)) ?? 1;
    const score: number =
      link.score +
      ((copies.get(link.target) ?? 0) > 1 ? 1 : 0) +
      (link.kind === usualKind ? 2 : 0) -
      Math.min(items - 1, 2) -
      // Of two alike, the first is the title and the second a note on it.
      (best?.kind === link.kind && best.title ? 1.5 : 0) +
      // In "owner / project", the longer address is the item's.
      (best && link.isHeadline && link.target.startsWith(`${best.target}/`) ? 4 : 0);
    if (score > most && items <= limit) [best, most] = [link, score];
  }
  return best;
}

/**
 * Chooses one link from each item's. An address that several items have is a category's or an
 * author's, and one that an item has twice (on its picture and its title) is its own.
 */
export function ownLinks(items: Link[][]): (Link | undefined)[] {
  const sharing = countBy(
    items.flatMap((links) => [...new Set(links.map(withFragment))]),
    String,
  );
  const limit = Math.max(items.length / 2, 2);
  const usualKind = commonest(countBy(items, (links) => choose(links, sharing, limit)?.kind));
  return items.map((links) => choose(links, sharing, limit, usualKind));
}

/** The place in a page that an address names. One with `=` is tracking. */
export const fragmentOf = (address: string): string =>
  address.includes('#') ? (/#[^=#!/][^=#]*$/.exec(address)?.[0] ?? '') : '';
