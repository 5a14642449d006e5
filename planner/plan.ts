import { MINUTE } from '../common/domain/time/duration.js';
import {
  compare,
  compareNow,
  crawl,
  crawlBrowser,
  crawlNow,
} from '../common/infra/bus/topology.js';
import type { Due, Schedule } from '../common/models/schedule.js';
import { keyOf, LaneCounts, type Share } from './lane-counts.js';
import { MANUAL_CHECK_AT } from './next-check.js';
import type { PlannerParts } from './parts.js';
import { ScanCursor } from './scan-cursor.js';
import { shareOf, withShare } from './schedule.js';
import { startCheck } from './start-check.js';

/** At most this many checks wait in the queues, however many are due. */
export const MAX_QUEUED = 100;
/** The longest sleep, since another planner may make something due without waking this one. */
const MAX_SLEEP_MS = 500;
/** A short sleep lets due checks accumulate, and a larger round costs less per check. */
export const MIN_SLEEP_MS = 10;
const QUEUES_FULL_SLEEP_MS = 25;
/** How long a damaged schedule is left out before it is read, and logged, again. */
const DAMAGED_RETRY_MS = MINUTE;

/** The part of a query that leaves out what cannot start now. */
interface Startable {
  id: { notIn: string[] } | undefined;
  chatId: number | undefined;
  host: { notIn: string[] };
  redirectHost: { notIn: string[] };
  share: string | { notIn: string[] };
  needsBrowser: false | undefined;
}

/**
 * The due checks of a chat that has used up its share of a pool. They wait in the store and are
 * scanned apart, so that they hide no other chat's, and so that a freed lane costs no long scan.
 */
interface Backlog {
  share: Share;
  cursor: ScanCursor;
  runAt: number;
}

/**
 * The planner's main job: finds the checks that are due, and starts those whose host is free and
 * whose chat has not used up its share of the lanes.
 */
export class Planner {
  private readonly cursor = new ScanCursor();
  /** By the key of the share. Each full scan starts without any. */
  private readonly backlogs = new Map<string, Backlog>();
  /** When to try each damaged schedule again. */
  private readonly damaged = new Map<string, number>();
  /** Browser lanes are few, so their checks wait in the store, where they block nothing else. */
  private browserFullUntil = 0;
  private backlogsFirst = false;

  constructor(private readonly deps: PlannerParts) {}

  /** One round of planning. Resolves to how long to sleep before the next. */
  async run(): Promise<number> {
    const { clock } = this.deps;
    for (const [id, until] of this.damaged) if (until <= clock.now()) this.damaged.delete(id);
    // Whoever goes first may take all the room in the queues, so they take turns.
    this.backlogsFirst = !this.backlogsFirst;
    if (this.backlogsFirst) await this.planBacklogs();
    const sleepMs = await this.plan(this.cursor, Infinity);
    if (!this.backlogsFirst) await this.planBacklogs();
    const waits = [...this.backlogs.values()].map(({ runAt }) => runAt - clock.now());
    return Math.max(Math.min(sleepMs, ...waits), 0);
  }

  /** A schedule has changed. It may be due sooner, and its chat may have a lane again. */
  expect(schedule: Schedule): void {
    const { host, redirectHost, nextAt } = schedule;
    const { cursor } = this.backlogs.get(schedule.share) ?? { cursor: this.cursor };
    if (nextAt === MANUAL_CHECK_AT)
      for (const one of [host, redirectHost ?? host]) cursor.reconsider(one);
    cursor.expect(host, nextAt);
    const soon = this.deps.clock.now();
    for (const backlog of this.backlogs.values())
      if (backlog.share.chatId === schedule.chatId) backlog.runAt = Math.min(backlog.runAt, soon);
  }

  /** A request to this host has ended, so it may be free as early as `at`. */
  freeAt(host: string, at: number): void {
    this.cursor.freeAt(host, at);
    for (const { cursor } of this.backlogs.values()) cursor.freeAt(host, at);
  }

