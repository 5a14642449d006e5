import { selectorProblem } from '../../common/domain/reading/selector-problem.js';
import { isOff } from './typed.js';
import { UserError } from './user-error.js';

/**
 * Matches a string in straight quotes (left unchanged), a string in curly quotes, or a long dash.
 */
const ALTERED = /("[^"]*"|'[^']*')|[“”„«]([^“”»"]*)[“”»"]|[‘’](.*?)[‘’'](?!\p{L})|[—–]/gu;

/** Undoes what phones and desktop clients do to quotes and to a double hyphen. */
export const undoSmartPunctuation = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .replace(ALTERED, (_, plain?: string, double?: string, single?: string) => {
      const inner = (double ?? single)?.replace(/(?<=[a-z])—(?=[a-z])/gi, '--');
      if (inner === undefined) return plain ?? '--';
      return double === undefined ? `'${inner}'` : `"${inner}"`;
    });

/** Returns null for "off". Throws a `UserError` if the selector is invalid. */
export function parseSelector(typed: string): string | null {
  if (isOff(typed)) return null;
  const selector = undoSmartPunctuation(typed);
  const problem = selectorProblem(selector);
  if (problem === 'too-long') throw new UserError((words) => words.errors.selectorTooLong);
  if (problem) throw new UserError((words) => words.errors.badSelector(typed));
  return selector;
}

const SELECTOR_SIGNS = /^[.#[/($]|^[\w-]+([.#[:]|$)|\s[.#[][a-z_-]|(\s[>+~] ?|[a-z]>)[a-z]/i;
const FIRST_TAG =
  /^(html|body|main|div|span|section|article|aside|header|footer|nav|form|table|tbody|tr|td|ul|ol|li|dl|p|h[1-6])[\s,]/i;

/** Almost any words are a valid selector. These are more likely one than a sentence. */
export const looksLikeSelector = (text: string): boolean =>
  SELECTOR_SIGNS.test(text) || FIRST_TAG.test(text);
