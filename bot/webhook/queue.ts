import { itemListsOf } from '../../common/domain/diff.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import type { Alert } from '../../common/models/alert.js';
import { changeId } from '../../common/models/change.js';
import type { Chat } from '../../common/models/chat.js';
import type { Watch } from '../../common/models/watch.js';
import {
  isAnswer,
  saveReceipt,
  withDiff,
  type DeliveryParts,
  type PendingAlert,
} from '../delivery/outbox.js';
import { render } from '../render/alert.js';
import { titleOf } from '../render/heading.js';
import { plainText } from '../render/rich.js';
import { wordsFor, type Words } from '../wording/index.js';

function payloadOf(words: Words, watch: Watch, alert: Alert): object {
  const { news, at, title, url } = alert;
  const change = news.type === 'change' ? news : undefined;
  return {
    type: news.type,
    timestamp: new Date(at).toISOString(),
    watch: { number: watch.number, name: titleOf(watch, title, url), url },
    text: plainText(render(words, watch, alert).text),
    diff: change?.diff?.map(({ removed, added, links, detail }) => ({
      removed,
      added,
      links,
      detail,
    })),
    items: change?.diff ? itemListsOf(change.diff) : undefined,
    before: change?.move?.before,
    after: change?.move?.after,
    error: news.type === 'failing' ? news.failure.code : undefined,
  };
}

export async function queuePost(
  { store, clock }: Pick<Dependencies, 'store' | 'clock'>,
  post: { id: string; chatId: number; order: number },
  payload: object,
): Promise<void> {
  await store.posts.save({ ...post, body: JSON.stringify({ id: post.id, ...payload }) });
  // Write even if nothing changes, so that a worker about to clear `postAt` gets a version conflict
  // and sees this post.
  await store.chats.modify(
    String(post.chatId),
    (chat) => chat && { ...chat, postAt: chat.postAt ?? clock.now() },
  );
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
      id: changeId(watch.id, alert.seq),
      chatId: watch.chatId,
      order: deps.nextOrder(),
    };
    await queuePost(deps, post, payloadOf(wordsFor(chat), watch, await withDiff(deps.store, item)));
    await saveReceipt(deps, watch.id, { postSeq: alert.seq });
  }
}
