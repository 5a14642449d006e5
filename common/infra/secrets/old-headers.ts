/**
 * Format 2 sealed headers without their owner, and its exports name no chat. Only the store knows
 * where such a header came from, and it must still know after the watch is edited or removed.
 */

import { createHash } from 'node:crypto';
import type { Store } from '../store/store.js';

export const digestOfSealed = (sealed: string): string =>
  createHash('sha256').update(sealed).digest('base64url').slice(0, 22);

/** Records in each chat which sealed headers its watches hold. Safe to repeat. */
export async function recordOldHeaders({ watches, chats }: Store): Promise<void> {
  for await (const page of watches.pages()) {
    for (const { chatId, request } of page) {
      if (!request.secret) continue;
      const digest = digestOfSealed(request.secret.sealed);
      await chats.modify(
        String(chatId),
        (chat) => chat && { ...chat, oldHeaders: [...new Set([...chat.oldHeaders, digest])] },
      );
    }
  }
}
