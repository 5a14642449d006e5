import type { Receipt } from '../../common/models/receipt.js';
import type { Dependencies } from '../../common/runtime/service.js';
import { backoffMs } from '../../common/time/clock.js';
import type { Sender, Sent } from '../telegram/sender.js';
import type { Registry } from '../watches/registry.js';
import { noReceipt, type Owed } from './owed.js';

export interface Delivering extends Pick<Dependencies, 'store' | 'clock' | 'log'> {
  sender: Sender;
  registry: Registry;
  stopping: AbortSignal;
}

/** A chat that takes no files must not be stuck behind one. */
export const isRefusedForGood = (sent: Sent): boolean =>
  !sent.ok && ['content', 'no-rights'].includes(sent.refusal.kind);

/** Telegram has the message, so this is tried until it works: giving up would send it twice. */
export async function sign(deps: Delivering, id: string, mark: Partial<Receipt>): Promise<void> {
  for (let failures = 1; ; failures++) {
    try {
      await deps.store.receipts.modify(id, (old) => ({ ...(old ?? noReceipt(id)), ...mark }));
      return;
    } catch (err) {
      if (deps.stopping.aborted) throw err;
      deps.log.error({ err, watchId: id }, 'a receipt could not be saved; trying again');
      await deps.clock.sleep(backoffMs(failures, 100, 2000), deps.stopping);
    }
  }
}

export async function signAll(
  deps: Delivering,
  items: Owed[],
  extra?: Partial<Receipt>,
): Promise<undefined> {
  const last = new Map(items.map(({ watch, alert }) => [watch.id, alert.seq]));
  await Promise.all([...last].map(([id, seq]) => sign(deps, id, { seq, textSeq: seq, ...extra })));
  for (const { watch, alert } of items) {
    const { checkId, seq, news } = alert;
    deps.log.info({ checkId, watchId: watch.id, seq, news: news.type }, 'alert delivered');
  }
}
