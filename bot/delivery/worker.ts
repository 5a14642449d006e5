import { MINUTE, SECOND } from '../../common/domain/time/duration.js';
import { backoffMs } from '../../common/infra/runtime/clock.js';
import type { ApiError } from '../telegram/api.js';
import { moveChat } from '../watches/move-chat.js';
import { deliverNext } from './deliver.js';
import type { DeliveryParts } from './outbox.js';

const DEFERRED_POLL_MS = 500;
/** When many digests fall due together, no more chats than this wait for Telegram at once. */
const MAX_CHATS_AT_ONCE = 100;

/** Empties outboxes into Telegram: one round at a time for each chat, all chats side by side. */
export class DeliveryWorker {
  private readonly rounds = new Map<number, Promise<void>>();
  /** Chats with news since their round last read the store. */
  private readonly woken = new Set<number>();
  /** Chats that let us post nothing, and until when their letters do not wake them. */
  private readonly postingForbiddenUntil = new Map<number, number>();

  constructor(private readonly deps: DeliveryParts) {}

  wake(chatId: number): void {
    this.woken.add(chatId);
    if (this.rounds.has(chatId) || this.deps.stopping.aborted) return;
    this.rounds.set(chatId, this.round(chatId));
  }

  /** Wakes chats that have a letter due. Resolves to how long to rest. */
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
        // Read after the wait, so that whatever piled up meanwhile goes out together.
        await sender.pacer.ready(chatId, 'reply', stopping);
        this.woken.delete(chatId);
        const left = await this.deps.leases.hold(`alerts ${chatId}`, () =>
          deliverNext(this.deps, chatId),
        );
        if (typeof left === 'object') await this.handleError(chatId, left, ++failures);
        else failures = 0;
        if (left === 'more') this.woken.add(chatId);
      } catch (err) {
        log.error({ err, chatId }, 'delivery failed; trying again');
        await clock.sleep(backoffMs(++failures, 200, 30 * SECOND), stopping);
        this.woken.add(chatId);
      }
    } while (this.woken.has(chatId) && !stopping.aborted);
    this.rounds.delete(chatId);
  }

  /** The alert stays where it is whatever the refusal. Unless it is woken here, a sweep does it. */
  private async handleError(chatId: number, apiError: ApiError, failures: number): Promise<void> {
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
    } else if (apiError.kind === 'passing') {
      await clock.sleep(backoffMs(failures, 500, 30 * SECOND), stopping);
      this.woken.add(chatId);
    }
  }
}
