import { CookieJar } from 'tough-cookie';
import { request, type Dispatcher } from 'undici';
import { failed, type Failed } from '../../common/check/failure.js';
import type { Credentials } from '../../common/check/request.js';
import { LIMITS } from '../../common/limits.js';
import { isWebAddress } from '../../common/net/web-address.js';
import { unlessAborted, withDeadline } from '../../common/time/deadline.js';
import { botCheckByHeaders } from '../not-the-page/bot-check.js';
import type { Page } from '../read/page.js';
import { decodedBody, discard, startOfBody } from './body.js';
import { DEFAULT_HEADERS, header, withCredentials } from './headers.js';
import type { Network } from '../../common/net/network.js';
import { refreshLocation } from './refresh.js';
import { statusFailure, WALL_STATUSES } from './status-failure.js';
import { transportFailure } from '../../common/net/transport-failure.js';

export type Fetched = { type: 'page'; page: Page } | Failed;

export interface FetchOptions {
  network: Network;
  credentials?: Credentials;
  signal?: AbortSignal;
  timeoutMs?: number;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_COOKIES = 100;

/** 206 is part of a page, and we never ask for a part. */
export const isSuccess = (status: number): boolean =>
  status >= 200 && status < 300 && status !== 206;

function redirectTarget(location: string, from: URL): URL | undefined {
  const target = URL.parse(location, from.href);
  if (!target || !isWebAddress(target)) return undefined;
  target.username = target.password = target.hash = '';
  return target;
}

/** One request. Cookies that the site sets live as long as `jar`, which is for this one fetch. */
async function ask(
  url: URL,
  jar: CookieJar,
  { network, credentials, signal }: FetchOptions,
): Promise<Dispatcher.ResponseData> {
  const cookie = jar.getCookieStringSync(url.href);
  const headers = withCredentials(
    { ...DEFAULT_HEADERS, ...(cookie && { cookie }) },
    url,
    credentials,
  );
  return network.through(url, (dispatcher) => request(url, { dispatcher, signal, headers }));
}

/** What a response comes to: the end of the fetch, or the address to go on to. */
async function interpret(url: URL, response: Dispatcher.ResponseData): Promise<Fetched | URL> {
  const { statusCode: status, headers } = response;
  if (isSuccess(status) && !botCheckByHeaders(headers)) {
    const body = await decodedBody(response);
    const onward = redirectTarget(refreshLocation(headers, body) ?? '', url);
    if (onward && onward.href !== url.href) return onward;
    return {
      type: 'page',
      page: { url: url.href, contentType: header(headers, 'content-type'), body },
    };
  }

  const start = WALL_STATUSES.includes(status) ? await startOfBody(response) : '';
  discard(response);
  if (!REDIRECTS.includes(status)) return statusFailure(status, headers, start);
  // Header bytes arrive as Latin-1, and sites write their paths in UTF-8.
  const location = Buffer.from(header(headers, 'location') ?? '', 'latin1').toString();
  return (location && redirectTarget(location, url)) || failed('bad-redirect');
}

async function follow(start: URL, options: FetchOptions): Promise<Fetched> {
  const jar = new CookieJar(undefined, { looseMode: true });
  let url = start;
  url.hash = '';
  for (let hop = 0; hop <= LIMITS.redirects; hop++) {
    const response = await ask(url, jar, options);
    const next = await interpret(url, response);
    if (!(next instanceof URL)) {
      return next.type === 'page'
        ? { ...next, page: { ...next.page, askedUrl: start.href } }
        : next;
    }
    for (const cookie of [response.headers['set-cookie'] ?? []].flat().slice(0, MAX_COOKIES)) {
      jar.setCookieSync(cookie, url.href, { ignoreError: true });
    }
    url = next;
  }
  return failed('too-many-redirects');
}

/** Fetches a page within the limits. It never throws: whatever goes wrong is a failure. */
export function fetchPage(url: string, options: FetchOptions): Promise<Fetched> {
  // undici heeds a signal only once it is connected, hence the second guard.
  return withDeadline(options.timeoutMs ?? LIMITS.fetchMs, options.signal, (signal) =>
    unlessAborted(follow(new URL(url), { ...options, signal }), signal),
  ).catch(transportFailure);
}
