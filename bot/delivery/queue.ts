/** Reads the delivery queue, which holds the deferred alerts and the posts of every destination. */

import type { Stored } from '../../common/infra/store/collection.js';
import type { Store } from '../../common/infra/store/store.js';
import type { DeferredAlert, Post } from '../../common/models/delivery.js';

type Query = Parameters<Store['deliveries']['find']>[0];

export async function findDeferred(store: Store, query: Query): Promise<Stored<DeferredAlert>[]> {
  const found = await store.deliveries.find(query);
  return found.filter((one) => one.via === 'telegram');
}

export async function findPosts(store: Store, query: Query): Promise<Stored<Post>[]> {
  const found = await store.deliveries.find(query);
  return found.filter((one) => one.via === 'webhook');
}

/** How many alerts of a watch are deferred, counting each of those that were merged. */
export async function countDeferred(store: Store, watchId: string): Promise<number> {
  const deferred = await findDeferred(store, { where: { watchId } });
  return deferred.reduce((sum, { merged }) => sum + (merged?.count ?? 1), 0);
}

/** Does nothing if the entry has left the queue. */
export async function setDueAt(store: Store, id: string, dueAt: number): Promise<void> {
  await store.deliveries.modify(id, (stored) => stored && { ...stored, dueAt });
}

const PAGE_SIZE = 50;

/** The watches that have a deferred alert due for this chat. */
export async function watchesWithDueAlerts(
  store: Store,
  to: string,
  now: number,
): Promise<string[]> {
  const ids = new Set<string>();
  for (let gte = 0; ;) {
    const where = { via: 'telegram', to, dueAt: { lte: now }, order: { gte } } as const;
    const page = await findDeferred(store, { where, orderBy: 'order', limit: PAGE_SIZE });
    for (const { watchId } of page) ids.add(watchId);
    if (page.length < PAGE_SIZE) return [...ids];
    gte = page.at(-1)?.order ?? Infinity;
  }
}
