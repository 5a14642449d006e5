import { compare, crawl, crawlBrowser, crawlNow } from '../common/bus/topology.js';
import type { Dependencies } from '../common/runtime/service.js';
import { ASKED } from './next-check.js';
import { startCheck } from './start-check.js';

/** No more than this many checks wait in the queues, however many are due. */
export const MAX_QUEUED = 100;
const BATCH = 50;
/** Another planner may change what is due without this one hearing of it. */
const LONGEST_REST_MS = 500;
const FULL_REST_MS = 100;

/** Finds what is due and starts it, passing over the hosts that are known to be busy. */
export class Rounds {
  /** Only a hint that saves queries. The store decides whether a host is free. */
  private readonly busyUntil = new Map<string, number>();

  /** Browser lanes are few, so their jobs wait in the store, where they hold nothing else up. */
  private browserFullUntil = 0;

  constructor(private readonly deps: Dependencies) {}

  reconsider(host: string): void {
    this.busyUntil.delete(host);
  }

  /** Resolves to how long to rest before the next round. */
  async run(): Promise<number> {
    const { store, clock } = this.deps;
    const now = clock.now();
    for (const [host, until] of this.busyUntil) if (until <= now) this.busyUntil.delete(host);

    const soon = await store.schedules.find({
      where: {
        nextAt: { lte: now + LONGEST_REST_MS },
        host: { notIn: [...this.busyUntil.keys()] },
        needsBrowser: this.browserFullUntil > now ? false : undefined,
      },
      orderBy: 'nextAt',
      limit: BATCH,
    });
    const due = soon.filter(({ nextAt }) => nextAt !== null && nextAt <= now);
    if (due.length === 0) {
      const wakeAt = Math.min(soon[0]?.nextAt ?? Infinity, ...this.busyUntil.values());
      return Math.min(wakeAt - now, LONGEST_REST_MS);
    }

    const room = await this.room();
    const pages = new Set<string>();
    for (const schedule of due) {
      if (pages.has(schedule.page) || this.busyUntil.has(schedule.host)) continue;
      if (pages.size >= (schedule.nextAt === ASKED ? room.asked : room.scheduled)) break;
      pages.add(schedule.page);
      if (schedule.needsBrowser && (await this.isBrowserFull())) continue;
      const freeAt = await startCheck(this.deps, schedule);
      const later = clock.now();
      if (freeAt > later) {
        this.busyUntil.set(schedule.host, Math.min(freeAt, later + LONGEST_REST_MS));
      }
    }
    return pages.size === 0 ? FULL_REST_MS : 0;
  }

  private async isBrowserFull(): Promise<boolean> {
    const { bus, clock } = this.deps;
    if (this.browserFullUntil > clock.now()) return true;
    const isWaiting = (await bus.depth(crawlBrowser)) > 0;
    const isFull = isWaiting && (await bus.consumers(crawlBrowser)) > 0;
    if (isFull) this.browserFullUntil = clock.now() + LONGEST_REST_MS;
    return isFull;
  }

  private async room(): Promise<{ asked: number; scheduled: number }> {
    const { bus } = this.deps;
    const [asked, scheduled, read] = await Promise.all([
      bus.depth(crawlNow),
      bus.depth(crawl),
      bus.depth(compare),
    ]);
    // People keep some room of their own, so that a backlog cannot hold up a preview.
    return {
      asked: MAX_QUEUED - asked - Math.max(0, read - MAX_QUEUED),
      scheduled: MAX_QUEUED - asked - scheduled - read,
    };
  }
}
