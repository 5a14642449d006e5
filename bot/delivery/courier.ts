import { backoffMs } from '../../common/time/clock.js';
import { MINUTE, SECOND } from '../../common/time/duration.js';
import type { Refusal } from '../telegram/refusal.js';
import { moveChat } from '../watches/move-chat.js';
import type { Delivering } from './sign.js';
import { step } from './step.js';

const LETTER_REST_MS = 500;
/** When many digests fall due together, no more chats than this wait for Telegram at once. */
const MAX_LETTER_ROUNDS = 100;

/** Empties outboxes into Telegram: one round at a time for each chat, all chats side by side. */
export class Courier {
  private readonly rounds = new Map<number, Promise<void>>();
  /** Chats with news since their round last read the store. */
  private readonly woken = new Set<number>();
  /** Chats that let us post nothing, and until when their letters do not wake them. */
  private readonly muted = new Map<number, number>();

  constructor(private readonly deps: Delivering) {}

  wake(chatId: number): void {
    this.woken.add(chatId);
    if (this.rounds.has(chatId) || this.deps.stopping.aborted) return;
    this.rounds.set(chatId, this.round(chatId));
  }

  /** Wakes chats that have a letter due. Resolves to how long to rest. */
  async wakeForLetters(): Promise<number> {
    const { store, clock } = this.deps;
    if (this.rounds.size >= MAX_LETTER_ROUNDS) return LETTER_REST_MS;
    for (const [chatId, until] of this.muted) if (until <= clock.now()) this.muted.delete(chatId);
    const where = {
      dueAt: { lte: clock.now() },
      to: { notIn: [...this.rounds.keys(), ...this.muted.keys()].map(String) },
    };
    const due = await store.letters.find({ where, orderBy: 'dueAt', limit: 10 });
    for (const { to } of due) this.wake(Number(to));
    return due.length > 0 ? 20 : LETTER_REST_MS;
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
        const left = await this.deps.leases.hold(`alerts ${chatId}`, () => step(this.deps, chatId));
        if (typeof left === 'object') await this.onRefusal(chatId, left, ++failures);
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
  private async onRefusal(chatId: number, refusal: Refusal, failures: number): Promise<void> {
    const { registry, sender, clock, stopping } = this.deps;
    if (refusal.kind === 'gone') {
      await registry.markGone(chatId);
    } else if (refusal.kind === 'moved') {
      await moveChat(this.deps, chatId, refusal.chatId);
      this.wake(refusal.chatId);
    } else if (refusal.kind === 'no-rights') {
      this.muted.set(chatId, clock.now() + MINUTE);
    } else if (refusal.kind === 'wait') {
      sender.pacer.hold(chatId, refusal.waitMs);
      this.woken.add(chatId);
    } else if (refusal.kind === 'passing') {
      await clock.sleep(backoffMs(failures, 500, 30 * SECOND), stopping);
      this.woken.add(chatId);
    }
  }
}
