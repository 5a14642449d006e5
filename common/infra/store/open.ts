import type { z } from 'zod';
import { meta } from '../../models/format.js';
import type { Logger } from '../runtime/logger.js';
import { OperatorError } from '../runtime/operator-error.js';
import type { StoreAdapter } from './adapter.js';
import { migrate } from './migrations.js';
import { openCollections, type Store } from './store.js';

/**
 * The store's format document, or undefined for a new store. It only reads, so nothing is migrated.
 */
export async function readFormat(
  adapter: StoreAdapter,
): Promise<z.infer<typeof meta.schema> | undefined> {
  const [raw] = await (await adapter.open(meta)).find({ where: { id: 'format' } });
  return raw && meta.schema.parse(raw);
}

/** Opens the store and migrates it to the current format. Refuses while a restore is unfinished. */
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
