import { SECOND } from '../../common/domain/time/duration.js';
import { backoffMs } from '../../common/infra/runtime/clock.js';
import { startLoop, type Loop } from '../../common/infra/runtime/loop.js';
import type { Delivery } from '../../common/models/delivery.js';
import type { BotParts } from '../updates/context.js';
import { isTemporary, retryDelayMs, type DeliveryFailure } from './retry.js';

/** A way to deliver, such as Telegram. It has one destination for each chat. */
export interface Transport {
  via: Delivery['via'];
  /** The queue wakes no more destinations while this many are being served. */
  maxAtOnce: number;
  /** Sends at most one message. `more` asks for another call. */
  deliverNext: (chatId: number) => Promise<'more' | 'done' | DeliveryFailure>;
}

const POLL_MS = 500;
const BUSY_POLL_MS = 20;

/**
 * Serves the delivery queue for one transport, so that slow webhooks never take Telegram's places.
 * Each destination has at most one round running, and destinations run concurrently.
 */
export class DeliveryWorker {
  private readonly rounds = new Map<number, Promise<void>>();
  /** Destinations that were woken since their round last read the store. */
  private readonly woken = new Set<number>();
  /** Destinations that refuse us. The queue does not wake them until this time. */
  private readonly pausedUntil = new Map<number, number>();
  private readonly loop: Loop;

  constructor(
    private readonly deps: BotParts,
    private readonly transport: Transport,
  ) {
    this.loop = startLoop(`${transport.via} deliveries`, deps, () => this.wakeDue());
  }

  wake(chatId: number): void {
    this.woken.add(chatId);
    if (this.rounds.has(chatId) || this.deps.stopping.aborted) return;
    this.rounds.set(chatId, this.round(chatId));
  }

  /** Once the stop signal is given, resolves when the sends in flight have been recorded. */
  async stop(): Promise<void> {
    await Promise.all([this.loop.stop(), ...this.rounds.values()]);
  }

  /** Wakes the destinations that have something due in the queue. Resolves to how long to sleep. */
  private async wakeDue(): Promise<number> {
    const { store, clock, stopping } = this.deps;
    const { via, maxAtOnce } = this.transport;
    if (this.rounds.size >= maxAtOnce || stopping.aborted) return POLL_MS;
    for (const [chatId, until] of this.pausedUntil)
      if (until <= clock.now()) this.pausedUntil.delete(chatId);
    const where = {
      via,
      dueAt: { lte: clock.now() },
      to: { notIn: [...this.rounds.keys(), ...this.pausedUntil.keys()].map(String) },
    };
    const due = await store.deliveries.find({ where, orderBy: 'dueAt', limit: 10 });
    for (const chatId of new Set(due.map(({ to }) => Number(to)))) {
      this.wake(chatId);
      // The end of a round frees a place, and may have made the destination's next entry due.
      void this.rounds.get(chatId)?.then(() => this.loop.wake(BUSY_POLL_MS));
    }
    return due.length > 0 ? BUSY_POLL_MS : POLL_MS;
  }

  private async round(chatId: number): Promise<void> {
    const { clock, log, stopping } = this.deps;
    let failures = 0;
    do {
      try {
        this.woken.delete(chatId);
        const outcome = await this.transport.deliverNext(chatId);
        if (typeof outcome === 'object') await this.retryOrPause(chatId, outcome, ++failures);
        else failures = 0;
        if (outcome === 'more') this.woken.add(chatId);
      } catch (err) {
        log.error({ err, chatId, via: this.transport.via }, 'delivery failed; trying again');
        await clock.sleep(backoffMs(++failures, 200, 30 * SECOND), stopping);
        this.woken.add(chatId);
      }
    } while (this.woken.has(chatId) && !stopping.aborted);
    this.rounds.delete(chatId);
  }

  /** What failed always stays pending. After a pause, the queue or the comparator's sweep wakes it. */
  private async retryOrPause(
    chatId: number,
    failure: DeliveryFailure,
    failures: number,
  ): Promise<void> {
    const { clock, settings, stopping } = this.deps;
    const waitMs = retryDelayMs(failure, failures, settings);
    if (isTemporary(failure)) {
      await clock.sleep(waitMs, stopping);
      this.woken.add(chatId);
    } else {
      this.pausedUntil.set(chatId, clock.now() + waitMs);
    }
  }
}
