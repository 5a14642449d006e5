import { isWebAddress } from '../../common/infra/net/web-address.js';
import type { Page } from '../read/page.js';
import { decompress } from './body.js';
import { refreshLocation } from './refresh.js';

/** A page as it came over the wire. */
export interface Packed extends Page {
  /** Missing if it did not: a file, or what a browser made of it. */
  contentEncoding?: string;
  refresh?: string;
}

/** The page sends its reader on to this address. */
export interface Onward {
  onward: string;
}

export function redirectTarget(location: string, from: string): URL | undefined {
  const target = URL.parse(location, from);
  if (!target || !isWebAddress(target)) return undefined;
  target.username = target.password = target.hash = '';
  return target;
}

/** Throws what `transportFailure` can name. */
export function unpack({ contentEncoding, refresh, ...page }: Packed): Page | Onward {
  if (contentEncoding === undefined) return page;
  const body = decompress(page.body, contentEncoding);
  const location = refreshLocation({ refresh, 'content-type': page.contentType }, body);
  const target = location ? redirectTarget(location, page.url) : undefined;
  return target && target.href !== page.url ? { onward: target.href } : { ...page, body };
}
