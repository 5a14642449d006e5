import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { Telegram } from 'telegraf';
import type { Opts, Telegram as Methods } from 'telegraf/types';
import { proxyFor, type Proxies } from '../../common/net/proxy.js';
import { scrub } from '../../common/runtime/logger.js';
import { unlessAborted, withDeadline } from '../../common/time/deadline.js';
import { SECOND } from '../../common/time/duration.js';
import { refusalOf, type Refusal } from './refusal.js';

export type Answered<T> = { ok: true; result: T } | { ok: false; refusal: Refusal };

interface CallOptions {
  deadlineMs?: number;
  signal?: AbortSignal;
}

const DEADLINE_MS = 15 * SECOND;

/** Telegraf's client with a deadline on every call, and errors that are free of the token. */
export class BotApi {
  readonly telegram: Telegram;

  constructor(
    private readonly token: string,
    root: string,
    proxies: Proxies,
  ) {
    // Without the final slash, a path in the root would be lost.
    this.telegram = new Telegram(token, { apiRoot: root.replace(/\/?$/, '/') });
    const proxy = proxyFor(new URL(root), proxies);
    // Set afterwards, since Telegraf drops an agent that it is given for an http root.
    if (proxy) {
      const ProxyAgent = /^https:/i.test(root) ? HttpsProxyAgent : HttpProxyAgent;
      this.telegram.options.agent = new ProxyAgent(proxy, { keepAlive: true });
    }
  }

  async call<M extends keyof Methods>(
    method: M,
    payload: Opts<M>,
    { deadlineMs = DEADLINE_MS, signal }: CallOptions = {},
  ): Promise<Answered<ReturnType<Methods[M]>>> {
    try {
      const result = await withDeadline(deadlineMs, signal, (deadline) =>
        // @ts-expect-error Telegraf is typed for a polyfill of AbortSignal; the real one works.
        unlessAborted(this.telegram.callApi(method, payload, { signal: deadline }), deadline),
      );
      return { ok: true, result };
    } catch (error) {
      const refusal = refusalOf(error);
      const description = scrub(refusal.description, [this.token]);
      return { ok: false, refusal: { ...refusal, description } };
    }
  }
}
