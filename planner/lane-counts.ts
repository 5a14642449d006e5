import { lanesLeft, type Pool } from '../common/domain/lanes.js';
import { crawl, crawlBrowser, crawlNow } from '../common/infra/bus/topology.js';
import type { PlannerParts } from './parts.js';

const QUEUES = { routine: crawl, manual: crawlNow, browser: crawlBrowser };

/** The lanes of one pool that one chat may use. */
export interface Share {
  pool: Pool;
  chatId: number;
}

/**
 * Who holds the crawlers' lanes, for one round of planning. The claims in the store are counted,
 * because any planner may have started or ended a check.
 */
export class LaneCounts {
  private readonly pools = new Map<Pool, Promise<{ lanes: number; held: number }>>();
  private readonly chats = new Map<string, Promise<number>>();
  /** What this round has taken since the counts were read, by pool and by share. */
  private readonly taken = new Map<string, number>();
  private readonly unexpired: { gte: number };

  constructor(private readonly deps: PlannerParts) {
    this.unexpired = { gte: deps.clock.now() + 1 };
  }

  /** How many more checks the chat may start. */
  async left(share: Share): Promise<number> {
    return (await this.read(share))();
  }

  /** Takes a lane for a check, unless the chat has its share already. */
  async take(share: Share): Promise<boolean> {
    const left = await this.read(share);
    if (left() <= 0) return false;
    for (const key of [share.pool, keyOf(share)]) this.taken.set(key, this.takenBy(key) + 1);
    return true;
  }

  /** Resolves to a function, so that checks which start together each see the others' lanes. */
  private async read(share: Share): Promise<() => number> {
    const { pool, chatId } = share;
    const key = keyOf(share);
    const { lanes, held } = await once(this.pools, pool, () => this.readPool(pool));
    // With no crawler there is nothing to share, and the bound on the queues is enough.
    if (lanes === 0) return () => Infinity;
    const where = { lane: pool, chatId, nextAt: this.unexpired };
    const own =
      held === 0 ? 0 : await once(this.chats, key, () => this.deps.store.schedules.count(where));
    return () => lanesLeft(pool, lanes - held - this.takenBy(pool), own + this.takenBy(key));
  }

  private async readPool(pool: Pool): Promise<{ lanes: number; held: number }> {
    const { bus, store } = this.deps;
    const [lanes, held] = await Promise.all([
      bus.consumers(QUEUES[pool]),
      store.schedules.count({ lane: pool, nextAt: this.unexpired }),
    ]);
    return { lanes, held };
  }

  private takenBy(key: string): number {
    return this.taken.get(key) ?? 0;
  }
}

/** A share as a schedule stores it. */
export const keyOf = ({ pool, chatId }: Share): string => `${pool} ${chatId}`;

function once<K, V>(cache: Map<K, V>, key: K, load: () => V): V {
  const value = cache.get(key) ?? load();
  cache.set(key, value);
  return value;
}
