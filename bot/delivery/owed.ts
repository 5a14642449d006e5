import type { Alert } from '../../common/models/alert.js';
import { changeId } from '../../common/models/change.js';
import type { Receipt } from '../../common/models/receipt.js';
import type { Watch } from '../../common/models/watch.js';
import type { Store } from '../../common/store/store.js';

export interface Item {
  watch: Watch;
  alert: Alert;
}

export interface Owed extends Item {
  receipt: Receipt;
}

export const noReceipt = (id: string): Receipt => ({ id, seq: 0, textSeq: 0, look: 0, postSeq: 0 });

/** A person is waiting for it. */
export const isAnswer = ({ news }: Alert): boolean =>
  ['answer', 'picture', 'found'].includes(news.type);

/** All that a chat's watches owe it, oldest first. */
export async function owedTo(store: Store, chatId: number): Promise<Owed[]> {
  const states = await store.outboxes.find({ where: { chatId, sweepAt: { gte: 0 } } });
  const ids = states.map(({ id }) => id);
  const [watches, receipts] = await Promise.all([
    store.watches.getMany(ids),
    store.receipts.getMany(ids),
  ]);

  const owed = states.flatMap(({ id, outbox }) => {
    const watch = watches.get(id);
    if (watch?.chatId !== chatId || watch.suspended || watch.status === 'removed') return [];
    const receipt = receipts.get(id) ?? noReceipt(id);
    // Two comparators' clocks may disagree, but one watch's alerts must keep their order.
    let at = 0;
    return outbox.flatMap((alert) => {
      at = Math.max(at, alert.at);
      return alert.seq > receipt.seq ? [{ at, item: { watch, alert, receipt } }] : [];
    });
  });
  return owed.sort((a, b) => a.at - b.at).map(({ item }) => item);
}

/** Those that pass the test, as do all earlier ones of their watch: a receipt cannot skip an alert. */
export function leading<T extends Item>(items: T[], test: (item: T) => boolean): T[] {
  const stopped = new Set<string>();
  return items.filter((item) => {
    if (!stopped.has(item.watch.id) && test(item)) return true;
    stopped.add(item.watch.id);
    return false;
  });
}

/** Fetches a change's diff from the history, if it has moved there. */
export async function withDiff(store: Store, { watch, alert }: Item): Promise<Alert> {
  if (alert.news.type !== 'change' || alert.news.diff) return alert;
  const change = await store.changes.get(changeId(watch.id, alert.seq));
  return { ...alert, news: { ...alert.news, diff: change?.diff ?? [] } };
}
