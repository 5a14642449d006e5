import type { CookieJar } from 'tough-cookie';
import { LIMITS } from '../../common/domain/limits.js';
import { failed, type Failed } from '../../common/domain/reading/failure.js';
import type { Validators } from '../../common/domain/reading/fingerprint.js';
import { contentTypeOf } from '../../common/domain/reading/post-body.js';
import type { Credentials } from '../../common/domain/reading/request.js';
import { SECOND } from '../../common/domain/time/duration.js';
import { transportFailure } from '../../common/infra/net/transport-failure.js';
import { botCheckByHeaders, botCheckIn } from '../interstitial/bot-check.js';
import type { Fetched } from '../read/page.js';
import type { Share } from './body-budget.js';
import { ERROR_PAGE_BYTES, errorPageOf } from './body.js';
import type { Send } from './client.js';
import { isSuccess, type Response } from './exchange.js';
import { codingsOf, DEFAULT_HEADERS, header, withCredentials, type Headers } from './headers.js';
import { describeLargeFile } from './large-file.js';
import { redirectTarget, unpack, type RawPage, type Redirect } from './unpack.js';

export interface FetchOptions {
  send: Send;
  credentials?: Credentials;
  /** If given, the first request is a POST with this body. */
  post?: string;
  /** If given, the request is conditional and the site may answer 304. */
  validators?: Validators;
  /** The cookies to start with. */
  cookies?: CookieJar;
  share?: Share;
  signal?: AbortSignal;
  timeoutMs?: number;
  /** Called with the duration of each request, including its body. */
  onFetched?: (ms: number) => void;
  /** Called with the address of each request. */
  onRequest?: (url: string) => void;
  onResponse?: (url: URL, headers: Headers) => void;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const KEEPS_METHOD = [307, 308];
const NOT_MODIFIED = 304;
const MAX_COOKIES = 100;

/** The same origin, or its https form. */
const isSameSite = (from: URL, to: URL): boolean =>
  to.origin === from.origin || to.origin === `https://${from.host}`;

function redirectOrFailure(url: URL, { status, headers, body }: Response): Redirect | Failed {
  if (!REDIRECTS.includes(status))
    return statusFailure(
      status,
      headers,
      BOT_CHECK_STATUSES.includes(status) ? errorPageOf(body, codingsOf(headers)) : '',
    );
  // Headers are decoded as Latin-1, but sites write their paths in UTF-8.
  const location = Buffer.from(header(headers, 'location') ?? '', 'latin1').toString();
  const target = location ? redirectTarget(location, url.href) : undefined;
  return target ? { redirectTo: target.href } : failed('bad-redirect');
}

/** Cookies that the site sets are kept only for one check: its redirects, frames and next pages. */
async function withCookies(
  jar: CookieJar | undefined,
  url: URL,
  { headers }: Response,
): Promise<CookieJar | undefined> {
  const cookies = [headers['set-cookie'] ?? []].flat().slice(0, MAX_COOKIES);
  if (cookies.length === 0) return jar;
  const filled =
    jar ?? new (await import('tough-cookie')).CookieJar(undefined, { looseMode: true });
  for (const cookie of cookies) filled.setCookieSync(cookie, url.href, { ignoreError: true });
  return filled;
}

/**
 * Fetches a page, following redirects, and passes it to `open`. If `open` finds a meta refresh, it
 * returns a redirect and the fetch continues. Time spent in `open` does not count towards the
 * timeout. Never throws: errors are returned as failures.
 */
export async function fetchWithRedirects<T extends object>(
  address: string,
  {
    send,
    credentials,
    post,
    validators,
    cookies,
    share,
    signal,
    onFetched,
    onRequest,
    onResponse,
    timeoutMs = LIMITS.fetchMs,
  }: FetchOptions,
  open: (
    raw: RawPage,
    fresh: Validators | undefined,
    cookies: Cookies,
  ) => T | Redirect | Promise<T | Redirect>,
): Promise<T | Failed | 'not-modified'> {
  let url = new URL(address);
  url.hash = '';
  const askedUrl = url.href;
  let [jar, sentBody] = [cookies, post];
  try {
    for (let hop = 0, leftMs = timeoutMs; hop <= LIMITS.redirects; hop++) {
      const [cookie, conditions] = [
        jar?.getCookieStringSync(url.href),
        sentBody === undefined ? conditionalHeaders(url.href, validators) : undefined,
      ];
      const type = sentBody !== undefined && { 'content-type': contentTypeOf(sentBody) };
      const sent = withCredentials(
        { ...DEFAULT_HEADERS, ...conditions, ...type, ...(cookie && { cookie }) },
        url,
        credentials,
      );
      onRequest?.(url.href);
      const until = performance.now() + leftMs;
      const response = await send(url, {
        method: sentBody === undefined ? 'GET' : 'POST',
        headers: sent,
        body: sentBody,
        timeoutMs: leftMs,
        signal,
        share,
      });
      onResponse?.(url, response.headers);
      onFetched?.(leftMs - (until - performance.now()));
      leftMs = until - performance.now();

      const { status, headers, body, isLargeFile } = response;
      if (status === NOT_MODIFIED && conditions) return 'not-modified';
      const [contentType, refresh] = [header(headers, 'content-type'), header(headers, 'refresh')];
      const content = isLargeFile
        ? { isLargeFile, body: Buffer.from(describeLargeFile(url, headers)) }
        : { contentEncoding: codingsOf(headers), refresh, body };
      const raw = { url: url.href, askedUrl, contentType, ...content };
      const isPage = isSuccess(status) && !botCheckByHeaders(headers);
      const next = isPage
        ? await open(raw, validatorsOf(url.href, headers), () => withCookies(jar, url, response))
        : redirectOrFailure(url, response);
      if (!('redirectTo' in next)) return next;
      share?.release();
      jar = await withCookies(jar, url, response);
      const target = new URL(next.redirectTo);
      // The body may hold secrets, so no other site gets it.
      if (!KEEPS_METHOD.includes(status) || !isSameSite(url, target)) sentBody = undefined;
      url = target;
    }
    return failed('too-many-redirects');
  } catch (error) {
    return transportFailure(error);
  }
}

/** Gives the cookies that a response leaves. It is lazy, because most checks never need them. */
export type Cookies = () => Promise<CookieJar | undefined>;

/** Fetches a page and decompresses it in this thread. */
export async function fetchPage(
  url: string,
  options: Omit<FetchOptions, 'validators'>,
  onCookies?: (cookies: Cookies) => void,
): Promise<Fetched> {
  const fetched = await fetchWithRedirects<Fetched>(url, options, (raw, _, cookies) => {
    onCookies?.(cookies);
    if (raw.isLargeFile) return failed('too-large');
    const page = unpack(raw);
    return 'redirectTo' in page ? page : { type: 'page', page };
  });
  return fetched === 'not-modified' ? failed('bad-response') : fetched;
}

const PROXY_LOGIN = 407;
/** The statuses that bot check pages are served with. */
const BOT_CHECK_STATUSES = [400, 401, 403, 405, 406, 429, 503];

/** Converts an error response to a failure. `start` is the start of its body. */
export function statusFailure(status: number, headers: Headers, start: string): Failed {
  if (status === PROXY_LOGIN) return failed('proxy');
  const waitMs = retryAfterMs(header(headers, 'retry-after'), header(headers, 'date'), Date.now());
  const counts = waitMs !== undefined && (status === 429 || status === 503);
  const facts = counts ? { status, retryAfterMs: waitMs } : { status };
  const detail = botCheckByHeaders(headers) ?? botCheckIn(start.slice(0, ERROR_PAGE_BYTES));
  return detail ? failed('bot-check', { ...facts, detail }) : failed('http-status', facts);
}

/**
 * Parses `Retry-After`. A date is compared with the site's `Date` header, in case clocks differ.
 */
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

const SENDABLE = /^[ -~]{1,200}$/;

function validatorsOf(url: string, headers: Headers): Validators | undefined {
  const [tag = '', modified = ''] = [header(headers, 'etag'), header(headers, 'last-modified')];
  if (SENDABLE.test(tag)) return { url, etag: tag };
  // `Last-Modified` has a resolution of one second. If it is very recent, the page could change
  // again within the same second and still answer 304.
  const isOldEnough =
    SENDABLE.test(modified) &&
    Date.parse(header(headers, 'date') ?? '') - Date.parse(modified) >= 2 * SECOND;
  return isOldEnough ? { url, lastModified: modified } : undefined;
}

function conditionalHeaders(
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
