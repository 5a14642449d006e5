import { request } from 'undici';
import { DAY, HOUR, MINUTE, SECOND } from '../../common/domain/time/duration.js';
import { Network } from '../../common/infra/net/network.js';
import { transportFailure } from '../../common/infra/net/transport-failure.js';
import { unlessAborted, withDeadline } from '../../common/infra/runtime/deadline.js';
import { startLoop } from '../../common/infra/runtime/loop.js';
import type { Stoppable } from '../../common/infra/runtime/stopping.js';
import type { Chat } from '../../common/models/chat.js';
import { releaseAt } from '../delivery/routing.js';
import type { Rich } from '../render/rich.js';
import type { BotParts } from '../updates/context.js';
import { wordsFor } from '../wording/index.js';
import { signedHeaders, unsealEndpoint } from './endpoint.js';

const POST_MS = 10 * SECOND;
const GIVE_UP_MS = 3 * DAY;
/** If a replica dies while posting, another takes over the chat's posts after this long. */
const CLAIM_MS = MINUTE;
const CONCURRENCY = 50;
const POLL_MS = 500;

type Webhook = NonNullable<Chat['webhook']>;

/** Posts each chat's alerts to its webhook in order, independently of delivery to Telegram. */
export function startWebhookWorker(deps: BotParts): Stoppable {
  const { store, clock, log, settings, sender, key, stopping } = deps;
  const network = new Network(settings);
  const running = new Set<Promise<unknown>>();

  /**
   * Resolves to the reason for the failure, or undefined on success. Redirects are not followed.
   */
  async function attempt(
    chat: Chat,
    { sealed }: Webhook,
    id: string,
    body: string,
  ): Promise<Rich | undefined> {
    const [words, endpoint] = [wordsFor(chat), unsealEndpoint(key, sealed)];
    if (!endpoint) return words.webhook.locked;
    const [url, headers] = [new URL(endpoint.url), signedHeaders(endpoint, id, body, clock.now())];
    try {
      const response = await withDeadline(POST_MS, stopping, (signal) =>
        unlessAborted(
          network.through(url, (dispatcher) =>
            request(url, { method: 'POST', dispatcher, signal, headers, body }),
          ),
          signal,
        ),
      );
      response.body.on('error', () => undefined).destroy();
      return response.statusCode < 300 ? undefined : words.webhook.status(response.statusCode);
    } catch (error) {
      const { failure } = transportFailure(error);
      return failure.code === 'timeout' ? words.webhook.timedOut(POST_MS) : words.cause(failure);
    }
  }

  /** Uses RETRY_DELAYS first, then keeps doubling the last delay, up to an hour. */
  function waitMs(failures: number): number {
    const delays = settings.RETRY_DELAYS;
    return (
      delays[failures - 1] ??
      Math.min((delays.at(-1) ?? MINUTE) * 2 ** (failures - delays.length), HOUR)
    );
  }

  async function postOldest(chat: Chat): Promise<void> {
    const [chatId, { webhook }] = [Number(chat.id), chat];
    await store.posts.removeWhere({
      chatId,
      order: webhook && chat.status !== 'stopped' ? { lte: clock.now() - GIVE_UP_MS } : undefined,
    });
    const [post] = await store.posts.find({ where: { chatId }, orderBy: 'order', limit: 1 });
    const cause = post && webhook ? await attempt(chat, webhook, post.id, post.body) : undefined;
    if (post && !cause) await store.posts.remove(post.id);

    const failures = cause && webhook ? webhook.failures + (stopping.aborted ? 0 : 1) : 0;
    const now = clock.now();
    // During quiet hours or a snooze, the notice about the webhook is left for a later attempt.
    const mayNotify =
      releaseAt({ ...chat, digestAt: null }, { urgent: false, snoozedUntil: 0 }, now, now) <= now;
    const isTold =
      post && mayNotify ? failures > settings.RETRY_DELAYS.length : (webhook?.isTold ?? false);
    await store.chats.modify(chat.id, async (latest) => {
      if (!latest) return undefined;
      const isSame = webhook && latest.webhook?.sealed === webhook.sealed;
      const nextAt =
        now + (cause && isSame && !stopping.aborted ? waitMs(failures) : post ? 0 : POLL_MS);
      const postAt = (await store.posts.count({ chatId })) > 0 ? nextAt : null;
      return {
        ...latest,
        postAt,
        webhook: isSame
          ? { ...webhook, failures: post ? failures : webhook.failures, isTold }
          : latest.webhook,
      };
    });
    if (!webhook || isTold === webhook.isTold || chat.status !== 'active') return;
    const words = wordsFor(chat).webhook;
    await sender.reply(
      { chatId },
      { text: cause ? words.failing(webhook.host, cause) : words.back(webhook.host) },
    );
  }

  const loop = startLoop('webhook posts', deps, async () => {
    const room = CONCURRENCY - running.size;
    const where = { postAt: { lte: clock.now() } };
    for (const chat of room > 0
      ? await store.chats.find({ where, orderBy: 'postAt', limit: room })
      : []) {
      if (
        stopping.aborted ||
        !(await store.chats.save({ ...chat, postAt: clock.now() + CLAIM_MS }, chat))
      )
        continue;
      const posting = postOldest(chat)
        .catch((err: unknown) =>
          log.error({ err, chatId: chat.id }, 'a webhook post was not recorded'),
        )
        .finally(() => {
          running.delete(posting);
          loop.wake();
        });
      running.add(posting);
    }
    return POLL_MS;
  });

  return {
    async stop() {
      await loop.stop();
      await Promise.all(running);
      await network.close();
    },
  };
}
