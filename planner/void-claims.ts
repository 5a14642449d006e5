import type { Dependencies } from '../common/runtime/service.js';
import { CLAIM_MS, dueNow } from './schedule.js';

/** For a start with empty queues: what was in flight is gone, so its claims need not run out. */
export async function voidClaims({
  store,
  clock,
}: Pick<Dependencies, 'store' | 'clock'>): Promise<void> {
  const now = clock.now();
  const unexpired = { nextAt: { gte: now, lte: now + CLAIM_MS } };
  for (const schedule of await store.schedules.find({ where: unexpired })) {
    if (schedule.claim) await store.schedules.save(dueNow(schedule, now), schedule);
  }
  // Starting a request moves a host's `nextAt` on, so these are all that can have one in flight.
  for (const host of await store.hosts.find({ where: { nextAt: { gte: now - CLAIM_MS } } })) {
    if (host.inFlight.length > 0) await store.hosts.save({ ...host, inFlight: [] }, host);
  }
}
