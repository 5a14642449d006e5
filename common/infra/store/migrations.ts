import { FORMAT_VERSION } from '../../models/format.js';
import type { Logger } from '../runtime/logger.js';
import type { Collection, Stored } from './collection.js';
import type { Store } from './store.js';

/** Writes every document anew, with the defaults of its schema, unless another writer has come first. */
async function rewrite<T extends { id: string }>(
  collection: Collection<T>,
  change: (page: Stored<T>[]) => Promise<(one: T) => T> = () => Promise.resolve((one) => one),
): Promise<void> {
  for await (const page of collection.pages()) {
    const changed = await change(page);
    await Promise.all(page.map((one) => collection.save(changed(one), one)));
  }
}

/**
 * Each takes a store from its format to the next. Several services may run one at once, and a service
 * that has finished may be at work meanwhile, so a step must be safe to repeat on any document.
 */
const MIGRATIONS: Record<number, ((store: Store) => Promise<void>) | undefined> = {
  /** Large fields are compressed, and outboxes and the inbox are found by their chat. */
  async 1(store) {
    await rewrite(store.states, async (page) => {
      const watches = await store.watches.getMany(page.map(({ id }) => id));
      return (state) => ({ ...state, chatId: watches.get(state.id)?.chatId ?? 0 });
    });
    await rewrite(store.changes);
    await rewrite(store.inbox);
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
