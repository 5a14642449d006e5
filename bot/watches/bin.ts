import { DAY, MINUTE } from '../../common/domain/time/duration.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import type { Registry } from './registry.js';

/** How long a removal can be undone. */
export const BIN_MS = DAY;
const BATCH = 100;

/**
 * Permanently removes watches whose undo period is over. Resolves to the delay before the next run.
 */
export async function emptyBin(
  { store, clock }: Dependencies,
  registry: Registry,
): Promise<number> {
  const due = await store.watches.find({
    where: { binnedUntil: { lte: clock.now() } },
    limit: BATCH,
  });
  for (const watch of due) await registry.change(watch, { status: 'removed', binnedUntil: null });
  return due.length === BATCH ? 0 : MINUTE;
}
