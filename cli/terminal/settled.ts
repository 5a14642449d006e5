import { owedTo } from '../../bot/delivery/owed.js';
import { ERRANDS, errandsAsked, errandScheduleId } from '../../common/models/errand.js';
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
    for (const errand of ERRANDS) {
      if ((await served(errandScheduleId(watch.id, errand))) < errandsAsked(watch, errand))
        return false;
    }
  }
  if ((await owedTo(store, chatId)).length > 0) return false;
  if ((await store.letters.count({ chatId, dueAt: { lte: Date.now() } })) > 0) return false;
  // Delivering one answer can ask for the next, which shows as a change to the watch.
  const latest = await store.watches.getMany(watches.map(({ id }) => id));
  return watches.every(({ id, version }) => latest.get(id)?.version === version);
}
