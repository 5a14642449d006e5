/** Says in words that a control, a link, a picture or a line's heading has changed. */

import type { Detail, Hunk } from '../../common/domain/diff.js';
import { LIMITS } from '../../common/domain/limits.js';
import { isFileAddress } from '../../common/domain/reading/address-tokens.js';
import { isBlocked, isHiddenState } from '../../common/domain/reading/blocks.js';
import type { ItemSummary } from '../../common/domain/reading/list.js';
import { clip } from '../../common/domain/text.js';
import type { Words } from '../wording/index.js';
import { bold, link, type Rich } from './rich.js';

const CONTEXT_CHARS = 80;
/** A sentence names at most this many things. The rest go into further sentences. */
const MAX_LABELS = 12;

export interface Sentence {
  /** The heading or the line that says what it is about. */
  context: string | null;
  text: Rich;
}

export const isLinkable = (href: string | null | undefined): href is string =>
  typeof href === 'string' && /^https?:\/\/\S+$/.test(href) && href.length <= LIMITS.addressChars;

/** The same change to several things makes one sentence: "14 and 15 can now be chosen". */
export function sentencesFor(words: Words, diff: Hunk[]): Sentence[] {
  const groups: { above: string | null; detail: Detail; labels: string[] }[] = [];
  const open = new Map<string, (typeof groups)[number]>();
  for (const { above, detail } of diff) {
    if (!detail || detail.type === 'updated') continue;
    const key = JSON.stringify([above, detail.type, detail.before, detail.after]);
    const group = open.get(key);
    if (group && group.labels.length < MAX_LABELS) {
      group.labels.push(detail.label);
    } else {
      const fresh = { above, detail, labels: [detail.label] };
      groups.push(fresh);
      open.set(key, fresh);
    }
  }
  return groups.map(({ above, detail, labels }) => {
    const names = [...new Set(labels)].map(
      (label) => clip(label, CONTEXT_CHARS) || words.details.unnamed,
    );
    const url = names.length === 1 || detail.type !== 'state' ? detail.url : undefined;
    const what = isLinkable(url)
      ? link(words.details.list(names), url)
      : bold(words.details.list(names));
    return {
      context: above && above !== detail.label ? clip(above, CONTEXT_CHARS) : null,
      text: sentence(words, detail, what),
    };
  });
}

function sentence({ details }: Words, { type, label, before, after }: Detail, what: Rich): Rich {
  if (type === 'visual') return details.visual(Number(after));
  if (type === 'moved')
    return details.moved(
      what,
      clip(before ?? details.noHeading, CONTEXT_CHARS),
      clip(after ?? details.noHeading, CONTEXT_CHARS),
    );
  if (type === 'picture')
    return after === null ? details.noPicture(what) : details.newPicture(what);
  if (type === 'link') {
    if (after === null) return details.noLink(what);
    if (before === null) return details.becameLink(what);
    return isFileAddress(after) ? details.newFile(what) : details.newAddress(what);
  }
  if (isHiddenState(before) !== isHiddenState(after))
    return isHiddenState(after) ? details.hidden(what) : details.shown(what);

  // A day, a time or a size is chosen, and a button with words on it is pressed.
  const isChoice = /^([\d\s:.–-]+([ap]m)?|X{0,3}[SML])$/i.test(label);
  const isButton = !isChoice && [before, after].some((states) => states?.includes('disabled'));
  // "Booked" may also turn into "red" or "few", which is not known to mean free.
  const isFree =
    after === null ? isBlocked(before) : /^(available|enabled|open)(, green)?$/.test(after);
  const isTaken = isBlocked(after) && !isBlocked(before);
  if (isChoice && (isFree || isTaken))
    return isFree ? details.canChoose(what) : details.cannotChoose(what);
  if (isButton && (isFree || isTaken))
    return isFree ? details.canPress(what) : details.cannotPress(what);
  return details.state(what, before, after);
}

export const itemTitle = ({ title, link: href }: Pick<ItemSummary, 'title' | 'link'>): Rich =>
  isLinkable(href) ? link(title, href) : bold(title);