  private async planBacklogs(): Promise<void> {
    const { clock } = this.deps;
    for (const backlog of this.backlogs.values()) {
      if (backlog.runAt > clock.now()) continue;
      // Set first, so that a check which ends meanwhile can bring it forward.
      backlog.runAt = clock.now() + MAX_SLEEP_MS;
      const left = await new LaneCounts(this.deps).left(backlog.share);
      if (left === 0) continue;
      const sleepMs = await this.plan(backlog.cursor, left, backlog.share);
      backlog.runAt = Math.min(backlog.runAt, clock.now() + sleepMs);
    }
  }

  /** Starts up to `most` checks: of one backlog if `share` is given, or else of all the rest. */
  private async plan(cursor: ScanCursor, most: number, share?: Share): Promise<number> {
    const now = this.deps.clock.now();
    const { firstAt, startable } = await this.scan(cursor, now, share);
    if (firstAt > now)
      return Math.max(Math.min(firstAt - now, cursor.nextFreeAt() - now, MAX_SLEEP_MS), 1);

    // Manual checks get a round to themselves, ahead of all others.
    const isManual = firstAt === MANUAL_CHECK_AT;
    const room = await this.roomInQueues(isManual);
    if (room <= 0) return QUEUES_FULL_SLEEP_MS;

    const limit = Math.min(room, most);
    const due = await this.findDue(startable, firstAt, isManual ? MANUAL_CHECK_AT : now, limit);
    await this.startAll(cursor, pagesByHosts(due));
    return due.length === limit || isManual ? 0 : MIN_SLEEP_MS;
  }

  /** Finds when the first startable check is due (Infinity if none is soon), and advances the cursor. */
  private async scan(
    cursor: ScanCursor,
    now: number,
    share?: Share,
  ): Promise<{ firstAt: number; startable: Startable }> {
    const { store, clock } = this.deps;
    const { from, busyHosts, isFullScan } = cursor.open(now);
    if (isFullScan && !share) this.backlogs.clear();
    const needsBrowser = this.browserFullUntil > now ? false : undefined;
    const startable: Startable = {
      id: this.damaged.size > 0 ? { notIn: [...this.damaged.keys()] } : undefined,
      chatId: share?.chatId,
      host: { notIn: busyHosts },
      redirectHost: { notIn: busyHosts },
      share: share ? keyOf(share) : { notIn: [...this.backlogs.keys()] },
      needsBrowser,
    };
    const where = { nextAt: { gte: from, lte: now + MAX_SLEEP_MS }, ...startable };

    const [first] = await store.due.find({ where, orderBy: 'nextAt', limit: 1 });
    cursor.recordScan(clock.now() - now);
    const firstAt = first?.nextAt ?? Infinity;
    // The cursor must not move past browser checks that this scan left out.
    if (needsBrowser === undefined) cursor.advance(Math.min(firstAt, now));
    return { firstAt, startable };
  }

  private async roomInQueues(isManual: boolean): Promise<number> {
    const { bus } = this.deps;
    // Manual checks count only their own queues, so that a backlog cannot delay a preview.
    const queues = isManual ? [crawlNow, compareNow] : [crawlNow, compareNow, crawl, compare];
    const depths = await Promise.all(queues.map((queue) => bus.depth(queue)));
    return depths.reduce((room, depth) => room - depth, MAX_QUEUED);
  }

  private async findDue(
    startable: Startable,
    from: number,
    to: number,
    limit: number,
  ): Promise<Due[]> {
    const where = { nextAt: { gte: from, lte: to }, ...startable };
    const due = await this.deps.store.due.find({ where, orderBy: 'nextAt', limit });
    return Promise.all(due.map(async (one) => (one.chatId === null ? this.addChat(one) : one)));
  }

