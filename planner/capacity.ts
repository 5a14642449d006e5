import { lanesLeft, type Pool } from '../common/domain/lanes.js';
import type { Bus } from '../common/infra/bus/bus.js';
import {
  compare,
  compareNow,
  crawl,
  crawlBrowser,
  crawlNow,
  type Queue,
} from '../common/infra/bus/topology.js';
import type { Scalar } from '../common/models/model.js';
import type { PlannerParts } from './parts.js';
import type { Share } from './schedule.js';

/** At most this many checks wait in the queues, however many are due. */
export const MAX_QUEUED = 100;

const QUEUES = { routine: crawl, manual: crawlNow, browser: crawlBrowser };

interface PoolUse {
  lanes: number;
  free: number;
  heldByChat: Map<Scalar, number>;
  /** How many more checks may start, whoever they are for. */
  room: number;
}

/**
 * What the crawlers can take, for one round of planning. The claims in the store are counted,
 * because any planner may have started or ended a check.
 */
export class Capacity {
  private readonly queues = new Map<Queue, ReturnType<Bus['inspect']>>();
  private readonly pools = new Map<Pool, PoolUse>();
  private readonly queued = { manual: 0, routine: 0 };

  constructor(private readonly deps: PlannerParts) {}

  /** Manual checks have queues of their own, so that a backlog cannot delay a preview. */
  async roomInQueues(pool: 'manual' | 'routine'): Promise<number> {
    const { region } = this.deps;
    const [jobs, results] = await Promise.all([
      this.inspect(QUEUES[pool], region),
      this.inspect(pool === 'manual' ? compareNow : compare),
    ]);
    // Nothing empties the queue of a region that is down, and its checks fail without entering it.
    const waiting = region?.status === 'down' ? 0 : jobs.depth;
    return MAX_QUEUED - waiting - results.depth - this.queued[pool];
  }

  /** Call this for a pool before any of the methods below. */
  async load(pool: Pool): Promise<void> {
    if (this.pools.has(pool)) return;
    const { store, clock, region } = this.deps;
    const where = { lane: this.laneOf(pool), nextAt: { gte: clock.now() + 1 } };
    const [{ depth, consumers: lanes }, heldByChat] = await Promise.all([
      this.inspect(QUEUES[pool], region),
      store.schedules.countBy('chatId', where),
    ]);
    const free = [...heldByChat.values()].reduce((left, held) => left - held, lanes);
    // Browser lanes are few, so their checks wait in the store, where they block nothing else.
    const room = pool !== 'browser' || lanes === 0 ? Infinity : depth > 0 ? 0 : Math.max(free, 1);
    this.pools.set(pool, { lanes, free, heldByChat, room });
  }

  hasLanes(pool: Pool): boolean {
    return (this.pools.get(pool)?.lanes ?? 0) > 0;
  }

  isFull(pool: Pool): boolean {
    return this.pools.get(pool)?.room === 0;
  }

  /** How many more checks the chat may start. */
  left({ pool, chatId }: Share): number {
    const use = this.pools.get(pool);
    // With no crawler there is nothing to share, and the bound on the queues is enough.
    return use?.lanes ? lanesLeft(pool, use.free, use.heldByChat.get(chatId) ?? 0) : Infinity;
  }

  take({ pool, chatId }: Share): void {
    if (pool !== 'browser') this.queued[pool]++;
    const use = this.pools.get(pool);
    if (!use) return;
    use.free--;
    use.room--;
    use.heldByChat.set(chatId, (use.heldByChat.get(chatId) ?? 0) + 1);
  }

  /** A pool as a claim stores it. Each region has its own lanes. */
  laneOf(pool: Pool): string {
    const { region } = this.deps;
    return region ? `${pool} ${region.name}` : pool;
  }

  private inspect(
    queue: Queue,
    at: Pick<Bus, 'inspect'> = this.deps.bus,
  ): ReturnType<Bus['inspect']> {
    const found = this.queues.get(queue) ?? at.inspect(queue);
    this.queues.set(queue, found);
    return found;
  }
}
