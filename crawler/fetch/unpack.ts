import { Parser } from 'htmlparser2';
import { isWebAddress } from '../../common/infra/net/web-address.js';
import type { Page } from '../read/page.js';
import { decompress } from './body.js';
import { header, type Headers } from './headers.js';

/** A page before decompression. */
export interface RawPage extends Page {
  /** Undefined for a local file or a page rendered by the browser. */
  contentEncoding?: string;
  refresh?: string;
}

/** An HTTP redirect, a `Refresh` header or a meta refresh. */
export interface Redirect {
  redirectTo: string;
}

export function redirectTarget(location: string, from: string): URL | undefined {
  const target = URL.parse(location, from);
  if (!target || !isWebAddress(target)) return undefined;
  target.username = target.password = target.hash = '';
  return target;
}

/**
 * Decompresses a page, or returns the redirect that its refresh asks for. Pass anything it throws
 * to `transportFailure`.
 */
export function unpack({ contentEncoding, refresh, ...page }: RawPage): Page | Redirect {
  if (contentEncoding === undefined) return page;
  const body = decompress(page.body, contentEncoding);
  const location = refreshLocation({ refresh, 'content-type': page.contentType }, body);
  const target = location ? redirectTarget(location, page.url) : undefined;
  return target && target.href !== page.url ? { redirectTo: target.href } : { ...page, body };
}

const HEAD_BYTES = 32 * 1024;
/** A longer delay means a session timeout or a periodic reload, not a redirect. */
const MAX_DELAY_SECONDS = 10;

/** Ignores a refresh inside `noscript`, which leads to an "enable JavaScript" page. */
function metaRefresh(html: string): string | undefined {
  let content: string | undefined;
  let inert = 0;
  const isInert = (name: string): number => Number(name === 'noscript' || name === 'template');
  new Parser({
    onopentag(name, attributes) {
      inert += isInert(name);
      const isRefresh = name === 'meta' && attributes['http-equiv']?.toLowerCase() === 'refresh';
      if (isRefresh && inert === 0) content ??= attributes.content;
    },
    onclosetag: (name) => void (inert -= isInert(name)),
  }).end(html);
  return content;
}

/** The unresolved target of a `Refresh` header or a meta refresh. */
export function refreshLocation(headers: Headers, body: Buffer): string | undefined {
  const isPage = /html|^$/i.test(header(headers, 'content-type') ?? '');
  const mayHaveOne =
    isPage && /http-equiv=["']?refresh/i.test(body.toString('latin1', 0, HEAD_BYTES));
  const content =
    header(headers, 'refresh') ??
    (mayHaveOne ? metaRefresh(body.toString('utf8', 0, HEAD_BYTES)) : undefined);
  const [, delay, location] =
    /^\s*(\d+)[\d.]*[\s;,]+(?:url\s*=\s*)?(.+)/i.exec(content?.slice(0, 4000) ?? '') ?? [];
  if (Number(delay) > MAX_DELAY_SECONDS) return undefined;
  return location?.trim().replace(/^["']|["']$/g, '');
}
