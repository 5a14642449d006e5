/** Reads tags, and the words that name several watches: `w3 w5`, `w3-w9`, `#shops` and `all`. */

import { LIMITS } from '../../common/domain/limits.js';
import type { Chat } from '../../common/models/chat.js';
import type { Watch } from '../../common/models/watch.js';

/**
 * Turns "Job Boards" into `job_boards`, which is a valid hashtag. Empty if no letter or digit is
 * left.
 */
export const tagFrom = (text: string): string =>
  Array.from(
    text
      .normalize()
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu)
      ?.join('_') ?? '',
  )
    .slice(0, LIMITS.tagChars)
    .join('');

export const tagsFrom = (names: string[]): string[] =>
  [...new Set(names.map(tagFrom))].filter(Boolean);

/** `@…` is the id of a search's results, which only a button sends. */
const TARGET =
  /^(?:\/?w(?<from>\d{1,9})(?:(?:[-–—] ?| [-–—](?: |(?=w)))w?(?<to>\d{1,9}))?|#(?<tag>[^\s,]+)|(?<all>all|вс[её]|tod[oa]s?(?! l[oa]s ))|@(?<found>[\w-]{10}))(?:[\s,]+|$)/iu;

export interface Target {
  typed: string;
  /** It is a plain `w3`. */
  isOne: boolean;
  includes: (watch: Watch, chat: Chat) => boolean;
}

/** Splits the targets off the start of a command's argument. */
export function splitTargets(argument: string): [targets: Target[], rest: string] {
  const targets: Target[] = [];
  let rest = argument;
  for (let match = TARGET.exec(rest); match; match = TARGET.exec(rest)) {
    const { from, to = from, tag, all, found } = match.groups ?? {};
    // In `/tag w1 todo`, the word is the tag.
    if (all !== undefined && targets.length > 0) break;
    const [low = NaN, high = NaN] = [Number(from), Number(to)].sort((a, b) => a - b);
    targets.push({
      typed: match[0].replace(/[\s,]+$/, ''),
      isOne: low === high,
      includes: ({ number, tags }, { selections }) =>
        all !== undefined ||
        (number >= low && number <= high) ||
        (tag !== undefined && tags.includes(tagFrom(tag))) ||
        selections.some(({ id, numbers }) => id === found && numbers.includes(number)),
    });
    rest = rest.slice(match[0].length);
    if ((all ?? found) !== undefined) break;
  }
  return [targets, rest];
}
