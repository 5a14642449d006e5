import type { CDPSession, Page } from 'playwright-core';
import { request } from 'undici';
import type { Credentials } from '../../common/domain/reading/request.js';
import { collect } from '../../common/infra/net/collect.js';
import type { Network } from '../../common/infra/net/network.js';
import { decompress } from '../fetch/body.js';
import { codingsOf, DEFAULT_HEADERS, withCredentials } from '../fetch/headers.js';

interface PausedRequest {
  requestId: string;
  request: { url: string; method: string; headers: Record<string, string>; postData?: string };
}

interface RequestContext {
  network: Network;
  credentials: Credentials;
  signal: AbortSignal;
}

const TRANSPORT_HEADERS = /^(content-encoding|content-length|transfer-encoding|connection)$/;

async function fulfil(
  session: CDPSession,
  paused: PausedRequest,
  context: RequestContext,
): Promise<void> {
  const { network, credentials, signal } = context;
  const { method, postData: body } = paused.request;
  const url = new URL(paused.request.url);
  const sent = Object.entries(paused.request.headers).map(([name, value]): [string, string] => [
    name.toLowerCase(),
    value,
  ]);
  const base = {
    ...Object.fromEntries(sent),
    'accept-encoding': DEFAULT_HEADERS['accept-encoding'],
  };
  const headers = withCredentials(base, url, credentials);

  const response = await network.through(url, (dispatcher) =>
    request(url, { dispatcher, signal, method, headers, body }),
  );
  await session.send('Fetch.fulfillRequest', {
    requestId: paused.requestId,
    responseCode: response.statusCode,
    responseHeaders: Object.entries(response.headers)
      .filter(([name]) => !TRANSPORT_HEADERS.test(name))
      .flatMap(([name, values = []]) => [values].flat().map((value) => ({ name, value }))),
    body: decompress(await collect(response.body), codingsOf(response.headers)).toString('base64'),
  });
}

/**
 * Intercepts requests to the credentials' origin and sends them from Node, one redirect at a time.
 * If Chromium had the headers, it would forward them across redirects and send the cookies to every
 * port of the host.
 */
export async function addCredentials(page: Page, context: RequestContext): Promise<void> {
  const session = await page.context().newCDPSession(page);
  session.on('Fetch.requestPaused', (paused) => {
    const { requestId } = paused;
    fulfil(session, paused, context)
      .catch(() => session.send('Fetch.failRequest', { requestId, errorReason: 'Failed' }))
      .catch(() => undefined);
  });
  await session.send('Fetch.enable', {
    patterns: [{ urlPattern: `${context.credentials.origin}/*` }],
  });
}
