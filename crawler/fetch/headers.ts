import type { Credentials } from '../../common/domain/reading/request.js';
import { ACCEPTED_CODINGS } from './body.js';

export const USER_AGENT =
  'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) ' +
  'Chrome/140.0.0.0 Safari/537.36 Pagebell/0.1';

export const DEFAULT_HEADERS = {
  'user-agent': USER_AGENT,
  accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
  'accept-language': 'en-US,en;q=0.9,*;q=0.5',
  'accept-encoding': ACCEPTED_CODINGS,
  'upgrade-insecure-requests': '1',
};

export type Headers = Record<string, string | string[] | undefined>;

export function header(headers: Headers, name: string): string | undefined {
  const value = headers[name];
  return Array.isArray(value) ? value.at(-1) : value;
}

/** Merges the user's cookies with the site's. Where both have a name, the site's value wins. */
export function mergeCookies(users: string, sites: string | undefined): string {
  const nameOf = (pair: string): string => pair.split('=', 1).join();
  const fresh = sites?.split(/;\s*/).filter(Boolean) ?? [];
  const kept = users.split(/;\s*/).filter((pair) => !fresh.map(nameOf).includes(nameOf(pair)));
  return [...kept, ...fresh].filter(Boolean).join('; ');
}

/**
 * Adds the user's headers if `url` is on the origin they were given for. Names in `base` must be
 * lower case.
 */
export function withCredentials(
  base: Record<string, string>,
  url: URL,
  credentials: Credentials | undefined,
): Record<string, string> {
  if (url.origin !== credentials?.origin) return base;
  const own = credentials.headers.map(([name, value]): [string, string] => {
    const key = name.toLowerCase();
    return [key, key === 'cookie' ? mergeCookies(value, base.cookie) : value];
  });
  return { ...base, ...Object.fromEntries(own) };
}

export const codingsOf = (headers: Headers): string => String(headers['content-encoding'] ?? '');
