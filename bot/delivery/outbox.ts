/**
 * The bot's side of the outbox: reads a chat's pending alerts, and acknowledges them with receipts.
 */

import { backoffMs } from '../../common/infra/runtime/clock.js';
import type { Store } from '../../common/infra/store/store.js';
import type { Alert } from '../../common/models/alert.js';
import { changeId } from '../../common/models/change.js';
import type { Receipt } from '../../common/models/delivery.js';
import type { Watch } from '../../common/models/watch.js';
import type { Reviewer } from '../model/reviewer.js';
import type { Sent } from '../telegram/sender.js';
import type { BotParts } from '../updates/context.js';

export interface WatchAlert {
  watch: Watch;
  alert: Alert;
}

export interface PendingAlert extends WatchAlert {
  receipt: Receipt;
}

export interface DeliveryParts extends BotParts {
  nextOrder: () => number;
  /** Starts a round of delivery to a chat. */
  wake: (chatId: number) => void;
  /** For each receiving chat, the watches that have had more alerts held since its last round. */
  toMerge: Map<number, Set<string>>;
  /** Undefined if there is no language model. */
  reviewer: Reviewer | undefined;
}

type ReceiptUpdate = Partial<Omit<Receipt, 'id'>>;

const MAX_HELD_NOTES = 5;

const emptyReceipt = (id: string): Receipt => ({ id, seq: 0, textSeq: 0, look: 0, postSeq: 0 });

/** True for a result that a person is waiting for. */
export const isAnswer = ({ news }: Alert): boolean =>
  ['answer', 'picture', 'found'].includes(news.type);

/**
 * True if sending the file again would not help. It is then skipped, so that it cannot block the
 * chat.
 */
export const isPermanentFailure = (sent: Sent): boolean =>
  !sent.ok && ['content', 'no-rights'].includes(sent.apiError.kind);

/** The pending alerts of all of a chat's watches, oldest first. */
export async function pendingAlerts(store: Store, chatId: number): Promise<PendingAlert[]> {
  const states = await store.outboxes.find({ where: { chatId, sweepAt: { gte: 0 } } });
  const ids = states.map(({ id }) => id);
  const [watches, receipts] = await Promise.all([
    store.watches.getMany(ids),
    store.receipts.getMany(ids),
  ]);

  const pending = states.flatMap(({ id, outbox }) => {
    const watch = watches.get(id);
    if (watch?.chatId !== chatId || watch.suspended || watch.status === 'removed') return [];
    const receipt = receipts.get(id) ?? emptyReceipt(id);
    // Two comparators' clocks may disagree, but one watch's alerts must keep their order.
    let at = 0;
    return outbox.flatMap((alert) => {
      at = Math.max(at, alert.at);
      return alert.seq > receipt.seq ? [{ at, item: { watch, alert, receipt } }] : [];
    });
  });
  return pending.sort((a, b) => a.at - b.at).map(({ item }) => item);
}

/**
 * Takes each watch's alerts up to the first that fails the test, because a receipt cannot skip an
 * alert.
 */
export function takeWhilePerWatch<T extends WatchAlert>(
  items: T[],
  test: (item: T) => boolean,
): T[] {
  const stopped = new Set<string>();
  return items.filter((item) => {
    if (!stopped.has(item.watch.id) && test(item)) return true;
    stopped.add(item.watch.id);
    return false;
  });
}

/** Fetches a change's diff from the history, if it has moved there. */
export async function withDiff(store: Store, { watch, alert }: WatchAlert): Promise<Alert> {
  if (alert.news.type !== 'change' || alert.news.diff) return alert;
  const change = await store.changes.get(changeId(watch.id, alert.seq));
  return { ...alert, news: { ...alert.news, diff: change?.diff ?? [] } };
}

/**
 * Records that these alerts are done with, so that the comparator's sweep drops them from their
 * outboxes.
 */
export async function acknowledge(
  deps: DeliveryParts,
  items: WatchAlert[],
  extra?: ReceiptUpdate,
  logMessage = 'alert delivered',
): Promise<undefined> {
  const last = new Map(items.map(({ watch, alert }) => [watch.id, alert.seq]));
  await Promise.all(
    [...last].map(([id, seq]) => saveReceipt(deps, id, { seq, textSeq: seq, ...extra })),
  );
  for (const { watch, alert } of items) {
    const { checkId, seq, news } = alert;
    deps.log.info({ checkId, watchId: watch.id, seq, news: news.type }, logMessage);
  }
}

/** Saves a receipt. Its counters never decrease. */
export const saveReceipt = (
  deps: DeliveryParts,
  id: string,
  update: ReceiptUpdate,
): Promise<void> =>
  retryWrite(deps, () =>
    deps.store.receipts.modify(id, (stored) => {
      const old = stored ?? emptyReceipt(id);
      const latest = (mark: Exclude<keyof ReceiptUpdate, 'held'>): number =>
        Math.max(old[mark], update[mark] ?? 0);
      return {
        id,
        seq: latest('seq'),
        textSeq: latest('textSeq'),
        look: latest('look'),
        postSeq: latest('postSeq'),
        held: update.held
          ? [...update.held, ...(old.held ?? [])].slice(0, MAX_HELD_NOTES)
          : old.held,
      };
    }),
  );

/**
 * Retries a write until it succeeds. Telegram already has the message, so giving up would send it
 * twice.
 */
export async function retryWrite(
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

/** The age of the oldest alert that could be sent to Telegram now. */
export async function oldestPendingMs(store: Store, now: number): Promise<number> {
  const [[outbox], [deferred]] = await Promise.all([
    store.outboxes.find({ where: { owedSince: { lte: now } }, orderBy: 'owedSince', limit: 1 }),
    store.deliveries.find({
      where: { via: 'telegram', dueAt: { lte: now } },
      orderBy: 'dueAt',
      limit: 1,
    }),
  ]);
  return now - Math.min(outbox?.owedSince ?? now, deferred?.dueAt ?? now);
}
