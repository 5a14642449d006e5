import { MINUTE } from '../../common/domain/time/duration.js';
import type { Store } from '../../common/infra/store/store.js';
import type { Chat } from '../../common/models/chat.js';
import { render, type Rendered } from '../render/alert.js';
import { merged, type Told } from '../render/merged.js';
import type { Message } from '../render/message.js';
import { fitsOneMessage } from '../render/telegram-html.js';
import type { ApiError } from '../telegram/api.js';
import type { ChatAddress } from '../telegram/sender.js';
import { wordsFor } from '../wording/index.js';
import { isPermanentFailure, withDiff, type DeliveryParts, type WatchAlert } from './outbox.js';

/** One message, and the alerts that it settles. */
export interface Batch {
  items: WatchAlert[];
  /** Missing when none of the items needs saying. */
  message: Rendered | undefined;
}

/** Merges as many of the oldest alerts as fit into one message. */
export async function buildBatch(store: Store, chat: Chat, waiting: WatchAlert[]): Promise<Batch> {
  const words = wordsFor(chat);
  const fresh = new Set(withoutKnownOutages(waiting, chat.outage).fresh);
  const items: WatchAlert[] = [];
  const parts: Told[] = [];

  for (const item of waiting) {
    if (fresh.has(item)) {
      const part = { ...item, rendered: render(words, item.watch, await withDiff(store, item)) };
      if (part.rendered.attachment ?? part.rendered.isAlone) {
        if (items.length > 0) break;
        return { items: [item], message: part.rendered };
      }
      if (parts.length > 0 && !fitsOneMessage(merged(words, [...parts, part])?.text ?? [])) break;
      parts.push(part);
    }
    items.push(item);
  }
  return { items, message: merged(words, parts) };
}

/** How the progress of a parcel is kept, so that a restart sends no part of it again. */
interface Progress {
  isTextOut: boolean;
  markTextOut: () => Promise<unknown>;
  markDone: () => Promise<unknown>;
}

/** An audience can open the page, and nothing else. */
export const forDestination = (message: Message): Message => ({
  ...message,
  buttons: message.buttons?.map((row) => row.filter((button) => 'url' in button)),
});

/** A repair takes effect as its notice leaves the outbox, even if that notice is then held. */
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

/** `owner` is the chat that the watches belong to. */
export async function sendBatch(
  deps: DeliveryParts,
  owner: Chat,
  place: ChatAddress,
  { items, message }: Batch,
  progress: Progress,
): Promise<ApiError | undefined> {
  const { registry, sender } = deps;
  const to = { ...place, priority: 'alert' } as const;
  const shown = message && (String(place.chatId) === owner.id ? message : forDestination(message));
  if (shown && !progress.isTextOut) {
    const sent = await sender.send(to, shown);
    if (!sent.ok) return sent.apiError;
  }
  if (message?.attachment) {
    await progress.markTextOut();
    // Its buttons say which watch a reply to it is about.
    const sent = await sender.sendFile(to, message.attachment, {
      text: [],
      buttons: shown?.buttons,
    });
    if (!sent.ok && !isPermanentFailure(sent)) return sent.apiError;
  }
  await progress.markDone();

  const { outage } = withoutKnownOutages(items, owner.outage);
  if (outage !== owner.outage)
    await deps.store.chats.modify(owner.id, (chat) => chat && { ...chat, outage });
  // Taken only now, so that an unchanged check needs no browser and an alert never waits for one.
  const changed = items.filter(
    ({ watch, alert }) => watch.withPictures && alert.news.type === 'change',
  );
  for (const watch of new Map(changed.map((item) => [item.watch.id, item.watch])).values())
    await registry.askForPicture(watch, true);
  return undefined;
}

type Outage = Chat['outage'];

function isKnown(known: Outage, news: NonNullable<Outage>): boolean {
  if (news.over) return known === null || known.over;
  // Answers that come in late can move the start of one outage a little.
  return known !== null && news.since <= known.since + (known.over ? 0 : MINUTE);
}

/** Every watch reports an outage of our own network, and a chat hears of it once. */
export function withoutKnownOutages(
  items: WatchAlert[],
  known: Outage,
): { fresh: WatchAlert[]; outage: Outage } {
  let outage = known;
  const fresh = items.filter(({ alert: { news } }) => {
    if (news.type !== 'outage') return true;
    if (isKnown(outage, news)) return false;
    outage = { since: news.since, over: news.over };
    return true;
  });
  return { fresh, outage };
}
