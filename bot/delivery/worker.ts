import { MINUTE, SECOND } from '../../common/domain/time/duration.js';
import { backoffMs } from '../../common/infra/runtime/clock.js';
import type { ApiError } from '../telegram/api.js';
import { moveChat } from '../watches/move-chat.js';
import { deliverNext } from './deliver.js';
import type { DeliveryParts } from './outbox.js';

const DEFERRED_POLL_MS = 500;
/** When many digests fall due together, no more chats than this wait for Telegram at once. */
const MAX_CHATS_AT_ONCE = 100;

/**
 * Delivers alerts, and retries those that Telegram does not accept (see `retryOrPause`). Each chat
 * has at most one round running, and chats run concurrently.
 */
export class DeliveryWorker {
  private readonly rounds = new Map<number, Promise<void>>();
  /** Chats that were woken since their round last read the store. */
  private readonly woken = new Set<number>();
  /** Chats where the bot may not post. Their deferred alerts do not wake them until this time. */
  private readonly postingForbiddenUntil = new Map<number, number>();

  constructor(private readonly deps: DeliveryParts) {}

  wake(chatId: number): void {
    this.woken.add(chatId);
    if (this.rounds.has(chatId) || this.deps.stopping.aborted) return;
    this.rounds.set(chatId, this.round(chatId));
  }

  /** Wakes the chats that have a deferred alert due. Resolves to how long to sleep. */
  async wakeForDeferred(): Promise<number> {
    const { store, clock } = this.deps;
    if (this.rounds.size >= MAX_CHATS_AT_ONCE) return DEFERRED_POLL_MS;
    for (const [chatId, until] of this.postingForbiddenUntil)
      if (until <= clock.now()) this.postingForbiddenUntil.delete(chatId);
    const where = {
      dueAt: { lte: clock.now() },
      to: { notIn: [...this.rounds.keys(), ...this.postingForbiddenUntil.keys()].map(String) },
    };
    const due = await store.deferredAlerts.find({ where, orderBy: 'dueAt', limit: 10 });
    for (const { to } of due) this.wake(Number(to));
    return due.length > 0 ? 20 : DEFERRED_POLL_MS;
  }

  /** Once the stop signal is given, resolves when the sends in flight have their receipts. */
  async drained(): Promise<void> {
    await Promise.all(this.rounds.values());
  }

  private async round(chatId: number): Promise<void> {
    const { sender, clock, log, stopping } = this.deps;
    let failures = 0;
    do {
      try {
        // Wait for the rate limit before reading, so that alerts that arrive meanwhile share a
        // message.
        await sender.pacer.ready(chatId, 'reply', stopping);
        this.woken.delete(chatId);
        const outcome = await this.deps.leases.hold(`alerts ${chatId}`, () =>
          deliverNext(this.deps, chatId),
        );
        if (typeof outcome === 'object') await this.retryOrPause(chatId, outcome, ++failures);
        else failures = 0;
        if (outcome === 'more') this.woken.add(chatId);
      } catch (err) {
        log.error({ err, chatId }, 'delivery failed; trying again');
        await clock.sleep(backoffMs(++failures, 200, 30 * SECOND), stopping);
        this.woken.add(chatId);
      }
    } while (this.woken.has(chatId) && !stopping.aborted);
    this.rounds.delete(chatId);
  }

  /**
   * The retry policy. A failed alert always stays pending. A 429 or a transient error is retried
   * here. After any other error, the comparator's sweep or `wakeForDeferred` wakes the chat later.
   */
  private async retryOrPause(chatId: number, apiError: ApiError, failures: number): Promise<void> {
    const { registry, sender, clock, stopping } = this.deps;
    if (apiError.kind === 'gone') {
      await registry.markGone(chatId);
    } else if (apiError.kind === 'moved') {
      await moveChat(this.deps, chatId, apiError.chatId);
      this.wake(apiError.chatId);
    } else if (apiError.kind === 'no-rights') {
      this.postingForbiddenUntil.set(chatId, clock.now() + MINUTE);
    } else if (apiError.kind === 'wait') {
      sender.pacer.hold(chatId, apiError.waitMs);
      this.woken.add(chatId);
    } else if (apiError.kind === 'transient') {
      await clock.sleep(backoffMs(failures, 500, 30 * SECOND), stopping);
      this.woken.add(chatId);
    }
  }
}
