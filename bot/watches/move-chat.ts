import type { Dependencies } from '../../common/infra/runtime/service.js';
import { rerouteDeferred } from '../delivery/routing.js';
import type { Registry } from './registry.js';

/** A group became a supergroup, which has another id. Safe to repeat. */
export async function moveChat(
  deps: Pick<Dependencies, 'store' | 'clock'> & { registry: Registry },
  fromId: number,
  toId: number,
): Promise<void> {
  const { store, clock, registry } = deps;
  const from = await store.chats.get(String(fromId));
  if (!from) return;
  const moving = await store.watches.find({ where: { chatId: fromId }, orderBy: 'number' });
  // Telegram notifies both chats of the move, so another run may already have moved some watches.
  const movingIds = new Set(moving.map(({ id }) => id));
  const there = await store.watches.find({ where: { chatId: toId } });
  const taken = new Set(there.filter(({ id }) => !movingIds.has(id)).map(({ number }) => number));
  const to = await registry.changeChat(toId, (chat) => ({
    // Copy the old settings only if the new chat has not added watches of its own.
    ...(chat.lastNumber === 0 && { ...from, id: chat.id, firstMessageId: 0, question: null }),
    formerId: fromId,
    oldHeaders: [...new Set([...chat.oldHeaders, ...from.oldHeaders])],
    status: from.status === 'stopped' ? 'stopped' : chat.status,
    lastNumber: Math.max(chat.lastNumber, from.lastNumber) + (taken.size > 0 ? moving.length : 0),
  }));

  let spare = to.lastNumber - moving.length;
  for (const watch of moving) {
    const number = taken.has(watch.number) ? ++spare : watch.number;
    // Message ids of the old group mean nothing in the new one.
    const manualChecks = watch.looks.map((manualCheck) => ({ ...manualCheck, messageId: null }));
    const suspended = to.status !== 'active' || watch.binnedUntil !== null;
    await registry.change(watch, { chatId: toId, number, looks: manualChecks, suspended });
  }
  for (const { id } of await store.deliveries.find({ where: { chatId: fromId, via: 'webhook' } })) {
    const moved = { chatId: toId, to: String(toId), dueAt: clock.now() };
    await store.deliveries.modify(id, (post) => post && { ...post, ...moved });
  }
  for (const token of await store.tokens.find({ where: { chatId: fromId } }))
    await store.tokens.save({ ...token, chatId: toId }, token);
  const ban = await store.bans.get(from.id);
  if (ban) await store.bans.save({ ...ban, id: to.id });
  await rerouteDeferred(deps, fromId);
  await store.chats.remove(from.id);
}
