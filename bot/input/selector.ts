import { selectorProblem } from '../../common/check/selector.js';
import { Refused } from '../updates/context.js';
import { words } from '../wording/index.js';

/** Undoes what phones and desktop clients do to quotes and to a double hyphen. */
const asTyped = (text: string): string =>
  text
    .replace(/[“”„«»]/g, '"')
    .replace(/[‘’]/g, "'")
    .replace(/[—–]/g, '--')
    .replace(/\s+/g, ' ');

/** Null stands for the whole page. Throws `Refused` with what is wrong. */
export function parseSelector(typed: string): string | null {
  if (/^(off|none|-)?$/i.test(typed)) return null;
  const selector = asTyped(typed);
  const problem = selectorProblem(selector);
  if (problem === 'too-long') throw new Refused(words.refusals.selectorTooLong);
  if (problem) throw new Refused(words.refusals.badSelector(typed));
  return selector;
}
