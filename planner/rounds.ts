import { compare, compareNow, crawl, crawlBrowser, crawlNow } from '../common/bus/topology.js';
import type { Due } from '../common/models/schedule.js';
import { Horizon } from './horizon.js';
import { ASKED } from './next-check.js';
import type { Planning } from './planning.js';
import { startCheck } from './start-check.js';

/** No more than this many checks wait in the queues, however many are due. */
export const MAX_QUEUED = 100;
/** Another planner may change what is due without this one hearing of it. */
const LONGEST_REST_MS = 500;
/** A round that waits this long finds more to do at once, which costs less for each check. */
export const SHORTEST_REST_MS = 10;
const FULL_REST_MS = 25;

/** Finds what is due and starts it, passing over the hosts that are known to be busy. */
export class Rounds {
  readonly horizon = new Horizon();
  /** Browser lanes are few, so their jobs wait in the store, where they hold nothing else up. */
  private browserFullUntil = 0;

  constructor(private readonly deps: Planning) {}

  /** Resolves to how long to rest before the next round. */
  async run(): Promise<number> {
    const { store, clock } = this.deps;
    const now = clock.now();
    const { from, busyHosts } = this.horizon.open(now);
    const needsBrowser = this.browserFullUntil > now ? false : undefined;
    const where = {
      nextAt: { gte: from, lte: now + LONGEST_REST_MS },
      host: { notIn: busyHosts },
      needsBrowser,
    };

    const [first] = await store.due.find({ where, orderBy: 'nextAt', limit: 1 });
    this.horizon.looked(clock.now() - now);
    const firstAt = first?.nextAt ?? Infinity;
    if (needsBrowser === undefined) this.horizon.advance(Math.min(firstAt, now));
    if (firstAt > now)
      return Math.max(Math.min(firstAt - now, this.horizon.nextFreeAt() - now, LONGEST_REST_MS), 1);

    const room = await this.room(firstAt === ASKED);
    if (room <= 0) return FULL_REST_MS;
    const nextAt = { gte: firstAt, lte: firstAt === ASKED ? ASKED : now };
    const due = await store.due.find({
      where: { ...where, nextAt },
      orderBy: 'nextAt',
      limit: room,
    });

    const byHost = new Map<string, Map<string, Due>>();
    for (const one of due) {
      const pages = byHost.get(one.host) ?? new Map<string, Due>();
      if (!pages.has(one.page)) byHost.set(one.host, pages.set(one.page, one));
    }
    const lanes = [...byHost.values()].map((pages) => [...pages.values()]);
    const plain = lanes.filter((pages) => !pages.some((one) => one.needsBrowser));
    await Promise.all(plain.map((pages) => this.startAll(pages)));
    for (const pages of lanes) if (!plain.includes(pages)) await this.startAll(pages);
    return due.length === room || firstAt === ASKED ? 0 : SHORTEST_REST_MS;
  }

  /** The pages of one host, for as long as it takes more. */
  private async startAll(pages: Due[]): Promise<void> {
    for (const due of pages) {
      if (due.needsBrowser && (await this.isBrowserFull())) continue;
      const retryAt = await startCheck(this.deps, due);
      if (retryAt !== undefined)
        return this.horizon.passOver(due.host, pages[0]?.nextAt ?? ASKED, retryAt);
    }
  }

  private async isBrowserFull(): Promise<boolean> {
    const { bus, clock } = this.deps;
    if (this.browserFullUntil > clock.now()) return true;
    const isWaiting = (await bus.depth(crawlBrowser)) > 0;
    const isFull = isWaiting && (await bus.consumers(crawlBrowser)) > 0;
    if (isFull) this.browserFullUntil = clock.now() + LONGEST_REST_MS;
    return isFull;
  }

  private async room(isAsked: boolean): Promise<number> {
    const { bus } = this.deps;
    // People keep some room of their own, so that a backlog cannot hold up a preview.
    const queues = isAsked ? [crawlNow, compareNow] : [crawlNow, compareNow, crawl, compare];
    const depths = await Promise.all(queues.map((queue) => bus.depth(queue)));
    return depths.reduce((room, depth) => room - depth, MAX_QUEUED);
  }
}