  /** A schedule of format 2 does not name its chat. It is stored, so that scans can leave it out. */
  private async addChat(due: Due): Promise<Due> {
    const { store, clock } = this.deps;
    const [watch] = await store.watches.find({ where: { id: due.watchId } });
    const [schedule] = await store.schedules.find({ where: { id: due.id } });
    const chatId = watch?.chatId ?? 0;
    if (!schedule) this.damaged.set(due.id, clock.now() + DAMAGED_RETRY_MS);
    else await store.schedules.save(withShare({ ...schedule, chatId }), schedule);
    // Its chat's backlog may have been scanned past it while it had no share.
    this.backlogs.get(keyOf(shareOf({ ...due, chatId })))?.cursor.expect(due.host, due.nextAt);
    return { ...due, chatId };
  }

  /** Groups that need a browser go one at a time, so that each sees whether the last filled its queue. */
  private async startAll(cursor: ScanCursor, groups: Due[][]): Promise<void> {
    const lanes = new LaneCounts(this.deps);
    const needsBrowser = (pages: Due[]): boolean => pages.some((one) => one.needsBrowser);
    const plain = groups.filter((pages) => !needsBrowser(pages));
    await Promise.all(plain.map((pages) => this.startGroup(cursor, pages, lanes)));
    for (const pages of groups.filter(needsBrowser)) await this.startGroup(cursor, pages, lanes);
  }

  /** Starts checks for pages that compete for the same hosts, until those hosts are busy. */
  private async startGroup(cursor: ScanCursor, pages: Due[], lanes: LaneCounts): Promise<void> {
    const busy = new Set<string>();
    for (const due of pages) {
      if (hostsOf(due).some((host) => busy.has(host))) continue;
      if (due.needsBrowser && (await this.isBrowserFull())) continue;
      const obstacle = await startCheck(this.deps, due, lanes);
      if (obstacle?.type === 'busy-host') {
        busy.add(obstacle.host);
        cursor.skipHost(obstacle.host, pages[0]?.nextAt ?? MANUAL_CHECK_AT, obstacle.until);
      }
      if (obstacle?.type === 'share-used') this.setAside(shareOf(due));
      if (obstacle?.type === 'damaged')
        this.damaged.set(due.id, this.deps.clock.now() + DAMAGED_RETRY_MS);
    }
  }

  private setAside(share: Share): void {
    const key = keyOf(share);
    if (!this.backlogs.has(key))
      this.backlogs.set(key, { share, cursor: new ScanCursor(), runAt: 0 });
  }

  private async isBrowserFull(): Promise<boolean> {
    const { bus, clock } = this.deps;
    if (this.browserFullUntil > clock.now()) return true;
    const isWaiting = (await bus.depth(crawlBrowser)) > 0;
    const isFull = isWaiting && (await bus.consumers(crawlBrowser)) > 0;
    if (isFull) this.browserFullUntil = clock.now() + MAX_SLEEP_MS;
    return isFull;
  }
}

const hostsOf = ({ host, redirectHost }: Due): string[] =>
  redirectHost ? [host, redirectHost] : [host];

/**
 * One entry for each due page, oldest first, in groups that have no host in common. A page that
 * redirects needs a turn at two hosts, and pages that raced for those could each get only one.
 */
function pagesByHosts(due: Due[]): Due[][] {
  const joinedTo = new Map<string, string>();
  function groupOf(host: string): string {
    const next = joinedTo.get(host);
    return next === undefined ? host : groupOf(next);
  }
  for (const { host, redirectHost } of due) {
    const [own, target] = [groupOf(host), groupOf(redirectHost ?? host)];
    if (own !== target) joinedTo.set(own, target);
  }
  const groups = new Map<string, Map<string, Due>>();
  for (const one of due) {
    const group = groupOf(one.host);
    const pages = groups.get(group) ?? new Map<string, Due>();
    if (!pages.has(one.page)) groups.set(group, pages.set(one.page, one));
  }
  return [...groups.values()].map((pages) => [...pages.values()]);
}
