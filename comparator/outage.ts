import type { Store } from '../common/store/store.js';

/** This many hosts falling silent, with none answering, is taken for a fault at our end. */
const SILENT_HOSTS = 3;

/**
 * When our own network went down, or null if it seems to be up. The last answer from any host
 * dates the outage, and so gives every comparator the same name for it.
 */
export async function outageSince(
  store: Store,
  failingSince: number,
  now: number,
): Promise<number | null> {
  const [last] = await store.hosts.find({
    where: { answeredAt: { gte: 0 } },
    orderBy: 'answeredAt',
    descending: true,
    limit: 1,
  });
  const since = last?.answeredAt ?? 0;
  // Answers that were on their way may still arrive after the first failure, but not long after.
  if (since > (failingSince + now) / 2) return null;
  // Hosts that were dead well before say nothing about our network.
  const where = {
    silentSince: { gte: Math.max(Math.min(since, failingSince) - (now - failingSince) / 2, 1) },
  };
  const silent = await store.hosts.find({ where, limit: SILENT_HOSTS });
  return silent.length >= SILENT_HOSTS ? since : null;
}
