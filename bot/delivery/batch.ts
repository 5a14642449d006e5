/** Merges alerts into one message (a batch), and sends it with its attachment. */

import { MINUTE } from '../../common/domain/time/duration.js';
import { changeId } from '../../common/models/change.js';
import type { Chat } from '../../common/models/chat.js';
import type { Rendered } from '../render/alert.js';
import { heading, openAndSettings, tagOf } from '../render/heading.js';
import { mergeAlerts, type RenderedAlert } from '../render/merged.js';
import type { Message } from '../render/message.js';
import { lines } from '../render/rich.js';
import { withUndoneNote } from '../render/summary.js';
import { fitsOneMessage } from '../render/telegram-html.js';
import type { ApiError } from '../telegram/api.js';
import type { ChatAddress } from '../telegram/sender.js';
import { afterRouteNotice } from '../watches/route-notices.js';
import { wordsFor, type Words } from '../wording/index.js';
import { renderSafely, sendPlainer, type Target } from './fallback.js';
import { isPermanentFailure, withDiff, type DeliveryParts, type WatchAlert } from './outbox.js';
import { addressOf } from './routing.js';

/** One message, and the alerts that it delivers. */
export interface Batch {
  items: WatchAlert[];
  /**
   * Undefined if there is nothing to send, as when all items repeat an outage that was already
   * reported.
   */
  message: Rendered | undefined;
}

/** Merges as many of the oldest alerts as fit into one message. */
export async function buildBatch(
  { store, log }: DeliveryParts,
  chat: Chat,
  waiting: WatchAlert[],
): Promise<Batch> {
  const words = wordsFor(chat);
  const fresh = new Set(withoutReportedOutages(waiting, chat).fresh);
  const items: WatchAlert[] = [];
  const parts: RenderedAlert[] = [];

  for (const item of waiting) {
    if (fresh.has(item)) {
      const rendered = renderSafely(log, words, item.watch, await withDiff(store, item));
      const part = { ...item, rendered: withUndoneNote(words, item, rendered) };
      if (part.rendered.attachment ?? part.rendered.isAlone) {
        if (items.length > 0) break;
        return { items: [item], message: part.rendered };
      }
      if (parts.length > 0 && !fitsOneMessage(mergeAlerts(words, [...parts, part])?.text ?? []))
        break;
      parts.push(part);
    }
    items.push(item);
  }
  return { items, message: mergeAlerts(words, parts) };
}

/** Where alerts are sent from: the outboxes or the queue. */
interface Source<T> {
  /** Makes a message of the first alerts. */
  build: (waiting: T[]) => Promise<Batch>;
  /** These save how far a batch has been sent, so that a restart repeats no part of it. */
  isTextOut: boolean;
  markTextOut: (sent: T[]) => Promise<unknown>;
  markDone: (sent: T[]) => Promise<unknown>;
  /** Has the alerts of a summary sent again as ordinary messages. */
  splitSummary?: (sent: T[]) => Promise<void>;
}

/**
 * Sends one batch of the oldest alerts, and resolves to the alerts that were in it. A batch whose
 * content is refused is halved until the alert at fault is alone. `owner` is the chat that the
 * watches belong to.
 */
export async function sendOldest<T extends WatchAlert>(
  deps: DeliveryParts,
  owner: Chat,
  address: ChatAddress,
  waiting: T[],
  source: Source<T>,
): Promise<{ items: T[]; error: ApiError | undefined }> {
  const batch = await source.build(waiting);
  const items = waiting.slice(0, batch.items.length);
  const to = { ...address, priority: 'alert' } as const;
  const outcome = await sendMessage(deps, owner, to, batch.message, {
    isTextOut: source.isTextOut,
    markTextOut: () => source.markTextOut(items),
  });
  const [first] = items;
  let error = outcome === 'file-refused' ? undefined : outcome;
  if (outcome === 'file-refused' && first) {
    if (batch.message?.hasOnlyExcerpts && source.splitSummary) {
      await source.splitSummary(items);
      return { items: [], error: undefined };
    }
    const [shown = first] = withoutReportedOutages(items, owner).fresh;
    const text = wordsFor(owner).alert.shortened(tagOf(shown.watch));
    const sent = await deps.sender.send(to, { text });
    if (!sent.ok && !isPermanentFailure(sent)) error = sent.apiError;
  }
  if (error?.kind === 'content' && first) {
    if (items.length > 1)
      return sendOldest(deps, owner, address, items.slice(0, Math.ceil(items.length / 2)), source);
    const sent = await sendPlainer(deps, wordsFor(owner), to, first);
    error = sent.ok ? undefined : sent.apiError;
  }
  if (!error) {
    await source.markDone(items);
    await followUp(deps, owner, items);
  }
  return { items, error };
}

