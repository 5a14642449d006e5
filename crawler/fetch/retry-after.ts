import { SECOND } from '../../common/domain/time/duration.js';

/** Reads `Retry-After`. A date is measured against the site's own clock where it gives one. */
export function retryAfterMs(
  header: string | undefined,
  siteDate: string | undefined,
  now: number,
): number | undefined {
  if (header === undefined) return undefined;
  if (/^\d{1,10}(\.\d+)?$/.test(header.trim())) return Math.ceil(Number(header) * SECOND);
  const waitMs = /[a-z]{3}/i.test(header)
    ? Date.parse(header) - (Date.parse(siteDate ?? '') || now)
    : NaN;
  return Number.isNaN(waitMs) ? undefined : Math.max(waitMs, 0);
}
