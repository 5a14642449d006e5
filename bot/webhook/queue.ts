import { itemListsOf } from '../../common/domain/diff.js';
import { unpackDiff } from '../../common/domain/large-diff.js';
import type { Logger } from '../../common/infra/runtime/logger.js';
import type { Store } from '../../common/infra/store/store.js';
import type { Alert } from '../../common/models/alert.js';
import { changeId } from '../../common/models/change.js';
import type { Chat } from '../../common/models/chat.js';
import { newPost, type Post } from '../../common/models/delivery.js';
import type { Watch } from '../../common/models/watch.js';
import type { Posted } from '../api/schemas.js';
import { renderSafely } from '../delivery/fallback.js';
import {
  isAnswer,
  saveReceipt,
  withDiff,
  type DeliveryParts,
  type PendingAlert,
} from '../delivery/outbox.js';
import { findPosts, setDueAt } from '../delivery/queue.js';
import { titleOf } from '../render/heading.js';
import { unstyledText } from '../render/rich.js';
import { wordsFor, type Words } from '../wording/index.js';

export function payloadOf(
  log: Logger,
  words: Words,
  watch: Watch,
  alert: Alert,
): Omit<Posted, 'id'> {
  const { news, at, title, url } = alert;
  const change = news.type === 'change' ? news : undefined;
  const diff = change?.diff ? unpackDiff(change.diff) : undefined;
  return {
    type: news.type,
    timestamp: new Date(at).toISOString(),
    watch: { number: watch.number, name: titleOf(watch, title, url), url },
    text: unstyledText(renderSafely(log, words, watch, alert).text),
    diff: diff?.map(({ removed, added, links, detail }) => ({
      removed,
      added,
      links,
      detail,
    })),
    items: diff && itemListsOf(diff),
    before: change?.move?.before,
    after: change?.move?.after,
    error: news.type === 'failing' ? news.failure.code : undefined,
  };
}

/** Selects the posts of a chat's webhook in the delivery queue. */
export const postsOf = (chatId: number): Pick<Post, 'via' | 'to'> => ({
  via: 'webhook',
  to: String(chatId),
});

export async function queuePost(
  store: Store,
  post: Pick<Post, 'postId' | 'chatId' | 'order' | 'source'>,
  payload: object,
): Promise<void> {
  const body = JSON.stringify({ id: post.postId, ...payload });
  await store.deliveries.save(newPost({ ...post, body }));
}

/** Ends the wait for the next retry, so that a new address is tried at once. */
export async function retryPostsNow(store: Store, chatId: number, now: number): Promise<void> {
  const [oldest] = await findPosts(store, { where: postsOf(chatId), orderBy: 'order', limit: 1 });
  if (oldest) await setDueAt(store, oldest.id, now);
}

/** Copies alerts for the chat's webhook before they leave their outboxes. Safe to repeat. */
export async function queuePosts(
  deps: DeliveryParts,
  chat: Chat,
  pending: PendingAlert[],
): Promise<void> {
  if (!chat.webhook) return;
  for (const item of pending) {
    const { watch, alert, receipt } = item;
    if (alert.seq <= receipt.postSeq || isAnswer(alert) || alert.news.type === 'outage') continue;
    const post = {
      source: { watchId: watch.id, seq: alert.seq },
      postId: changeId(watch.id, alert.seq),
      chatId: watch.chatId,
      order: deps.nextOrder(),
    };
    const payload = payloadOf(deps.log, wordsFor(chat), watch, await withDiff(deps.store, item));
    await queuePost(deps.store, post, payload);
    await saveReceipt(deps, watch.id, { postSeq: alert.seq });
  }
}
