/** Intercepts the requests of a page that must be skipped, or sent from Node. */

import type { Page } from 'playwright-core';
import { LIMITS } from '../../common/domain/limits.js';
import { contentTypeOf } from '../../common/domain/reading/post-body.js';
import type { Certificate, Credentials } from '../../common/domain/reading/request.js';
import { ACCEPTED_CODINGS, decompress } from '../fetch/body.js';
import type { Send } from '../fetch/client.js';
import { codingsOf, withCredentials, type Headers } from '../fetch/headers.js';

export interface Interception {
  send: Send;
  credentials?: Credentials;
  trusted?: Certificate;
  /** If given, the page itself is requested with POST and this body. */
  post?: string;
  /** A picture of the page will be taken, so its own pictures and fonts are needed. */
  wantsPictures?: boolean;
  signal: AbortSignal;
  onResponse?: (url: URL, headers: Headers) => void;
}

interface PausedRequest {
  url: string;
  method: string;
  headers: Record<string, string>;
  postData?: string;
}

const TRANSPORT_HEADERS = /^(content-encoding|content-length|transfer-encoding|connection)$/;

export const lowerCased = (headers: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));

export const headerList = (headers: Headers): { name: string; value: string }[] =>
  Object.entries(headers).flatMap(([name, values = []]) =>
    [values].flat().map((value) => ({ name, value })),
  );

async function sendFromNode(
  { url: address, method, headers, postData: body }: PausedRequest,
  { send, credentials, signal, onResponse }: Interception,
) {
  const url = new URL(address);
  const base = { ...lowerCased(headers), 'accept-encoding': ACCEPTED_CODINGS };
  const sent = withCredentials(base, url, credentials);
  const response = await send(url, {
    method,
    headers: sent,
    body,
    signal,
    timeoutMs: LIMITS.fetchMs,
  });
  onResponse?.(url, response.headers);
  return {
    responseCode: response.status,
    responseHeaders: headerList(response.headers).filter(
      ({ name }) => !TRANSPORT_HEADERS.test(name),
    ),
    body: decompress(response.body, codingsOf(response.headers)).toString('base64'),
  };
}

const UNREAD_TYPES = ['Image', 'Font', 'Media'] as const;

/** A skipped picture gets this blank one, since some pages replace a picture that fails to load. */
const BLANK_PICTURE = {
  responseCode: 200,
  responseHeaders: [{ name: 'content-type', value: 'image/gif' }],
  body: 'R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7',
};

/**
 * Skips what no reading needs. Sends the requests that need the user's headers, body or certificate
 * from Node, one redirect at a time: Chromium would forward headers across redirects, send the cookies
 * to every port of the host, and can trust a certificate only for all of its pages.
 */
export async function intercept(page: Page, interception: Interception): Promise<void> {
  const { credentials, trusted, wantsPictures } = interception;
  let { post } = interception;
  const hasOwn = credentials && (credentials.headers.length > 0 || post !== undefined);
  const origins = [
    ...(hasOwn ? [credentials.origin] : []),
    ...(trusted ? [`https://${trusted.host}`] : []),
  ];
  const skipped = wantsPictures ? [] : UNREAD_TYPES;
  const patterns = [
    ...origins.map((origin) => ({ urlPattern: `${origin}/*` })),
    ...skipped.map((resourceType) => ({ resourceType })),
  ];
  if (patterns.length === 0) return;

  async function answer(request: PausedRequest, type: string): Promise<typeof BLANK_PICTURE> {
    if (skipped.some((one) => one === type)) {
      if (type === 'Image') return BLANK_PICTURE;
      throw new Error('Skipped');
    }
    if (post === undefined) return sendFromNode(request, interception);
    const headers = { ...request.headers, 'content-type': contentTypeOf(post) };
    const first = { ...request, headers, method: 'POST', postData: post };
    post = undefined;
    return sendFromNode(first, interception);
  }
  const session = await page.context().newCDPSession(page);
  session.on('Fetch.requestPaused', ({ requestId, request, resourceType }) => {
    answer(request, resourceType)
      .then((response) => session.send('Fetch.fulfillRequest', { requestId, ...response }))
      .catch(() => session.send('Fetch.failRequest', { requestId, errorReason: 'Failed' }))
      .catch(() => undefined);
  });
  await session.send('Fetch.enable', { patterns });
}
