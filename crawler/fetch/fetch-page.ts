import { request, type Dispatcher } from 'undici';
import { failed, type Failed } from '../../common/check/failure.js';
import type { PageRequest } from '../../common/check/request.js';
import { LIMITS } from '../../common/limits.js';
import { isWebAddress } from '../../common/net/web-address.js';
import { unlessAborted, withDeadline } from '../../common/time/deadline.js';
import type { Page } from '../read/page.js';
import { collect, decompress } from './body.js';
import { retryAfterMs } from './retry-after.js';
import { transportFailure } from './transport-failure.js';

export type Fetched = { type: 'page'; page: Page } | Failed;

export interface FetchOptions {
  dispatcher: Dispatcher;
  signal?: AbortSignal;
  timeoutMs?: number;
}

const REDIRECTS = [301, 302, 303, 307, 308];

const HEADERS = {
  'user-agent':
    'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) ' +
    'Chrome/140.0.0.0 Safari/537.36 Pagebell/0.1',
  accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
  'accept-language': 'en-US,en;q=0.9,*;q=0.5',
  'accept-encoding': 'gzip, deflate, br',
};

function header({ headers }: Dispatcher.ResponseData, name: string): string | undefined {
  const value = headers[name];
  return Array.isArray(value) ? value.at(-1) : value;
}

/** Drops a body that we have no use for, without waiting for one that never ends. */
function discard({ body }: Dispatcher.ResponseData): void {
  body.on('error', () => undefined).destroy();
}

function redirectTarget(location: string, from: URL): URL | undefined {
  // Header bytes arrive as Latin-1, and sites write their paths in UTF-8.
  const text = /[\u0100-\uffff]/.test(location)
    ? location
    : Buffer.from(location, 'latin1').toString();
  const target = URL.parse(text, from.href);
  return target && isWebAddress(target) ? target : undefined;
}

function statusFailure(response: Dispatcher.ResponseData): Failed {
  const status = response.statusCode;
  const waitMs = retryAfterMs(
    header(response, 'retry-after'),
    header(response, 'date'),
    Date.now(),
  );
  const counts = waitMs !== undefined && (status === 429 || status === 503);
  return failed('http-status', counts ? { status, retryAfterMs: waitMs } : { status });
}

async function follow(start: URL, dispatcher: Dispatcher, signal: AbortSignal): Promise<Fetched> {
  let url = start;
  for (let hop = 0; hop <= LIMITS.redirects; hop++) {
    const response = await request(url, { dispatcher, signal, headers: HEADERS });
    const status = response.statusCode;
    // 206 is part of a page, and we never ask for a part.
    if (status >= 200 && status < 300 && status !== 206) {
      const codings = [response.headers['content-encoding']].flat().join();
      const body = await decompress(await collect(response.body), codings);
      const page = { url: url.href, contentType: header(response, 'content-type'), body };
      return { type: 'page', page };
    }

    discard(response);
    if (!REDIRECTS.includes(status)) return statusFailure(response);
    const location = header(response, 'location');
    const target = location && redirectTarget(location, url);
    if (!target) return failed('bad-redirect');
    url = target;
  }
  return failed('too-many-redirects');
}

/** Fetches a page within the limits. It never throws: whatever goes wrong is a failure. */
export function fetchPage({ url }: PageRequest, options: FetchOptions): Promise<Fetched> {
  const { dispatcher, signal, timeoutMs = LIMITS.fetchMs } = options;
  // undici heeds a signal only once it is connected, hence the second guard.
  return withDeadline(timeoutMs, signal, (deadline) =>
    unlessAborted(follow(new URL(url), dispatcher, deadline), deadline),
  ).catch(transportFailure);
}
