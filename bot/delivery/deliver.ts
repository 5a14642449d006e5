import type { Chat } from '../../common/models/chat.js';
import type { Message } from '../render/message.js';
import type { Refusal } from '../telegram/refusal.js';
import type { Place } from '../telegram/sender.js';
import { withoutKnownOutages } from './outages.js';
import type { Item } from './owed.js';
import type { Parcel } from './parcel.js';
import { isRefusedForGood, type Delivering } from './sign.js';

/** How the progress of a parcel is kept, so that a restart sends no part of it again. */
interface Progress {
  isTextOut: boolean;
  markTextOut: () => Promise<unknown>;
  markDone: () => Promise<unknown>;
}

/** An audience can open the page, and nothing else. */
export const forAudience = (message: Message): Message => ({
  ...message,
  buttons: message.buttons?.map((row) => row.filter((button) => 'url' in button)),
});

/** A repair takes effect as its notice leaves the outbox, even if that notice is then held. */
export async function applyRepairs({ registry }: Delivering, items: Item[]): Promise<void> {
  for (const {
    watch,
    alert: { news },
  } of items) {
    if (news.type === 'repaired') await registry.repair(watch, news.selector, news.revision);
  }
}

/** `owner` is the chat that the watches belong to. */
export async function deliverParcel(
  deps: Delivering,
  owner: Chat,
  place: Place,
  { items, message }: Parcel,
  progress: Progress,
): Promise<Refusal | undefined> {
  const { registry, sender } = deps;
  const to = { ...place, priority: 'alert' } as const;
  const shown = message && (String(place.chatId) === owner.id ? message : forAudience(message));
  if (shown && !progress.isTextOut) {
    const sent = await sender.send(to, shown);
    if (!sent.ok) return sent.refusal;
  }
  if (message?.attachment) {
    await progress.markTextOut();
    // Its buttons say which watch a reply to it is about.
    const sent = await sender.sendFile(to, message.attachment, {
      text: [],
      buttons: shown?.buttons,
    });
    if (!sent.ok && !isRefusedForGood(sent)) return sent.refusal;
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
