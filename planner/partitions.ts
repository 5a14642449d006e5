/** Shares the hosts between the planners, so that each host's pace is kept by one of them. */

import { randomUUID } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { DAY, SECOND } from '../common/domain/time/duration.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { Lease } from '../common/models/partitions.js';

/** Stored in every schedule, so a change needs a migration. */
export const PARTITIONS = 60;
const ALL = Array.from({ length: PARTITIONS }, (_, partition) => partition);

const RENEW_MS = SECOND;
/** If a planner dies, the others take its partitions after this long. */
export const LEASE_MS = 6 * SECOND;
/** A planner stops using its lease this much early, since clocks differ. */
const MARGIN_MS = SECOND;
const DOCUMENT = 'partitions';

/** A site with and without `www.` shares a partition, since one so often redirects to the other. */
export const partitionOf = (host: string): number => crc32(host.replace(/^www\./, '')) % PARTITIONS;

/** An even share of the partitions: those that the planner has, and then any that are free. */
function fairShare(own: Pick<Lease, 'plannerId' | 'partitions'>, others: Lease[]): number[] {
  const planners = others.length + 1;
  const rank = others.filter(({ plannerId }) => plannerId < own.plannerId).length;
  const size = Math.floor(PARTITIONS / planners) + (rank < PARTITIONS % planners ? 1 : 0);
  const taken = new Set([own, ...others].flatMap(({ partitions }) => partitions));
  return [...own.partitions, ...ALL.filter((one) => !taken.has(one))].slice(0, size);
}

interface Options {
  /** How long after it is taken over a partition starts its first check. */
  pauseMs: number;
  /** Called for partitions that were gained or whose lease had run out, before any of their checks start. */
  adopt(gained: Set<number>): Promise<void>;
  lateMs(): number;
}

/** One planner's lease. */
export class Partitions {
  readonly plannerId = randomUUID();
  /** The other planners, as of the last renewal. */
  others: Lease[] = [];
  /** Each partition that is held, and the time from which its checks may start. */
  private readonly held = new Map<number, number>();
  private validUntil = 0;

  constructor(
    private readonly deps: Pick<Dependencies, 'bus' | 'store' | 'clock' | 'log' | 'settings'>,
    private readonly options: Options,
  ) {}

  holds(host: string): boolean {
    return this.held.has(partitionOf(host)) && this.deps.clock.now() < this.validUntil;
  }

  mayStart(partition: number, now: number): boolean {
    return now < this.validUntil && (this.held.get(partition) ?? Infinity) <= now;
  }

  /** The partitions whose checks this planner must not start. */
  closed(now: number): number[] {
    return ALL.filter((partition) => !this.mayStart(partition, now));
  }

  /** The other planner that holds the host's partition, if there is one. */
  otherHolderOf(host: string): string | undefined {
    if (this.holds(host)) return undefined;
    const [partition, now] = [partitionOf(host), this.deps.clock.now()];
    return this.others.find(
      ({ partitions, until }) => until > now && partitions.includes(partition),
    )?.plannerId;
  }

  /** Reads the other planners' leases now, instead of at the next renewal. */
  async refresh(): Promise<void> {
    const { store, settings } = this.deps;
    const stored = settings.AMQP_URL && (await store.partitions.get(DOCUMENT));
    this.others = stored?.leases.filter(({ plannerId }) => plannerId !== this.plannerId) ?? [];
  }

  /** Renews the lease, and gives up or takes partitions. Resolves to how long to sleep. */
  async renew(): Promise<number> {
    const { bus, store, clock, log, settings } = this.deps;
    const { plannerId, held, options } = this;
    // A planner that cannot queue checks leaves its hosts to those that can.
    if (!bus.isConnected()) return RENEW_MS / 10;
    // With queues in memory there is no other planner, so any other lease is that of an earlier run.
    const isAlone = !settings.AMQP_URL;
    const now = clock.now();
    let share: number[] = [];
    const saved = await store.partitions.modify(DOCUMENT, (stored) => {
      const leases = stored?.leases ?? [];
      const had = leases.find((one) => one.plannerId === plannerId)?.partitions ?? [];
      this.others = leases.filter(
        (one) => one.plannerId !== plannerId && one.until > now && !isAlone,
      );
      share = fairShare({ plannerId, partitions: had }, this.others);
      // Stop using a partition before the write lets another planner take it.
      for (const one of held.keys())
        if (!had.includes(one) || !share.includes(one)) held.delete(one);
      const own = { plannerId, until: now + LEASE_MS, partitions: share, lateMs: options.lateMs() };
      return { id: DOCUMENT, leases: [...this.others, own] };
    });
    // While a lease has run out, other planners end its checks, so they must be counted again.
    if (held.size > 0 && clock.now() >= this.validUntil) await options.adopt(new Set(held.keys()));
    this.validUntil = isAlone ? Infinity : now + LEASE_MS - MARGIN_MS;

    const gained = new Set(share.filter((one) => !held.has(one)));
    if (gained.size > 0) {
      await options.adopt(gained);
      const startAt = clock.now() + (saved?.version === 1 ? 0 : options.pauseMs);
      for (const one of gained) held.set(one, startAt);
      log.info({ partitions: held.size, planners: this.others.length + 1 }, 'partitions taken');
    }
    return isAlone ? DAY : RENEW_MS;
  }

  /** Gives all partitions up, so that nobody waits for the lease to expire. */
  async leave(): Promise<void> {
    this.held.clear();
    await this.deps.store.partitions.modify(
      DOCUMENT,
      (stored) =>
        stored && {
          ...stored,
          leases: stored.leases.filter(({ plannerId }) => plannerId !== this.plannerId),
        },
    );
  }
}
