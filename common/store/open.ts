import type { Logger } from '../runtime/logger.js';
import { OperatorError } from '../runtime/operator-error.js';
import type { StoreAdapter } from './adapter.js';
import { migrate } from './migrations.js';
import { openCollections, type Store } from './store.js';

/** The store, whole and in today's format. */
export async function openStore(adapter: StoreAdapter, log: Logger): Promise<Store> {
  const store = await openCollections(adapter, log);
  const { migratingFrom, isRestoring } = (await store.meta.get('format')) ?? {};
  if (isRestoring) {
    await store.close();
    throw new OperatorError(
      'A restore is running, or was cut short. Let it end, or run pagebell restore again.',
    );
  }
  if (migratingFrom !== undefined) await migrate(store, migratingFrom, log);
  return store;
}
