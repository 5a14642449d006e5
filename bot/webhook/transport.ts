import { request } from 'undici';
import { DAY, HOUR, SECOND } from '../../common/domain/time/duration.js';
import type { Network } from '../../common/infra/net/network.js';
import { transportFailure } from '../../common/infra/net/transport-failure.js';
import { unlessAborted, withDeadline } from '../../common/infra/runtime/deadline.js';
import type { Store } from '../../common/infra/store/store.js';
import type { Chat } from '../../common/models/chat.js';
import type { Post } from '../../common/models/delivery.js';
import { retryWrite } from '../delivery/outbox.js';
import { findPosts, setDueAt } from '../delivery/queue.js';
import { retryDelayMs } from '../delivery/retry.js';
import { releaseAt } from '../delivery/routing.js';
import type { Transport } from '../delivery/worker.js';
import type { Rich } from '../render/rich.js';
import type { BotParts } from '../updates/context.js';
import { wordsFor, type Words } from '../wording/index.js';
import { signedHeaders, unsealEndpoint } from './endpoint.js';
import { outletRequest, OUTLETS } from './outlets.js';
import { postsOf } from './queue.js';

const POST_MS = 10 * SECOND;
const GIVE_UP_MS = 3 * DAY;
const PAGE_SIZE = 100;

type Webhook = NonNullable<Chat['webhook']>;

interface PostParts extends BotParts {
  network: Network;
}

/** Delivery to webhooks. A round is one post, so that chats with a backlog take turns. */
export const webhookTransport = (deps: PostParts): Transport => ({
  via: 'webhook',
  maxAtOnce: 50,
  async deliverNext(chatId) {
    await deps.leases.hold(`posts ${chatId}`, () => postOldest(deps, chatId));
    return 'done';
  },
});

async function postOldest(deps: PostParts, chatId: number): Promise<void> {
  const { store, registry, clock, settings, stopping } = deps;
  const [post] = await findPosts(store, { where: postsOf(chatId), orderBy: 'order', limit: 1 });
  if (!post) return;
  const chat = await registry.chat(chatId);
  const { webhook } = chat;
  if (!webhook || chat.status === 'stopped') return store.deliveries.removeWhere(postsOf(chatId));
  // The oldest post always needs a `dueAt`, or nothing would wake its webhook after a crash.
  if (post.dueAt === null) return setDueAt(store, post.id, clock.now());
  await clearLaterDueTimes(deps, post);
  if (post.dueAt > clock.now()) return;
  if (post.order <= clock.now() - GIVE_UP_MS) return dequeue(deps, post);

  await confirmQueued(store, post);
  const { cause, waitMs = 0 } = await attempt(deps, wordsFor(chat), webhook, post);
  // A 429 with Retry-After counts as a failure only once the post is an hour old.
  if (waitMs > 0 && post.order > clock.now() - HOUR) {
    await store.deliveries.save({ ...post, dueAt: clock.now() + waitMs }, post);
    return;
  }
  if (cause && stopping.aborted) return;
  const failures = cause ? webhook.failures + 1 : 0;
  if (cause) {
    // The wait is stored, since it may be an hour. If /webhook has just set a new address, this
    // write fails on the version and the post stays due.
    const dueAt =
      clock.now() + Math.max(waitMs, retryDelayMs({ kind: 'endpoint' }, failures, settings));
    await store.deliveries.save({ ...post, dueAt }, post);
  } else {
    await retryWrite(deps, () =>
      dequeue(deps, post, webhook.outlet && OUTLETS[webhook.outlet].gapMs),
    );
  }
  await reportHealth(deps, chat, webhook, failures, cause);
}

/** Only the oldest post should wake the worker. */
async function clearLaterDueTimes({ store, clock }: PostParts, oldest: Post): Promise<void> {
  const where = { ...postsOf(oldest.chatId), dueAt: { lte: clock.now() } };
  const due = await findPosts(store, { where, limit: PAGE_SIZE });
  const later = due.filter(({ id }) => id !== oldest.id);
  await Promise.all(later.map((post) => store.deliveries.save({ ...post, dueAt: null }, post)));
}

/** The next post is made due first, so that a crash cannot leave the queue with no due post. */
async function dequeue({ store, clock }: PostParts, post: Post, gapMs = 0): Promise<void> {
  const where = postsOf(post.chatId);
  const oldest = await findPosts(store, { where, orderBy: 'order', limit: 2 });
  const next = oldest.find(({ id }) => id !== post.id);
  if (next) await setDueAt(store, next.id, clock.now() + gapMs);
  await store.deliveries.remove(post.id);
}

/** `queuePosts` may have crashed before saving the receipt, and must not queue this post again. */
async function confirmQueued(store: Store, { source }: Post): Promise<void> {
  if (!source) return;
  await store.receipts.modify(source.watchId, (receipt) =>
    receipt && receipt.postSeq < source.seq ? { ...receipt, postSeq: source.seq } : undefined,
  );
}

/** Resolves to the cause of a failure, and any wait that the endpoint asks for. Redirects are not followed. */
async function attempt(
  { key, network, clock, stopping }: PostParts,
  words: Words,
  { sealed, outlet }: Webhook,
  post: Post,
): Promise<{ cause?: Rich; waitMs?: number }> {
  const endpoint = unsealEndpoint(key, sealed);
  if (!endpoint) return { cause: words.webhook.locked };
  const url = new URL(endpoint.url);
  const { body, headers: own } = outlet
    ? outletRequest(outlet, post.body, words.webhook.test)
    : { body: post.body, headers: {} };
  const headers = { ...signedHeaders(endpoint, post.postId, body, clock.now()), ...own };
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
    const { statusCode } = response;
    const waitMs = Math.ceil(Number(response.headers['retry-after']) * SECOND);
    if (statusCode === 429 && waitMs > 0)
      return {
        cause: words.webhook.status(statusCode),
        waitMs: Math.min(Math.max(waitMs, SECOND), HOUR),
      };
    return statusCode < 300 ? {} : { cause: words.webhook.status(statusCode) };
  } catch (error) {
    const { failure } = transportFailure(error);
    return {
      cause: failure.code === 'timeout' ? words.webhook.timedOut(POST_MS) : words.cause(failure),
    };
  }
}

/** Counts the failures in a row. Tells the chat once that the webhook is failing, and once that it is back. */
async function reportHealth(
  { store, sender, clock, settings }: PostParts,
  chat: Chat,
  webhook: Webhook,
  failures: number,
  cause: Rich | undefined,
): Promise<void> {
  const now = clock.now();
  // During quiet hours or a snooze, the notice is left for a later attempt.
  const mayNotify =
    releaseAt({ ...chat, digestAt: null }, { urgent: false, snoozedUntil: 0 }, now, now) <= now;
  const isTold = mayNotify ? failures > settings.RETRY_DELAYS.length : webhook.isTold;
  if (failures === webhook.failures && isTold === webhook.isTold) return;
  await store.chats.modify(chat.id, (latest) =>
    latest?.webhook?.sealed === webhook.sealed
      ? { ...latest, webhook: { ...webhook, failures, isTold } }
      : undefined,
  );
  if (isTold === webhook.isTold || chat.status !== 'active') return;
  const words = wordsFor(chat).webhook;
  await sender.reply(
    { chatId: Number(chat.id) },
    { text: cause ? words.failing(webhook.host, cause) : words.back(webhook.host) },
  );
}
