import { LIMITS } from '../../common/domain/limits.js';
import { isJson } from '../../common/domain/reading/post-body.js';
import { fillDates } from '../../common/domain/time/date-placeholders.js';
import { UTC } from '../../common/domain/time/zone.js';
import { requireGoodDates } from './dates.js';
import { withPlainPunctuation } from './typed.js';
import { UserError } from './user-error.js';

function parses(json: string): boolean {
  try {
    JSON.parse(fillDates(json, UTC, 0));
    return true;
  } catch {
    return false;
  }
}

/** Percent-encodes form data, except for existing escapes and `{today}` placeholders. */
const asFormData = (typed: string): string =>
  typed
    .replace(/&?\s*\n\s*/g, '&')
    .replace(
      /(\{today[^{}]*\})|[^!-~]+|%(?![\da-f]{2})/gi,
      (text, date?: string) => date ?? encodeURIComponent(text.toWellFormed()),
    );

/** Throws a `UserError` for a body that is too long or has a bad date. */
export function checkedBody(body: string): string {
  if (body.length > LIMITS.postChars)
    throw new UserError((words) => words.requestOptions.bodyTooLong);
  requireGoodDates(body);
  return body;
}

/** JSON, or `name=value` pairs, joined by & or one a line. The error never quotes it. */
export function parseBody(typed: string): string {
  checkedBody(typed);
  const body = isJson(typed)
    ? [typed, withPlainPunctuation(typed)].find(parses)
    : /^[^=\s]+=/.test(typed) && asFormData(typed);
  if (!body) throw new UserError((words) => words.requestOptions.badBody);
  return body;
}