async function sendMessage(
  { sender }: DeliveryParts,
  owner: Chat,
  to: Target,
  message: Rendered | undefined,
  progress: { isTextOut: boolean; markTextOut: () => Promise<unknown> },
): Promise<ApiError | 'file-refused' | undefined> {
  const shown = message && (String(to.chatId) === owner.id ? message : forDestination(message));
  // A batch that has shrunk since its text went out may have no file now, and then its text is all of it.
  if (shown && !(progress.isTextOut && message.attachment)) {
    const sent = await sender.send(to, shown);
    if (!sent.ok) return sent.apiError;
  }
  if (message?.attachment) {
    await progress.markTextOut();
    // The file gets the buttons too, because they identify the watch when someone replies to it.
    const sent = await sender.sendFile(to, message.attachment, {
      text: [],
      buttons: shown?.buttons,
    });
    if (!sent.ok) return isPermanentFailure(sent) ? 'file-refused' : sent.apiError;
  }
  return undefined;
}

async function followUp(deps: DeliveryParts, owner: Chat, items: WatchAlert[]): Promise<void> {
  const { store, registry } = deps;
  for (const item of items) await sendPictureOf(deps, wordsFor(owner), item);
  const { outage, routeNotices } = withoutReportedOutages(items, owner);
  if (outage !== owner.outage || routeNotices !== owner.routeNotices)
    await store.chats.modify(owner.id, (chat) => chat && { ...chat, outage, routeNotices });
  if (items.some(({ alert: { news } }) => news.type === 'change' && news.review?.isFirst))
    await store.chats.modify(owner.id, (chat) => chat && { ...chat, isToldOfModel: true });
  // Pictures are requested only now, so that an unchanged check needs no browser and no alert waits
  // for one.
  const changed = items.filter(
    ({ watch, alert }) => watch.withPictures && alert.news.type === 'change',
  );
  for (const watch of new Map(changed.map((item) => [item.watch.id, item.watch])).values())
    await registry.askForPicture(watch, true);
}

/** Sends an alert's picture, if any. The alert is already delivered, so this stops after a few tries. */
export async function sendPictureOf(
  { store, sender }: DeliveryParts,
  words: Words,
  { watch, alert }: WatchAlert,
): Promise<void> {
  const isChange = alert.news.type === 'change';
  const picture =
    alert.hasPicture &&
    (await store.pictures.get(isChange ? changeId(watch.id, alert.seq) : watch.id));
  if (!picture) return;
  const file = {
    name: isChange ? 'change.jpg' : 'steps.jpg',
    content: Buffer.from(picture.jpeg, 'base64'),
  };
  const text = isChange
    ? lines(heading(watch, alert.title, alert.url), words.details.beforeAndAfter)
    : words.steps.picture;
  const [to, caption] = [
    addressOf(watch, alert),
    { text, buttons: [openAndSettings(words, watch)] },
  ];
  await sender.retry(to.chatId, () =>
    sender.sendFile(
      { ...to, priority: isChange ? 'alert' : 'reply' },
      file,
      to.chatId === watch.chatId ? caption : forDestination(caption),
    ),
  );
}

/** A destination gets only the link buttons, since it may not change the watch. */
export const forDestination = (message: Message): Message => ({
  ...message,
  buttons: message.buttons?.map((row) => row.filter((button) => 'url' in button)),
});

/**
 * Saves repaired selectors. This happens when the alert leaves the outbox, even if it is then
 * deferred.
 */
export async function applyRepairs(
  { registry }: DeliveryParts,
  items: WatchAlert[],
): Promise<void> {
  for (const {
    watch,
    alert: { news },
  } of items) {
    if (news.type === 'repaired') await registry.repair(watch, news.selector, news.revision);
  }
}

type Outage = Chat['outage'];

/**
 * Every watch reports an outage of our own network, or of its route. This drops the repeats, so
 * that a chat is told once.
 */
export function withoutReportedOutages(
  items: WatchAlert[],
  reported: Chat,
): { fresh: WatchAlert[] } & Pick<Chat, 'outage' | 'routeNotices'> {
  let { outage, routeNotices } = reported;
  const fresh = items.filter(({ alert }) => {
    const { news } = alert;
    if (news.type !== 'outage') {
      const next = afterRouteNotice(routeNotices, alert);
      routeNotices = next ?? routeNotices;
      return next !== undefined;
    }
    if (isReported(outage, news)) return false;
    outage = { since: news.since, over: news.over };
    return true;
  });
  return { fresh, outage, routeNotices };
}

function isReported(reported: Outage, news: NonNullable<Outage>): boolean {
  if (news.over) return reported === null || reported.over;
  // Late responses can shift the start time of the same outage a little.
  return reported !== null && news.since <= reported.since + (reported.over ? 0 : MINUTE);
}
