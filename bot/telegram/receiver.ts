import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Update } from 'telegraf/types';
import { z } from 'zod';
import { collect } from '../../common/infra/net/collect.js';
import { whenAborted } from '../../common/infra/runtime/deadline.js';
import { serveHttp, type Answer } from '../../common/infra/runtime/http-server.js';
import { OperatorError } from '../../common/infra/runtime/operator-error.js';
import type { ApiError } from './api.js';
import { retryUntilAnswered, UPDATE_KINDS, type ListenerParts } from './retry.js';

const MAX_UPDATE_BYTES = 1024 * 1024;

export const updateSchema = z.custom<Update>(
  (value) => z.object({ update_id: z.number() }).safeParse(value).success,
);

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

function throwIfUrlRejected({ kind, description }: ApiError): void {
  if (kind === 'content')
    throw new OperatorError(`Telegram does not accept TELEGRAM_WEBHOOK_URL (${description}).`);
}

/**
 * Webhook mode. Telegram gets its 200 only after `accept` has resolved, and otherwise posts the
 * update again. Telegraf's handler is not used: it decodes the body chunk by chunk, with no size
 * limit.
 */
export async function receive(
  deps: ListenerParts,
  url: string,
  accept: (update: Update) => Promise<void>,
): Promise<void> {
  const { api, settings, stopping: signal } = deps;
  // The default is derived from the token, so that all replicas agree without a setting.
  const secret_token =
    settings.TELEGRAM_WEBHOOK_SECRET ??
    createHmac('sha256', settings.TELEGRAM_BOT_TOKEN ?? '')
      .update('webhook')
      .digest('hex');

  async function answer(request: IncomingMessage): Promise<Answer> {
    const given = String(request.headers['x-telegram-bot-api-secret-token']);
    if (!timingSafeEqual(digest(given), digest(secret_token))) return { status: 403 };
    if (request.method !== 'POST') return { status: 405 };
    if (Number(request.headers['content-length']) > MAX_UPDATE_BYTES) return { status: 413 };
    const body = await collect(request, MAX_UPDATE_BYTES);
    const update = await Promise.try(() => updateSchema.parse(JSON.parse(body.toString()))).catch(
      () => undefined,
    );
    if (!update) return { status: 400 };
    await accept(update);
    return { status: 200, body: '' };
  }

  const server = await serveHttp('TELEGRAM_WEBHOOK_PORT', settings.TELEGRAM_WEBHOOK_PORT, answer);
  try {
    await retryUntilAnswered(
      deps,
      () =>
        api.call('setWebhook', { url, secret_token, allowed_updates: UPDATE_KINDS }, { signal }),
      throwIfUrlRejected,
    );
    await whenAborted(signal);
  } finally {
    await server.stop();
  }
}
