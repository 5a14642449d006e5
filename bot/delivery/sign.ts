import type { Receipt } from '../../common/models/receipt.js';
import { backoffMs } from '../../common/time/clock.js';
import type { Sent } from '../telegram/sender.js';
import type { BotParts } from '../updates/context.js';
import { noReceipt, type Item } from './owed.js';

export interface Delivering extends BotParts {
  nextOrder: () => number;
}

type Marks = Partial<Omit<Receipt, 'id'>>;

/** A chat that takes no files must not be stuck behind one. */
export const isRefusedForGood = (sent: Sent): boolean =>
  !sent.ok && ['content', 'no-rights'].includes(sent.refusal.kind);

/** Telegram has the message, so this is tried until it works: giving up would send it twice. */
export async function record(
  deps: Pick<BotParts, 'clock' | 'log' | 'stopping'>,
  write: () => Promise<unknown>,
): Promise<void> {
  for (let failures = 1; ; failures++) {
    try {
      await write();
      return;
    } catch (err) {
      if (deps.stopping.aborted) throw err;
      deps.log.error({ err }, 'a receipt could not be saved; trying again');
      await deps.clock.sleep(backoffMs(failures, 100, 2000), deps.stopping);
    }
  }
}

/** A receipt only ever moves on. */
export const sign = (deps: Delivering, id: string, marks: Marks): Promise<void> =>
  record(deps, () =>
    deps.store.receipts.modify(id, (stored) => {
      const old = stored ?? noReceipt(id);
      const latest = (mark: keyof Marks): number => Math.max(old[mark], marks[mark] ?? 0);
      return {
        id,
        seq: latest('seq'),
        textSeq: latest('textSeq'),
        look: latest('look'),
        postSeq: latest('postSeq'),
      };
    }),
  );

export async function signAll(
  deps: Delivering,
  items: Item[],
  extra?: Marks,
  note = 'alert delivered',
): Promise<undefined> {
  const last = new Map(items.map(({ watch, alert }) => [watch.id, alert.seq]));
  await Promise.all([...last].map(([id, seq]) => sign(deps, id, { seq, textSeq: seq, ...extra })));
  for (const { watch, alert } of items) {
    const { checkId, seq, news } = alert;
    deps.log.info({ checkId, watchId: watch.id, seq, news: news.type }, note);
  }
}
