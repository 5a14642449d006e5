import { owedBy } from '../../bot/delivery/owed.js';
import { lastLook } from '../../common/models/watch.js';
import type { Store } from '../../common/store/store.js';

/** True when the bot has said all that it has to say to this chat for now. */
export async function isSettled(store: Store, chatId: number): Promise<boolean> {
  if ((await store.inbox.count({ handled: false })) > 0) return false;
  const all = await store.watches.find({ where: { chatId } });
  const watches = all.filter(({ status, suspended }) => status !== 'removed' && !suspended);
  const schedules = await store.schedules.getMany(watches.map(({ id }) => id));

  const isLooking = watches.some((watch) => {
    return (schedules.get(watch.id)?.lookServed ?? 0) < lastLook(watch);
  });
  return !isLooking && (await owedBy(store, watches)).length === 0;
}
