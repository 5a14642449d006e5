import { owedBy } from '../../bot/delivery/owed.js';
import { pictureScheduleId } from '../../common/models/schedule.js';
import { lastLook } from '../../common/models/watch.js';
import type { Store } from '../../common/store/store.js';

/** True when the bot has said all that it has to say to this chat for now. */
export async function isSettled(store: Store, chatId: number): Promise<boolean> {
  if ((await store.inbox.count({ handled: false })) > 0) return false;
  const all = await store.watches.find({ where: { chatId } });
  const watches = all.filter(({ status, suspended }) => status !== 'removed' && !suspended);
  const served = async (id: string): Promise<number> =>
    (await store.schedules.get(id))?.lookServed ?? 0;

  for (const watch of watches) {
    if ((await served(watch.id)) < lastLook(watch)) return false;
    if ((await served(pictureScheduleId(watch.id))) < watch.pictures) return false;
  }
  return (await owedBy(store, watches)).length === 0;
}
