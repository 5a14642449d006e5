import { createHmac } from 'node:crypto';
import type { Update } from 'telegraf/types';
import { z } from 'zod';
import type { Dependencies } from '../../common/runtime/service.js';
import { seal, unseal } from '../../common/secrets/seal.js';
import { orderStamper } from '../../common/time/clock.js';
import { DAY } from '../../common/time/duration.js';

export interface Received {
  id: string;
  update: Update;
}

/** Telegram keeps an update for a day, so it cannot come again after two. */
const REMEMBER_MS = 2 * DAY;

const updateSchema = z.custom<Update>(
  (value) => z.object({ update_id: z.number() }).safeParse(value).success,
);

/** Updates are saved as they come, so that none is lost in a crash and none is handled twice. */
export class Inbox {
  private readonly nextOrder: () => number;
  /** The last save that threw. It may have been written all the same. */
  private unsure?: string;

  constructor(
    private readonly deps: Pick<Dependencies, 'store' | 'clock'>,
    private readonly key: Buffer,
  ) {
    this.nextOrder = orderStamper(deps.clock);
  }

  /** Undefined if this update has been here before. */
  async add(update: Update): Promise<Received | undefined> {
    const json = JSON.stringify(update);
    const id = createHmac('sha256', this.key).update(json).digest('hex').slice(0, 32);
    const order = this.nextOrder();
    const wasUnsure = this.unsure === id;
    this.unsure = id;
    const saved = await this.deps.store.inbox.save({
      id,
      order,
      handled: false,
      update: seal(this.key, json),
    });
    this.unsure = undefined;
    return saved || wasUnsure ? { id, update } : undefined;
  }

  async unhandled(): Promise<Received[]> {
    const left = await this.deps.store.inbox.find({ where: { handled: false }, orderBy: 'order' });
    const received: Received[] = [];
    for (const { id, update } of left) {
      const json = unseal(this.key, update);
      // Sealed with a key that is gone, it can never be handled.
      if (json === undefined) await this.markHandled(id);
      else received.push({ id, update: updateSchema.parse(JSON.parse(json)) });
    }
    return received;
  }

  async markHandled(id: string): Promise<void> {
    await this.deps.store.inbox.modify(id, (old) => old && { ...old, handled: true, update: '' });
  }

  prune(): Promise<void> {
    const old = { lte: this.deps.clock.now() - REMEMBER_MS };
    return this.deps.store.inbox.removeWhere({ handled: true, order: old });
  }
}
