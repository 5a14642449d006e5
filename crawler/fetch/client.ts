/** Sends a request, and again over a more forgiving connection where a browser would have managed. */

import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { FailureError } from '../../common/domain/reading/failure.js';
import type { Certificate } from '../../common/domain/reading/request.js';
import { DAY, MINUTE } from '../../common/domain/time/duration.js';
import { UntrustedError, type Connection } from '../../common/infra/net/connection.js';
import { GoawayError } from '../../common/infra/net/http2-guard.js';
import type { Network } from '../../common/infra/net/network.js';
import { transportFailure } from '../../common/infra/net/transport-failure.js';
import { exchange, type ExchangeOptions, type Response } from './exchange.js';
import { DEFAULT_HEADERS } from './headers.js';
import { fetchIssuers } from './issuers.js';
import { redirectTarget } from './unpack.js';

/** Makes one request, and follows no redirect. Pass what it throws to `transportFailure`. */
export type Send = (url: URL, options: ExchangeOptions) => Promise<Response>;

interface Choices {
  isHttp1?: boolean;
  trusted?: Certificate;
}

/** "Misdirected request" and "version not supported". */
const WRONG_PROTOCOL = [421, 505];
/** What a site may answer over HTTP/1.1 if it wants HTTP/2. */
const REFUSALS = [403, 426, 505];
const ISSUER_REDIRECTS = 2;

/** undici also refuses a "100 Continue" that it did not ask for. */
const isParserError = (error: unknown): boolean =>
  error instanceof Error &&
  (error.name === 'HTTPParserError' || error.message === 'bad response') &&
  !/EOF/.test(`${error.message} ${String(Reflect.get(error, 'code'))}`);

export class Client {
  /** What each origin needs, so that only the first check of a day has to retry. */
  private readonly needs = new LRUCache<string, Connection>({ max: 10_000, ttl: DAY });
  private readonly issuers = new LRUCache<string, Promise<string[] | undefined>>({
    max: 200,
    ttl: 10 * MINUTE,
  });

  /** `delayMs` is the pause before a request is repeated. */
  constructor(
    private readonly network: Network,
    private readonly delayMs = 0,
  ) {}

  sender(choices: Choices = {}): Send {
    return (url, options) => this.send(url, options, choices);
  }

  private async send(url: URL, options: ExchangeOptions, choices: Choices): Promise<Response> {
    const { network, needs } = this;
    const pinned = choices.trusted?.host === url.host ? choices.trusted.sha256 : undefined;
    const until = performance.now() + options.timeoutMs;
    const leftMs = (): number => until - performance.now();
    let need = needs.get(url.origin) ?? {};
    for (let hasRetried = false; ; hasRetried = true) {
      const connection = { http2: !choices.isHttp1, ...need, pinned: pinned ?? need.pinned };
      const isHttp2 = (): boolean => connection.http2 && network.spokeHttp2(url);
      try {
        const response = await network.through(
          url,
          (dispatcher) => exchange(dispatcher, url, { ...options, timeoutMs: leftMs() }),
          leftMs(),
          connection,
        );
        if (WRONG_PROTOCOL.includes(response.status) && isHttp2())
          throw new FailureError('bad-response');
        const refusesHttp1 = need.http2 === false && REFUSALS.includes(response.status);
        if (refusesHttp1) needs.delete(url.origin);
        else if (hasRetried) needs.set(url.origin, { ...need, pinned: undefined });
        return response;
      } catch (error) {
        // Servers close connections with a GOAWAY as a matter of routine, so a new one is tried first.
        const isRoutine = error instanceof GoawayError && !hasRetried;
        const more: Connection | undefined = isRoutine
          ? {}
          : await this.remedy(error, connection, isHttp2(), { ...options, timeoutMs: leftMs() });
        if (more) {
          need = { ...need, ...more };
          // Pause only if the site has had a request. A failed handshake has sent none.
          if (isRoutine || (more.isTolerant ?? more.http2 === false))
            await sleep(Math.min(this.delayMs, Math.max(leftMs(), 0)), undefined, options).catch(
              () => undefined,
            );
          continue;
        }
        const { code } = transportFailure(error).failure;
        // There is no time left to try HTTP/1.1 now, so the next check does.
        if (code === 'timeout' && isHttp2()) needs.set(url.origin, { http2: false });
        else needs.delete(url.origin);
        if (!(error instanceof UntrustedError)) throw error;
        const certificate = { host: url.host, sha256: error.sha256 };
        const cause = code === 'certificate-expired' ? code : 'certificate-invalid';
        throw new FailureError(pinned ? 'certificate-changed' : cause, { certificate });
      }
    }
  }

  /** What to change about a connection that failed. No remedy is given twice. */
  private async remedy(
    error: unknown,
    connection: Connection,
    isHttp2: boolean,
    options: ExchangeOptions,
  ): Promise<Connection | undefined> {
    if (error instanceof UntrustedError) {
      const { code, issuerUrl } = error;
      if (connection.intermediates || !issuerUrl || !code.startsWith('UNABLE_TO_'))
        return undefined;
      const intermediates = await this.issuersAt(issuerUrl, options);
      return intermediates && { intermediates };
    }
    const { code } = transportFailure(error).failure;
    // Node's own error lacks the certificate. With `pinned: ''`, the retry gives an `UntrustedError` that has it.
    if (code.startsWith('certificate-'))
      return connection.pinned === undefined ? { pinned: '' } : undefined;
    if (code === 'tls') return connection.isLegacyTls ? undefined : { isLegacyTls: true };
    if (isHttp2)
      return code === 'bad-response' || code === 'cut-off' ? { http2: false } : undefined;
    return isParserError(error) && !connection.isTolerant ? { isTolerant: true } : undefined;
  }

  private issuersAt(
    url: string,
    { timeoutMs, signal }: ExchangeOptions,
  ): Promise<string[] | undefined> {
    const until = performance.now() + timeoutMs;
    const download = async (address: string, hop = 0): Promise<Uint8Array> => {
      const target = new URL(address);
      const headers = { 'user-agent': DEFAULT_HEADERS['user-agent'] };
      if (hop > 0) await sleep(this.delayMs);
      const options = { headers, signal, timeoutMs: until - performance.now() };
      const response = await this.network.through(target, (one) => exchange(one, target, options));
      const { location } = response.headers;
      const next = typeof location === 'string' && redirectTarget(location, address);
      return next && hop < ISSUER_REDIRECTS ? download(next.href, hop + 1) : response.body;
    };
    // A failure is kept too, so that a certificate cannot have us call an address at every check.
    const issuers = this.issuers.get(url) ?? fetchIssuers(url, download).catch(() => undefined);
    this.issuers.set(url, issuers, { noUpdateTTL: true });
    return issuers;
  }
}
