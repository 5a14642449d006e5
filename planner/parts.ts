import { LRUCache } from 'lru-cache';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { Collection, Stored } from '../common/infra/store/collection.js';
import type { Host } from '../common/models/host.js';
import type { Schedule } from '../common/models/schedule.js';
import { IncidentMonitor } from './incident-monitor.js';

export interface PlannerParts extends Dependencies {
  hosts: CachedCollection<Host>;
  /** It remembers only those that are claimed. */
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
 * A collection with a memory of what this planner last saw in it, which spares a read before most
 * writes. Every write is still checked against the store, so a stale memory costs only a retry.
 */
export class CachedCollection<T extends { id: string }> {
  private readonly seen: LRUCache<string, Stored<T>>;

  constructor(
    private readonly collection: Collection<T>,
    max: number,
  ) {
    this.seen = new LRUCache({ max });
  }

  cached(id: string): Stored<T> | undefined {
    return this.seen.get(id);
  }

  async load(id: string): Promise<Stored<T> | undefined> {
    return this.note(id, await this.collection.get(id));
  }

  async save(next: T, previous: Stored<T> | undefined): Promise<Stored<T> | undefined> {
    return this.note(next.id, await this.collection.save(next, previous));
  }

  /** As the collection's own. A memory is never the reason to leave a document as it is. */
  async modify(
    id: string,
    change: (current: Stored<T> | undefined) => T | undefined,
  ): Promise<Stored<T> | undefined> {
    const cached = this.cached(id);
    const next = cached && change(cached);
    const saved = next && (await this.collection.save(next, cached));
    return this.note(id, saved ?? (await this.collection.modify(id, change)));
  }

  forget(id: string): void {
    this.seen.delete(id);
  }

  private note(id: string, document: Stored<T> | undefined): Stored<T> | undefined {
    this.seen.set(id, document);
    return document;
  }
}
