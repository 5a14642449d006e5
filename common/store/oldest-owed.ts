import type { Store } from './store.js';

/** How long the oldest alert has waited that could be sent now. */
export async function oldestOwedMs(store: Store, now: number): Promise<number> {
  const [[outbox], [letter]] = await Promise.all([
    store.outboxes.find({ where: { owedSince: { lte: now } }, orderBy: 'owedSince', limit: 1 }),
    store.letters.find({ where: { dueAt: { lte: now } }, orderBy: 'dueAt', limit: 1 }),
  ]);
  return now - Math.min(outbox?.owedSince ?? now, letter?.dueAt ?? now);
}
