import { Agent } from 'node:https';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { Telegram, TelegramError } from 'telegraf';
import type { Opts, Telegram as Methods } from 'telegraf/types';
import { SECOND } from '../../common/domain/time/duration.js';
import { proxyFor, type Proxies } from '../../common/infra/net/proxy.js';
import { unlessAborted, withDeadline } from '../../common/infra/runtime/deadline.js';
import { scrub } from '../../common/infra/runtime/logger.js';
import { messageOf } from '../../common/infra/runtime/operator-error.js';
import { sendUpload, type Upload } from './upload.js';

export type ApiResult<T> = { ok: true; result: T } | { ok: false; apiError: ApiError };

/**
 * Why a call failed, classified by what to do about it. `wait` is a 429, `transient` is a network
 * or server error, and `content` means that Telegram rejected this particular request.
 */
export type ApiError = { description: string } & (
  | { kind: 'wait'; waitMs: number }
  | { kind: 'moved'; chatId: number }
  | {
      kind:
        | 'transient'
        | 'gone'
        | 'no-topic'
        | 'no-rights'
        | 'unchanged'
        | 'bad-token'
        | 'conflict'
        | 'content';
    }
);

interface CallOptions {
  deadlineMs?: number;
  signal?: AbortSignal;
}

const DEADLINE_MS = 15 * SECOND;
/** Node gives each address of a host 500 ms, too little to reach Telegram from far away. */
const CONNECTION = {
  keepAlive: true,
  keepAliveMsecs: 10 * SECOND,
  autoSelectFamilyAttemptTimeout: 2 * SECOND,
};

/** Telegraf's client, with a deadline on every call and the token removed from errors. */
export class BotApi {
  readonly telegram: Telegram;
  readonly isSelfHosted: boolean;

  constructor(
    private readonly token: string,
    root: string,
    proxies: Proxies,
  ) {
    // Without the final slash, a path in the root would be lost.
    this.telegram = new Telegram(token, { apiRoot: root.replace(/\/?$/, '/') });
    this.isSelfHosted = new URL(root).hostname !== 'api.telegram.org';
    const isHttps = /^https:/i.test(root);
    const proxy = proxyFor(new URL(root), proxies);
    // Set afterwards, since Telegraf drops an agent that it is given for an http root.
    if (proxy) {
      const ProxyAgent = isHttps ? HttpsProxyAgent : HttpProxyAgent;
      this.telegram.options.agent = new ProxyAgent(proxy, CONNECTION);
    } else if (isHttps) {
      this.telegram.options.agent = new Agent(CONNECTION);
    }
  }

  call<M extends keyof Methods>(
    method: M,
    payload: Opts<M>,
    options: CallOptions = {},
  ): Promise<ApiResult<ReturnType<Methods[M]>>> {
    // @ts-expect-error Telegraf is typed for a polyfill of AbortSignal; the real one works.
    return this.attempt((signal) => this.telegram.callApi(method, payload, { signal }), options);
  }

  upload(upload: Upload, options: CallOptions): Promise<ApiResult<{ message_id: number }>> {
    return this.attempt((signal) => sendUpload(this.telegram, upload, signal), options);
  }

  private async attempt<T>(
    request: (signal: AbortSignal) => Promise<T>,
    { deadlineMs = DEADLINE_MS, signal }: CallOptions,
  ): Promise<ApiResult<T>> {
    try {
      const result = await withDeadline(deadlineMs, signal, (deadline) =>
        unlessAborted(request(deadline), deadline),
      );
      return { ok: true, result };
    } catch (error) {
      const apiError = apiErrorOf(error);
      const description = scrub(apiError.description, [this.token]);
      return { ok: false, apiError: { ...apiError, description } };
    }
  }
}

const GONE = /chat not found|chat was deleted|user is deactivated|peer_id_invalid/i;
const NO_RIGHTS =
  /not enough rights|administrator rights|no write access|(write|send_\w+)_forbidden|restricted|direct messages topic must be specified/i;
const NO_TOPIC = /message thread not found|topic_(closed|deleted)/i;

/** Telegram looks up the host of a webhook at once, and a lookup can fail for a while. */
const UNRESOLVED = /failed to resolve host/i;

/**
 * A description without what it quotes from the request. A quoted address may come from a page, and
 * its words must not decide the kind of error.
 */
export const reasonIn = (description: string): string =>
  description.replace(/\s(['"]).*\1/s, '').replace(/\S+:\/\/\S*/g, '');

function apiErrorOf(error: unknown): ApiError {
  // No response, a truncated one, or one that is not JSON.
  if (!(error instanceof TelegramError))
    return { kind: 'transient', description: messageOf(error) };

  const { code, description, parameters } = error;
  if (code === 429) {
    return { kind: 'wait', description, waitMs: (parameters?.retry_after ?? 5) * SECOND };
  }
  if (parameters?.migrate_to_chat_id !== undefined) {
    return { kind: 'moved', description, chatId: parameters.migrate_to_chat_id };
  }
  if (code === 401 || code === 404) return { kind: 'bad-token', description };
  if (code === 409) return { kind: 'conflict', description };
  const reason = reasonIn(description);
  if (UNRESOLVED.test(reason)) return { kind: 'transient', description };
  if (NO_TOPIC.test(reason)) return { kind: 'no-topic', description };
  if (NO_RIGHTS.test(reason)) return { kind: 'no-rights', description };
  if (code === 403 || GONE.test(reason)) return { kind: 'gone', description };
  if (/message is not modified/i.test(reason)) return { kind: 'unchanged', description };
  return { kind: code === 400 || code === 413 ? 'content' : 'transient', description };
}
