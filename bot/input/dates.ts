import type { PageRequest } from '../../common/domain/reading/request.js';
import { badDateIn, hasDates } from '../../common/domain/time/date-placeholders.js';
import { UserError } from './user-error.js';

/** Throws a `UserError` if a `{today…}` in the text cannot be filled in. */
export function requireGoodDates(text: string): void {
  const bad = badDateIn(text);
  if (bad) throw new UserError((words) => words.requestOptions.badDate(bad));
}

/** Returns the request with a new address, in which `{today}` stands for a date. */
export function withAddress(request: Partial<PageRequest>, url: string, zone: string): PageRequest {
  requireGoodDates(url);
  const hasDatedUrl = hasDates(url) || undefined;
  const trusted = request.trusted?.host === new URL(url).host ? request.trusted : undefined;
  const needsZone = hasDatedUrl ?? request.steps ?? request.post;
  return {
    ...request,
    url,
    hasDatedUrl,
    trusted,
    zone: needsZone === undefined ? undefined : zone,
  };
}
