/** Has Chromium make one request, and takes the response before the page is shown or a script runs. */

import type { BrowserContext, CDPSession } from 'playwright-core';
import { LIMITS } from '../../common/domain/limits.js';
import { FailureError, type FailureCode } from '../../common/domain/reading/failure.js';
import {
  isFile,
  isSuccess,
  LARGE_FILE,
  type ExchangeOptions,
  type Response,
} from '../fetch/exchange.js';
import { codingsOf, DEFAULT_HEADERS, header, type Headers } from '../fetch/headers.js';
import { isProxyStatus } from './guard-proxy.js';
import { headerList, lowerCased } from './intercept.js';

const REASONS: Record<string, FailureCode> = {
  TimedOut: 'timeout',
  ConnectionClosed: 'cut-off',
  ConnectionReset: 'cut-off',
};

async function bodyOf(session: CDPSession, requestId: string): Promise<Buffer | undefined> {
  const { stream: handle } = await session.send('Fetch.takeResponseBodyAsStream', { requestId });
  const chunks: Buffer[] = [];
  for (let size = 0; size <= LIMITS.bodyBytes;) {
    const { data, base64Encoded, eof } = await session.send('IO.read', { handle }).catch(() => {
      throw new FailureError('cut-off');
    });
    const chunk = Buffer.from(data, base64Encoded ? 'base64' : 'utf8');
    size += chunk.length;
    chunks.push(chunk);
    if (eof) return Buffer.concat(chunks);
  }
  return undefined;
}

async function responseOf(
  session: CDPSession,
  requestId: string,
  status: number,
  list: { name: string; value: string }[],
): Promise<Response> {
  if (isProxyStatus(status)) throw new FailureError('unreachable');
  const headers: Headers = {};
  for (const { name, value } of list)
    headers[name.toLowerCase()] = [headers[name.toLowerCase()] ?? [], value].flat();
  // Chromium has decoded the body.
  const head = { status, headers: { ...headers, 'content-encoding': undefined } };
  if (!isSuccess(status)) {
    const body = status >= 400 && (await bodyOf(session, requestId).catch(() => undefined));
    return { ...head, body: body || Buffer.alloc(0) };
  }
  const length = Number(header(headers, 'content-length'));
  const body = length > LIMITS.bodyBytes ? undefined : await bodyOf(session, requestId);
  // Chromium gives no sign of a cut connection here, so only a stated length can show one.
  if (body && !codingsOf(headers) && body.length < length) throw new FailureError('cut-off');
  if (!body && !isFile(headers)) throw new FailureError('too-large');
  return body ? { ...head, body } : { ...head, ...LARGE_FILE };
}

/** It follows no redirect, so the user's headers and cookies go to this address alone. */
export async function exchangeInBrowser(
  context: BrowserContext,
  url: URL,
  { method, headers: { cookie, ...headers }, body }: ExchangeOptions,
): Promise<Response> {
  for (const pair of cookie?.split(/;\s*/) ?? []) {
    const [name = '', ...value] = pair.split('=');
    await context
      .addCookies([{ name, value: value.join('='), url: `${url.origin}/` }])
      .catch(() => undefined);
  }
  const own = Object.entries(headers).filter(
    ([name, value]) => Reflect.get(DEFAULT_HEADERS, name) !== value,
  );
  const page = await context.newPage();
  const session = await context.newCDPSession(page);
  const given = await context.cookies();
  const response = await new Promise<Response>((resolve, reject) => {
    session.on('Fetch.requestPaused', (paused) => {
      const {
        requestId,
        request,
        responseStatusCode: status,
        responseErrorReason: reason,
      } = paused;
      if (reason) return reject(new FailureError(REASONS[reason] ?? 'unreachable'));
      if (status)
        return void responseOf(session, requestId, status, paused.responseHeaders ?? []).then(
          resolve,
          reject,
        );
      session
        .send('Fetch.continueRequest', {
          requestId,
          method,
          headers: headerList({ ...lowerCased(request.headers), ...Object.fromEntries(own) }),
          postData: body === undefined ? undefined : Buffer.from(body).toString('base64'),
        })
        .catch(reject);
    });
    const patterns = (['Request', 'Response'] as const).map((requestStage) => ({ requestStage }));
    session
      .send('Fetch.enable', { patterns })
      .then(() => page.goto(url.href, { timeout: 0 }))
      .catch(reject);
  });
  // Chromium keeps `Set-Cookie` to itself.
  const fresh = (await context.cookies())
    .filter(({ name, value }) => !given.some((one) => one.name === name && one.value === value))
    .map(
      ({ name, value, domain, path }) =>
        `${name}=${value}; Path=${path}${domain.startsWith('.') ? `; Domain=${domain}` : ''}`,
    );
  return { ...response, headers: { ...response.headers, 'set-cookie': fresh } };
}
