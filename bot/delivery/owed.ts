import type { Alert } from '../../common/models/alert.js';
import { changeId } from '../../common/models/change.js';
import type { Receipt } from '../../common/models/receipt.js';
import type { Watch } from '../../common/models/watch.js';
import type { Store } from '../../common/store/store.js';

export interface Owed {
  watch: Watch;
  alert: Alert;
  receipt: Receipt;
}

export const noReceipt = (id: string): Receipt => ({ id, seq: 0, textSeq: 0, look: 0 });

/** All that a chat's watches owe it, oldest first. */
export async function owedBy(store: Store, watches: Watch[]): Promise<Owed[]> {
  const byId = new Map(watches.filter((one) => !one.suspended).map((one) => [one.id, one]));
  const where = { id: { in: [...byId.keys()] }, sweepAt: { gte: 0 } };
  const states = await store.states.find({ where });
  const receipts = await store.receipts.getMany(states.map(({ id }) => id));

  const owed = states.flatMap(({ id, outbox }) => {
    const watch = byId.get(id);
    const receipt = receipts.get(id) ?? noReceipt(id);
    // Two comparators' clocks may disagree, but one watch's alerts must keep their order.
    let at = 0;
    return outbox.flatMap((alert) => {
      at = Math.max(at, alert.at);
      return watch && alert.seq > receipt.seq ? [{ at, item: { watch, alert, receipt } }] : [];
    });
  });
  return owed.sort((a, b) => a.at - b.at).map(({ item }) => item);
}

/** Fetches a change's diff from the history, if it has moved there. */
export async function withDiff(store: Store, { watch, alert }: Owed): Promise<Alert> {
  if (alert.news.type !== 'change' || alert.news.diff) return alert;
  const change = await store.changes.get(changeId(watch.id, alert.seq));
  return { ...alert, news: { ...alert.news, diff: change?.diff ?? [] } };
}
