import type { Chat } from '../../common/models/chat.js';
import type { Store } from '../../common/store/store.js';
import { render, type Rendered } from '../render/alert.js';
import { merged, type Told } from '../render/merged.js';
import { fitsOneMessage } from '../render/telegram-html.js';
import { wordsFor } from '../wording/index.js';
import { withoutKnownOutages } from './outages.js';
import { withDiff, type Item } from './owed.js';

/** One message, and the alerts that it settles. */
export interface Parcel {
  items: Item[];
  /** Missing when none of the items needs saying. */
  message: Rendered | undefined;
}

/** Merges as many of the oldest alerts as fit into one message. */
export async function pack(store: Store, chat: Chat, waiting: Item[]): Promise<Parcel> {
  const words = wordsFor(chat);
  const fresh = new Set(withoutKnownOutages(waiting, chat.outage).fresh);
  const items: Item[] = [];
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
