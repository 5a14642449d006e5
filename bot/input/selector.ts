import { selectorProblem } from '../../common/domain/reading/selector-problem.js';
import { isOff } from './typed.js';
import { UserError } from './user-error.js';

/** A string in plain quotes (typed on purpose as it is), one in curly quotes, or a long dash. */
const ALTERED = /("[^"]*"|'[^']*')|[“”„«]([^“”»"]*)[“”»"]|[‘’](.*?)[‘’'](?!\p{L})|[—–]/gu;

/** Undoes what phones and desktop clients do to quotes and to a double hyphen. */
export const asTyped = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .replace(ALTERED, (_, plain?: string, double?: string, single?: string) => {
      const inner = (double ?? single)?.replace(/(?<=[a-z])—(?=[a-z])/gi, '--');
      if (inner === undefined) return plain ?? '--';
      return double === undefined ? `'${inner}'` : `"${inner}"`;
    });

/** Null stands for none. Throws `Refused` with what is wrong. */
export function parseSelector(typed: string): string | null {
  if (isOff(typed)) return null;
  const selector = asTyped(typed);
  const problem = selectorProblem(selector);
  if (problem === 'too-long') throw new UserError((words) => words.refusals.selectorTooLong);
  if (problem) throw new UserError((words) => words.refusals.badSelector(typed));
  return selector;
}
