import type { Validators } from '../../common/domain/reading/fingerprint.js';
import { SECOND } from '../../common/domain/time/duration.js';
import { header, type Headers } from './headers.js';

const SENDABLE = /^[ -~]{1,200}$/;

export function validatorsOf(url: string, headers: Headers): Validators | undefined {
  const [tag = '', modified = ''] = [header(headers, 'etag'), header(headers, 'last-modified')];
  if (SENDABLE.test(tag)) return { url, etag: tag };
  // A page can change twice within the second that this names, unless that second is well over.
  const isSettled =
    SENDABLE.test(modified) &&
    Date.parse(header(headers, 'date') ?? '') - Date.parse(modified) >= 2 * SECOND;
  return isSettled ? { url, lastModified: modified } : undefined;
}

export function conditionsFor(
  url: string,
  validators: Validators | undefined,
): Record<string, string> | undefined {
  if (validators?.url !== url) return undefined;
  const { etag, lastModified } = validators;
  return etag
    ? { 'if-none-match': etag }
    : lastModified
      ? { 'if-modified-since': lastModified }
      : undefined;
}
