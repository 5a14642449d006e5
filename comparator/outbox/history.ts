import { HOUR } from '../../common/domain/time/duration.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import type { Store } from '../../common/infra/store/store.js';
import { changeIn } from '../../common/models/alert.js';
import { changeId } from '../../common/models/change.js';
import type { Outbox, State } from '../../common/models/state.js';

const BATCH = 100;
const KEPT_PICTURES = 10;

/** Moves the pictures of new alerts to their own documents, before the alerts are saved. Only a watch's last few are kept. */
export async function withPicturesSaved(store: Store, state: State): Promise<State> {
  const watchId = state.id;
  for (const { seq, picture: jpeg } of state.outbox) {
    if (!jpeg) continue;
    const id = changeId(watchId, seq);
    await store.pictures.modify(id, () => ({ id, jpeg, watchId, seq }));
    const all = await store.pictures.find({ where: { watchId }, orderBy: 'seq', descending: true });
    await store.pictures.removeWhere({ id: { in: all.slice(KEPT_PICTURES).map((one) => one.id) } });
  }
  return { ...state, outbox: state.outbox.map((alert) => ({ ...alert, picture: undefined })) };
}

/** Moves diffs from the outbox to the history, which keeps a long outbox small. Safe to repeat. */
export async function moveDiffsToHistory<T extends Outbox>(store: Store, state: T): Promise<T> {
  const outbox = [];
  for (const alert of state.outbox) {
    const change = changeIn(state.id, alert);
    if (change) await store.changes.save(change);
    outbox.push(
      alert.news.type === 'change'
        ? { ...alert, versions: undefined, news: { ...alert.news, diff: null } }
        : alert,
    );
  }
  return { ...state, outbox };
}

/** Deletes a watch's oldest changes beyond `HISTORY_COUNT`, except those not yet delivered. */
export async function pruneByCount(
  { store, settings }: Dependencies,
  watchId: string,
  delivered: number,
): Promise<void> {
  const countExcess = async (): Promise<number> =>
    Math.max((await store.changes.count({ watchId })) - settings.HISTORY_COUNT, 0);
  const excess = await countExcess();
  if (excess === 0) return;
  const where = { watchId, seq: { lte: delivered } };
  const oldest = await store.changes.find({
    where,
    orderBy: 'seq',
    limit: Math.min(excess, BATCH),
  });
  // Another comparator may have pruned since the first count.
  const ids = oldest.slice(0, await countExcess()).map(({ id }) => id);
  await store.changes.removeWhere({ id: { in: ids } });
}

/**
 * Deletes changes older than `HISTORY_AGE`, except those not yet delivered. Resolves to how long to
 * sleep.
 */
export async function pruneByAge({ store, settings, clock }: Dependencies): Promise<number> {
  await store.outlines.removeWhere({ at: { lte: clock.now() - HOUR } });
  const lte = clock.now() - settings.HISTORY_AGE;
  for (let gte = 0; ;) {
    const old = await store.changes.find({
      where: { at: { gte, lte } },
      orderBy: 'at',
      limit: BATCH,
    });
    const receipts = await store.receipts.getMany(old.map(({ watchId }) => watchId));
    const delivered = old.filter(({ watchId, seq }) => seq <= (receipts.get(watchId)?.seq ?? 0));
    const where = { id: { in: delivered.map(({ id }) => id) } };
    await store.pictures.removeWhere(where);
    await store.changes.removeWhere(where);
    if (old.length < BATCH) return Math.min(HOUR, settings.HISTORY_AGE);
    gte = (old.at(-1)?.at ?? lte) + (delivered.length === 0 ? 1 : 0);
  }
}
