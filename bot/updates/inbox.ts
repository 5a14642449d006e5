import { createHmac } from 'node:crypto';
import type { Update } from 'telegraf/types';
import { DAY } from '../../common/domain/time/duration.js';
import { orderStamper } from '../../common/infra/runtime/clock.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import { seal, unseal } from '../../common/infra/secrets/seal.js';
import { updateSchema } from '../telegram/receiver.js';

export interface Received {
  id: string;
  update: Update;
  isBegun: boolean;
}

/** Telegram keeps an update for one day, so after two days no duplicate can arrive. */
const REMEMBER_MS = 2 * DAY;

/** Updates are saved as they come, so that none is lost in a crash and none is handled twice. */
export class Inbox {
  private readonly nextOrder: () => number;

  constructor(
    private readonly deps: Pick<Dependencies, 'store' | 'clock'>,
    private readonly key: Buffer,
  ) {
    this.nextOrder = orderStamper(deps.clock);
  }

  /** Saves an update. A duplicate is ignored. */
  async add(chatId: number, update: Update): Promise<void> {
    const json = JSON.stringify(update);
    const id = createHmac('sha256', this.key).update(json).digest('hex').slice(0, 32);
    const order = this.nextOrder();
    await this.deps.store.inbox.save({
      id,
      order,
      chatId,
      isBegun: false,
      handled: false,
      update: seal(this.key, json),
    });
  }

  /** The chats with an update that came at least this long ago and is not handled. */
  async waitingChats(forMs: number): Promise<number[]> {
    const where = { handled: false, order: { lte: this.deps.clock.now() - forMs } };
    const left = await this.deps.store.inbox.find({ where, orderBy: 'order', limit: 1000 });
    return [...new Set(left.map(({ chatId }) => chatId))];
  }

  /** Sorted by Telegram's update id, because the clocks of replicas may disagree. */
  async unhandled(chatId: number): Promise<Received[]> {
    const received: Received[] = [];
    for (const { id, update, isBegun } of await this.deps.store.inbox.find({
      where: { chatId, handled: false },
    })) {
      const json = unseal(this.key, update);
      // It was encrypted with a key that is gone, so it can never be handled.
      if (json === undefined) await this.markHandled(id);
      else received.push({ id, isBegun, update: updateSchema.parse(JSON.parse(json)) });
    }
    return received.sort((a, b) => a.update.update_id - b.update.update_id);
  }

  async markBegun(id: string): Promise<void> {
    await this.deps.store.inbox.modify(id, (old) => old && { ...old, isBegun: true });
  }

  async markHandled(id: string): Promise<void> {
    await this.deps.store.inbox.modify(
      id,
      (old) => old && { ...old, chatId: 0, handled: true, update: '' },
    );
  }

  prune(): Promise<void> {
    const old = { lte: this.deps.clock.now() - REMEMBER_MS };
    return this.deps.store.inbox.removeWhere({ handled: true, order: old });
  }
}
