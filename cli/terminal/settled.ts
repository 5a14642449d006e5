import { pendingAlerts } from '../../bot/delivery/outbox.js';
import type { Store } from '../../common/infra/store/store.js';
import { jobScheduleId, jobsRequested, ONE_OFF_JOBS } from '../../common/models/one-off-job.js';
import { lastManualCheck } from '../../common/models/watch.js';

/** True when the bot has said all that it has to say to this chat for now. */
export async function isSettled(store: Store, chatId: number): Promise<boolean> {
  if ((await store.inbox.count({ handled: false })) > 0) return false;
  const all = await store.watches.find({ where: { chatId } });
  const watches = all.filter(({ status, suspended }) => status !== 'removed' && !suspended);
  const served = async (id: string): Promise<number> =>
    (await store.schedules.get(id))?.lookServed ?? 0;

  for (const watch of watches) {
    if ((await served(watch.id)) < lastManualCheck(watch)) return false;
    for (const jobType of ONE_OFF_JOBS) {
      if ((await served(jobScheduleId(watch.id, jobType))) < jobsRequested(watch, jobType))
        return false;
    }
  }
  if ((await pendingAlerts(store, chatId)).length > 0) return false;
  if ((await store.deferredAlerts.count({ chatId, dueAt: { lte: Date.now() } })) > 0) return false;
  // Delivering one answer can ask for the next, which shows as a change to the watch.
  const latest = await store.watches.getMany(watches.map(({ id }) => id));
  return watches.every(({ id, version }) => latest.get(id)?.version === version);
}
