/**
 * Keeps the pace of this planner's hosts in memory. A host is stored only when another planner, or
 * the next run of this one, would otherwise go too fast.
 */

import { SECOND } from '../common/domain/time/duration.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { Stored } from '../common/infra/store/collection.js';
import type { StoredHost } from '../common/models/host.js';
import { afterEnd, afterTurn, newHost, type Host, type Pace } from './host-pacing.js';
import { partitionOf } from './partitions.js';

const LONGEST_UNSTORED_GAP_MS = 2 * SECOND;
const IDLE_MS = 10 * SECOND;

/** How long to wait for a host that another planner may just have used without storing that. */
export const unstoredGapMs = (pace: Pace): number =>
  Math.min(pace.HOST_DELAY, LONGEST_UNSTORED_GAP_MS);

interface Entry {
  host: Host;
  stored?: Stored<StoredHost>;
  usedAt: number;
}

export class Hosts {
  private readonly entries = new Map<string, Entry>();
  /** The checks that another planner started, by the id of a schedule that they have claimed. */
  private readonly adopted = new Map<string, { checkId: string; host: string }>();
  private readonly unsaved = new Set<string>();
  private answerStoredAt = -Infinity;

  constructor(private readonly deps: Pick<Dependencies, 'store' | 'clock' | 'settings'>) {}

  get(id: string): Host {
    return this.entry(id).host;
  }

  set(host: Host): void {
    this.entry(host.id).host = host;
  }

  holdsSlot({ host, checkId }: { host: string; checkId: string }): boolean {
    return this.entries.get(host)?.host.inFlight.some((one) => one.checkId === checkId) ?? false;
  }

  /** Takes in what the store knows of these hosts. */
  async load(ids: string[]): Promise<void> {
    for (const id of ids) this.entry(id);
    const where = { id: { in: ids } };
    for (const stored of await this.deps.store.hosts.find({ where })) this.merge(stored);
  }

  /** Call this after taking a turn. False if another planner has changed the host since `load`. */
  async storeTurn(id: string): Promise<boolean> {
    const entry = this.entry(id);
    if (!this.hasStoredPace(entry.host)) return true;
    const saved = await this.deps.store.hosts.save(entry.host, entry.stored);
    if (saved) this.noteSaved(saved);
    else entry.stored = undefined;
    return saved !== undefined;
  }

  /** Changes a host at once, and leaves it to `flush` if it has to be stored. */
  change(id: string, change: (host: Host) => Host | undefined): void {
    const entry = this.entry(id);
    const [before, after] = [entry.host, change(entry.host)];
    if (!after) return;
    entry.host = after;
    const needsStoring =
      this.hasStoredPace(before) ||
      this.hasStoredPace(after) ||
      before.silentSince !== after.silentSince ||
      (after.answeredAt > before.answeredAt && this.isAnswerWorthStoring(after.answeredAt));
    if (needsStoring) this.unsaved.add(id);
  }

  /**
   * For a host that another planner holds. That planner keeps its pace in memory until the store
   * says that it is shared, and so may just have used it.
   */
  markShared(id: string): void {
    const { clock, settings } = this.deps;
    const nextAt = clock.now() + unstoredGapMs(settings);
    this.change(id, (host) =>
      host.isShared
        ? undefined
        : { ...host, isShared: true, nextAt: Math.max(host.nextAt, nextAt) },
    );
  }

  async flush(): Promise<void> {
    const saving = [...this.unsaved].map(async (id) => {
      const saved = await this.deps.store.hosts.modify(id, (stored) => {
        if (stored) this.merge(stored, this.get(id).learnedGapMs);
        return this.get(id);
      });
      if (saved) this.noteSaved(saved);
    });
    this.unsaved.clear();
    await Promise.all(saving);
  }

  /** Gives the checks that are in flight in these partitions their slots. */
  async adopt(partitions: Set<number>): Promise<void> {
    const { store, clock } = this.deps;
    const where = { lane: { after: '' }, nextAt: { gte: clock.now() + 1 } };
    const claimed = await store.schedules.find({ where });
    for (const { host } of this.entries.values())
      if (partitions.has(partitionOf(host.id))) this.set({ ...host, inFlight: [] });
    for (const { id, host: hostId, claim, nextAt } of claimed) {
      if (!claim || !partitions.has(partitionOf(hostId))) continue;
      const [host, { checkId }] = [this.get(hostId), claim];
      this.set({ ...host, inFlight: [...host.inFlight, { checkId, until: nextAt ?? 0 }] });
      this.adopted.set(id, { checkId, host: hostId });
    }
  }

  /**
   * Frees the slots of adopted checks whose end another planner has handled, and forgets idle
   * hosts. Resolves to how long to sleep.
   */
  async tidy(): Promise<number> {
    const { store, clock, settings } = this.deps;
    const adopted = [...this.adopted];
    const where = { id: { in: adopted.map(([id]) => id) } };
    const found = adopted.length > 0 ? await store.schedules.find({ where }) : [];
    const running = new Set(found.map(({ claim }) => claim?.checkId));
    const now = clock.now();
    for (const [id, { checkId, host: hostId }] of adopted) {
      if (running.has(checkId)) continue;
      this.adopted.delete(id);
      const host = afterEnd(this.get(hostId), { checkId, contact: 'none' }, settings, now);
      if (host) this.set(afterTurn(host, settings, now));
    }
    for (const [id, { host, usedAt }] of this.entries) {
      const isBusy = host.nextAt > now || host.inFlight.some(({ until }) => until > now);
      if (!isBusy && now - usedAt > IDLE_MS) this.entries.delete(id);
    }
    return SECOND;
  }

  private entry(id: string): Entry {
    const entry = this.entries.get(id) ?? { host: newHost(id), usedAt: 0 };
    entry.usedAt = this.deps.clock.now();
    this.entries.set(id, entry);
    return entry;
  }

  private merge(stored: Stored<StoredHost>, leastGapMs = 0): void {
    const entry = this.entry(stored.id);
    if (stored.version <= (entry.stored?.version ?? 0)) return;
    const { host } = entry;
    const answeredAt = Math.max(host.answeredAt, stored.answeredAt);
    const silentSince = stored.silentSince || host.silentSince;
    entry.stored = stored;
    entry.host = {
      ...host,
      nextAt: Math.max(host.nextAt, stored.nextAt),
      restUntil: Math.max(host.restUntil, stored.restUntil),
      learnedGapMs: Math.max(leastGapMs, stored.learnedGapMs),
      isShared: host.isShared || stored.isShared,
      answeredAt,
      silentSince: silentSince >= answeredAt ? silentSince : 0,
    };
  }

  private noteSaved(saved: Stored<StoredHost>): void {
    const entry = this.entry(saved.id);
    if (saved.version > (entry.stored?.version ?? 0)) entry.stored = saved;
  }

  private hasStoredPace({ isShared, learnedGapMs }: Host): boolean {
    return isShared || learnedGapMs > 0 || this.deps.settings.HOST_DELAY > LONGEST_UNSTORED_GAP_MS;
  }

  /**
   * The comparator tells a dead site from a dead network by the last answer of any host. A few
   * within the first retry of a failure are enough for that.
   */
  private isAnswerWorthStoring(now: number): boolean {
    const [firstRetryMs = SECOND] = this.deps.settings.RETRY_DELAYS;
    if (Math.abs(now - this.answerStoredAt) < firstRetryMs / 5) return false;
    this.answerStoredAt = now;
    return true;
  }
}
