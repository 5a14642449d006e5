import { newPost, type Delivery } from '../../models/delivery.js';
import { FORMAT_VERSION } from '../../models/format.js';
import type { Logger } from '../runtime/logger.js';
import { recordOldHeaders } from '../secrets/old-headers.js';
import type { Collection, Stored } from './collection.js';
import type { Store } from './store.js';

/**
 * Rewrites every document with its schema's defaults, except those that another writer changes
 * meanwhile.
 */
async function rewrite<T extends { id: string }>(
  collection: Collection<T>,
  change: (page: Stored<T>[]) => Promise<(one: T) => T> = () => Promise.resolve((one) => one),
): Promise<void> {
  for await (const page of collection.pages()) {
    const changed = await change(page);
    await Promise.all(page.map((one) => collection.save(changed(one), one)));
  }
}

/** A copy with these fields belongs to no chat and is never due. */
const HIDDEN = { chatId: 0, to: '', dueAt: Number.MAX_SAFE_INTEGER };

/**
 * Moves documents to the delivery queue. A slow service may copy one that a faster service has
 * already moved and sent, so a copy stays hidden until its original is seen to be still there.
 */
async function moveToQueue<T extends { id: string }>(
  { deliveries }: Store,
  from: Collection<T>,
  convert: (one: T) => Delivery,
): Promise<void> {
  async function move(original: T): Promise<void> {
    const delivery = convert(original);
    await deliveries.save({ ...delivery, ...HIDDEN });
    await deliveries.modify(delivery.id, async (copy) =>
      copy?.to === HIDDEN.to && (await from.get(original.id)) ? delivery : undefined,
    );
    await from.remove(original.id);
  }
  for await (const page of from.pages()) await Promise.all(page.map(move));
}

/**
 * Migration n takes a store from format n to n + 1. Several services may run it at once, and one
 * that has finished may already be writing, so it must be safe to repeat on any document.
 */
const MIGRATIONS: Record<number, ((store: Store) => Promise<void>) | undefined> = {
  /** Compresses large fields, and adds `chatId` to states and to the inbox. */
  async 1(store) {
    await rewrite(store.states, async (page) => {
      const watches = await store.watches.getMany(page.map(({ id }) => id));
      return (state) => ({ ...state, chatId: watches.get(state.id)?.chatId ?? 0 });
    });
    await rewrite(store.changes);
    await rewrite(store.inbox);
  },
  /**
   * Records which chat owns each sealed header, and merges the two queues. A baseline from format 2
   * is replaced at its next check.
   */
  async 2(store) {
    await recordOldHeaders(store);
    await moveToQueue(store, store.letters, (letter) => ({ ...letter, via: 'telegram' }));
    await moveToQueue(store, store.posts, (post) => newPost({ ...post, postId: post.id }));
    await store.deliveries.removeWhere({ chatId: HIDDEN.chatId });
  },
};

export async function migrate(store: Store, from: number, log: Logger): Promise<void> {
  for (let format = from; format < FORMAT_VERSION; format++) {
    log.info({ from: format, to: format + 1 }, 'migrating the stored data');
    await MIGRATIONS[format]?.(store);
  }
  await store.meta.modify('format', (stored) =>
    stored?.format === FORMAT_VERSION ? { ...stored, migratingFrom: undefined } : undefined,
  );
}
