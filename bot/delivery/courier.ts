import { backoffMs } from '../../common/time/clock.js';
import { SECOND } from '../../common/time/duration.js';
import type { Refusal } from '../telegram/refusal.js';
import { deliverAnswer } from './answers.js';
import { deliverParcel } from './deliver.js';
import type { Delivering } from './sign.js';
import { owedBy } from './owed.js';
import { firstAnswer, pack } from './parcel.js';

/** What a step leaves to do. */
type Step = 'more' | 'done' | Refusal;

/** Empties outboxes into Telegram: one round at a time for each chat, all chats side by side. */
export class Courier {
  private readonly rounds = new Map<number, Promise<void>>();
  /** Chats with news since their round last read the store. */
  private readonly woken = new Set<number>();

  constructor(private readonly deps: Delivering) {}

  wake(chatId: number): void {
    this.woken.add(chatId);
    if (this.rounds.has(chatId) || this.deps.stopping.aborted) return;
    this.rounds.set(chatId, this.round(chatId));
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
        const step = await this.step(chatId);
        if (typeof step === 'object') await this.onRefusal(chatId, step, ++failures);
        else failures = 0;
        if (step === 'more') this.woken.add(chatId);
      } catch (err) {
        log.error({ err, chatId }, 'delivery failed; trying again');
        await clock.sleep(backoffMs(++failures, 200, 30 * SECOND), stopping);
        this.woken.add(chatId);
      }
    } while (this.woken.has(chatId) && !stopping.aborted);
    this.rounds.delete(chatId);
  }

  private async step(chatId: number): Promise<Step> {
    const { store, registry, sender, stopping } = this.deps;
    const owed = await owedBy(store, await registry.watchesOf(chatId));
    if (owed.length === 0 || stopping.aborted) return 'done';

    const answer = firstAnswer(owed);
    if (answer) return (await deliverAnswer(this.deps, answer)) ?? 'more';
    if (await sender.pacer.ready(chatId, 'alert', stopping)) return 'more';

    const { outage } = await registry.chat(chatId);
    const parcel = await pack(store, owed, outage);
    const refusal = await deliverParcel(this.deps, chatId, parcel);
    if (refusal) return refusal;
    if (parcel.outage !== outage)
      await registry.changeChat(chatId, () => ({ outage: parcel.outage }));
    return 'more';
  }

  /** The alert stays in its outbox whatever the refusal. Unless it is woken here, the sweep does it. */
  private async onRefusal(chatId: number, refusal: Refusal, failures: number): Promise<void> {
    const { registry, clock, stopping } = this.deps;
    if (refusal.kind === 'gone') {
      await registry.markGone(chatId);
    } else if (refusal.kind === 'moved') {
      await registry.moveChat(chatId, refusal.chatId);
      this.wake(refusal.chatId);
    } else if (refusal.kind === 'wait') {
      this.woken.add(chatId);
    } else if (refusal.kind === 'passing') {
      await clock.sleep(backoffMs(failures, 500, 30 * SECOND), stopping);
      this.woken.add(chatId);
    }
  }
}
