/** Decides which of the sealed headers in an export open for whoever imports it. */

import type { Credentials } from '../../common/domain/reading/request.js';
import { digestOfSealed } from '../../common/infra/secrets/old-headers.js';
import type { Chat } from '../../common/models/chat.js';
import type { Watch } from '../../common/models/watch.js';
import { headersOf, openHeaders } from '../secrets/headers.js';
import { hasOwner, mayUse, type Actor } from '../secrets/owner.js';
import type { Registry } from '../watches/registry.js';

export type HeaderOpener = (sealed: string) => Credentials | undefined;

interface Importer {
  registry: Registry;
  key: Buffer;
  actor: Actor;
  isOperator?: boolean;
}

const contentOf = ({ origin, headers }: Credentials): string => JSON.stringify([origin, headers]);

export async function headerOpener(
  { registry, key, actor, isOperator }: Importer,
  chat: Chat,
  watches: Watch[],
): Promise<HeaderOpener> {
  // Format 2 sealed the same headers anew at each /url, so an export may hold an earlier seal.
  const inUse = new Set(
    watches.flatMap(({ request }) => {
      const saved = headersOf(key, request, actor.chatId);
      return saved && mayUse(actor, saved) ? [contentOf(saved)] : [];
    }),
  );
  // A new installation that was given the old key has no record of any chat. If it serves only
  // this one, that is somebody moving their own bot.
  const isOnlyChat = await registry.isOnlyChat(actor.chatId);

  return (sealed) => {
    const saved = openHeaders(key, sealed);
    if (!saved) return undefined;
    if (hasOwner(saved) && mayUse(actor, saved)) return saved;
    const givenToChat = { ...saved, onlyIn: actor.chatId };
    // In a group, the other admins still may not move what one of them set.
    if (isOperator) return actor.chatId < 0 ? givenToChat : { ...givenToChat, setBy: undefined };
    if (hasOwner(saved)) return undefined;
    const isFromHere =
      chat.oldHeaders.includes(digestOfSealed(sealed)) || inUse.has(contentOf(saved));
    return isFromHere || isOnlyChat ? givenToChat : undefined;
  };
}
