/** The planner's dependencies, with its caches of hosts and schedules. */

import { LRUCache } from 'lru-cache';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { Collection, Stored } from '../common/infra/store/collection.js';
import type { Host } from '../common/models/host.js';
import type { Schedule } from '../common/models/schedule.js';
import { IncidentMonitor } from './incident-monitor.js';

export interface PlannerParts extends Dependencies {
  hosts: CachedCollection<Host>;
  /** Only claimed schedules stay in this cache. */
  schedules: CachedCollection<Schedule>;
  incidents: IncidentMonitor;
}

export const plannerParts = (deps: Dependencies): PlannerParts => ({
  ...deps,
  hosts: new CachedCollection(deps.store.hosts, 5000),
  schedules: new CachedCollection(deps.store.schedules, 5000),
  incidents: new IncidentMonitor(deps),
});

/**
 * A collection with a cache of what this planner last saw, which saves a read before most writes.
 * Every write is still checked against the stored version, so a stale entry costs only a retry.
 */
class CachedCollection<T extends { id: string }> {
  private readonly cache: LRUCache<string, Stored<T>>;

  constructor(
    private readonly collection: Collection<T>,
    max: number,
  ) {
    this.cache = new LRUCache({ max });
  }

  cached(id: string): Stored<T> | undefined {
    return this.cache.get(id);
  }

  async load(id: string): Promise<Stored<T> | undefined> {
    return this.remember(id, await this.collection.get(id));
  }

  async save(next: T, previous: Stored<T> | undefined): Promise<Stored<T> | undefined> {
    return this.remember(next.id, await this.collection.save(next, previous));
  }

  /**
   * Like `Collection.modify`. If `change` declines the cached copy, it is asked again with the
   * stored one.
   */
  async modify(
    id: string,
    change: (current: Stored<T> | undefined) => T | undefined,
  ): Promise<Stored<T> | undefined> {
    const cached = this.cached(id);
    const next = cached && change(cached);
    const saved = next && (await this.collection.save(next, cached));
    return this.remember(id, saved ?? (await this.collection.modify(id, change)));
  }

  forget(id: string): void {
    this.cache.delete(id);
  }

  private remember(id: string, document: Stored<T> | undefined): Stored<T> | undefined {
    this.cache.set(id, document);
    return document;
  }
}
