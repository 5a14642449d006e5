import type { CDPSession, Page } from 'playwright-core';
import { request } from 'undici';
import type { Credentials } from '../../common/domain/reading/request.js';
import { collect } from '../../common/infra/net/collect.js';
import type { Network } from '../../common/infra/net/network.js';
import { decompress } from '../fetch/body.js';
import { codingsOf, DEFAULT_HEADERS, withCredentials } from '../fetch/headers.js';

interface Paused {
  requestId: string;
  request: { url: string; method: string; headers: Record<string, string>; postData?: string };
}

interface Access {
  network: Network;
  credentials: Credentials;
  signal: AbortSignal;
}

const UNPACKED = /^(content-encoding|content-length|transfer-encoding|connection)$/;

async function answer(session: CDPSession, paused: Paused, access: Access): Promise<void> {
  const { network, credentials, signal } = access;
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
      .filter(([name]) => !UNPACKED.test(name))
      .flatMap(([name, values = []]) => [values].flat().map((value) => ({ name, value }))),
    body: decompress(await collect(response.body), codingsOf(response.headers)).toString('base64'),
  });
}

/**
 * Makes the requests to the user's own origin on the browser's behalf, a hop at a time. Given the
 * headers itself, it would send them on through redirects, and cookies to every port of the host.
 */
export async function addCredentials(page: Page, access: Access): Promise<void> {
  const session = await page.context().newCDPSession(page);
  session.on('Fetch.requestPaused', (paused) => {
    const { requestId } = paused;
    answer(session, paused, access)
      .catch(() => session.send('Fetch.failRequest', { requestId, errorReason: 'Failed' }))
      .catch(() => undefined);
  });
  await session.send('Fetch.enable', {
    patterns: [{ urlPattern: `${access.credentials.origin}/*` }],
  });
}
