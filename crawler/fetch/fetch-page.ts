import type { CookieJar } from 'tough-cookie';
import { LIMITS } from '../../common/domain/limits.js';
import { failed, type Failed } from '../../common/domain/reading/failure.js';
import type { Validators } from '../../common/domain/reading/fingerprint.js';
import type { Credentials } from '../../common/domain/reading/request.js';
import type { Network } from '../../common/infra/net/network.js';
import { transportFailure } from '../../common/infra/net/transport-failure.js';
import { botCheckByHeaders } from '../not-the-page/bot-check.js';
import type { Page } from '../read/page.js';
import type { Share } from './body-budget.js';
import { errorPageOf } from './body.js';
import { exchange, isSuccess, type Response } from './exchange.js';
import { codingsOf, DEFAULT_HEADERS, header, withCredentials } from './headers.js';
import { statusFailure, WALL_STATUSES } from './status-failure.js';
import { redirectTarget, unpack, type Onward, type Packed } from './unpack.js';
import { conditionsFor, validatorsOf } from './validators.js';

export type Fetched = { type: 'page'; page: Page } | Failed;

interface FetchOptions {
  network: Network;
  credentials?: Credentials;
  /** With these, the site may answer that the page is as it was. */
  validators?: Validators;
  share?: Share;
  signal?: AbortSignal;
  timeoutMs?: number;
  /** Told how long each request took to be answered in full. */
  onFetched?: (ms: number) => void;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const NOT_MODIFIED = 304;
const MAX_COOKIES = 100;

function whereTo(url: URL, { status, headers, body }: Response): Onward | Failed {
  if (!REDIRECTS.includes(status))
    return statusFailure(
      status,
      headers,
      WALL_STATUSES.includes(status) ? errorPageOf(body, codingsOf(headers)) : '',
    );
  // Header bytes arrive as Latin-1, and sites write their paths in UTF-8.
  const location = Buffer.from(header(headers, 'location') ?? '', 'latin1').toString();
  const target = location ? redirectTarget(location, url.href) : undefined;
  return target ? { onward: target.href } : failed('bad-redirect');
}

/** Cookies that the site sets live for this one fetch. */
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
 * Fetches a page within the limits, and hands it to `open`, which may send it on. The time that
 * takes is not the site's. It never throws: whatever goes wrong is a failure.
 */
export async function follow<T extends object>(
  address: string,
  {
    network,
    credentials,
    validators,
    share,
    signal,
    onFetched,
    timeoutMs = LIMITS.fetchMs,
  }: FetchOptions,
  open: (packed: Packed, fresh: Validators | undefined) => T | Onward | Promise<T | Onward>,
): Promise<T | Failed | 'not-modified'> {
  let url = new URL(address);
  url.hash = '';
  const askedUrl = url.href;
  let jar: CookieJar | undefined;
  try {
    for (let hop = 0, leftMs = timeoutMs; hop <= LIMITS.redirects; hop++) {
      const [cookie, conditions] = [
        jar?.getCookieStringSync(url.href),
        conditionsFor(url.href, validators),
      ];
      const sent = withCredentials(
        { ...DEFAULT_HEADERS, ...conditions, ...(cookie && { cookie }) },
        url,
        credentials,
      );
      const until = performance.now() + leftMs;
      const response = await network.through(
        url,
        (dispatcher) =>
          exchange(dispatcher, url, {
            headers: sent,
            timeoutMs: until - performance.now(),
            signal,
            share,
          }),
        leftMs,
      );
      onFetched?.(leftMs - (until - performance.now()));
      leftMs = until - performance.now();

      const { status, headers, body } = response;
      if (status === NOT_MODIFIED && conditions) return 'not-modified';
      const [contentType, refresh] = [header(headers, 'content-type'), header(headers, 'refresh')];
      const packed = {
        url: url.href,
        askedUrl,
        contentType,
        contentEncoding: codingsOf(headers),
        refresh,
        body,
      };
      const isPage = isSuccess(status) && !botCheckByHeaders(headers);
      const next = isPage
        ? await open(packed, validatorsOf(url.href, headers))
        : whereTo(url, response);
      if (!('onward' in next)) return next;
      share?.release();
      jar = await withCookies(jar, url, response);
      url = new URL(next.onward);
    }
    return failed('too-many-redirects');
  } catch (error) {
    return transportFailure(error);
  }
}

/** The page itself, unpacked in this thread. */
export async function fetchPage(
  url: string,
  options: Omit<FetchOptions, 'validators'>,
): Promise<Fetched> {
  const fetched = await follow<Fetched>(url, options, (packed) => {
    const page = unpack(packed);
    return 'onward' in page ? page : { type: 'page', page };
  });
  return fetched === 'not-modified' ? failed('bad-response') : fetched;
}
