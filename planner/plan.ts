import { failed } from '../common/domain/reading/failure.js';
import type { Stored } from '../common/infra/store/collection.js';
import type { Due, Schedule } from '../common/models/schedule.js';
import { Capacity, MAX_QUEUED } from './capacity.js';
import { failWithoutRequest } from './claims.js';
import { MANUAL_CHECK_AT } from './next-check.js';
import { partitionOf, PARTITIONS } from './partitions.js';
import { batchGapMs, type PlannerParts } from './parts.js';
import { ScanCursor } from './scan-cursor.js';
import { keyOf, shareOf, withShare, type Share } from './schedule.js';
import { startChecks, type Obstacle } from './start-checks.js';

/** The longest sleep, since another planner may free a lane without waking this one. */
export const MAX_SLEEP_MS = 500;
/** A chat with fewer checks than this waiting for its share is not worth a scan of its own. */
const SMALLEST_BACKLOG = 4;

/** A run of due checks that is read in order. */
interface Scan {
  cursor: ScanCursor;
  /** The last round found due checks, so the next need not ask first whether there are any. */
  isBusy: boolean;
  share?: Share;
}

/**
 * The due checks of a chat that has used up its share of a pool. They wait in the store and are
 * scanned apart, so that they hide no other chat's, and so that a freed lane costs no long scan.
 */
interface Backlog extends Scan {
  share: Share;
  runAt: number;
}

/**
 * The planner's main job: finds the checks of its partitions that are due, and starts those whose
 * host is free and whose chat has not used up its share of the lanes. There is one for the main
 * crawlers, and one for each region.
 */
export class Planner {
  private main: Scan = { cursor: new ScanCursor(), isBusy: false };
  /** By the key of the share. Each full scan starts without any. */
  private readonly backlogs = new Map<string, Backlog>();
  private closedPartitions: number[] = [];
  private browserFullUntil = 0;
  private backlogsFirst = false;
  private ranAt = -Infinity;

  constructor(private readonly deps: PlannerParts) {}

  /** One round of planning. Resolves to how long to sleep before the next. */
  async run(): Promise<number> {
    const { clock, partitions, region } = this.deps;
    const closed = partitions.closed(clock.now());
    // The cursor has moved past the checks of any partition that has opened since.
    if (this.closedPartitions.some((one) => !closed.includes(one)))
      this.main = { cursor: new ScanCursor(), isBusy: false };
    this.closedPartitions = closed;
    if (closed.length === PARTITIONS) return batchGapMs(this.deps);
    if (region?.status === 'unsure') return MAX_SLEEP_MS;

    this.ranAt = performance.now();
    const capacity = new Capacity(this.deps);
    // Whoever goes first may take all the room in the queues, so they take turns.
    this.backlogsFirst = !this.backlogsFirst;
    if (this.backlogsFirst) await this.planBacklogs(capacity);
    const sleepMs = await this.plan(this.main, capacity, Infinity);
    if (!this.backlogsFirst) await this.planBacklogs(capacity);
    const waits = [...this.backlogs.values()].map(({ runAt }) => runAt - clock.now());
    return Math.max(Math.min(sleepMs, ...waits), 0);
  }

  /** How long from now until the next batch may start. */
  get nextBatchMs(): number {
    return Math.max(this.ranAt + batchGapMs(this.deps) - performance.now(), 0);
  }

  /** A schedule has changed. It may be due sooner, and its chat may have a lane again. */
  expect({ host, redirectHost, nextAt, share, chatId }: Due): void {
    const { cursor } = this.backlogs.get(share) ?? this.main;
    if (nextAt === MANUAL_CHECK_AT)
      for (const one of [host, redirectHost ?? host]) cursor.reconsider(one);
    cursor.expect(host, nextAt);
    const soon = this.deps.clock.now();
    for (const backlog of this.backlogs.values())
      if (backlog.share.chatId === chatId) backlog.runAt = Math.min(backlog.runAt, soon);
  }

  /** A request to this host has ended, so it may be free as early as `at`. */
  freeAt(host: string, at: number): void {
    for (const { cursor } of [this.main, ...this.backlogs.values()]) cursor.freeAt(host, at);
  }

  private async planBacklogs(capacity: Capacity): Promise<void> {
    const { clock } = this.deps;
    for (const backlog of this.backlogs.values()) {
      if (backlog.runAt > clock.now()) continue;
      // Set first, so that a check which ends meanwhile can bring it forward.
      backlog.runAt = clock.now() + MAX_SLEEP_MS;
      await capacity.load(backlog.share.pool);
      const left = capacity.left(backlog.share);
      if (left === 0) continue;
      const sleepMs = await this.plan(backlog, capacity, left);
      backlog.runAt = Math.min(backlog.runAt, clock.now() + sleepMs);
    }
  }

  /** Starts up to `most` checks of one scan. Resolves to how long it may sleep. */
  private async plan(scan: Scan, capacity: Capacity, most: number): Promise<number> {
    const { clock, region } = this.deps;
    const [now, gapMs] = [clock.now(), batchGapMs(this.deps)];
    const { from, find } = this.open(scan, now);
    let firstAt = from;
    if (!scan.isBusy || from === MANUAL_CHECK_AT)
      firstAt = (await find(from, now + MAX_SLEEP_MS, 1))[0]?.nextAt ?? Infinity;
    scan.isBusy = false;
    if (firstAt > now)
      return Math.max(Math.min(firstAt - now, scan.cursor.nextFreeAt() - now, MAX_SLEEP_MS), gapMs);

    // Manual checks get a round to themselves, ahead of all others.
    const isManual = firstAt === MANUAL_CHECK_AT;
    const limit = Math.min(await capacity.roomInQueues(isManual ? 'manual' : 'routine'), most);
    if (limit <= 0) return gapMs;
    const due = await find(firstAt, isManual ? MANUAL_CHECK_AT : now, limit);
    if (due.length === 0) return gapMs;
    scan.isBusy = true;

    if (due.some(isOfFormat2)) await this.upgrade(due.filter(isOfFormat2));
    else if (region?.status === 'down')
      await failWithoutRequest(this.deps, due, failed('region-down', { detail: region.name }));
    else {
      const obstacles = await startChecks(this.deps, due, capacity);
      const hasSkipped = this.skip(scan, obstacles, obstacles.length === limit);
      const hasStarted = obstacles.length < due.length;
      // A small full batch means that the crawlers are busy. Asking again at once would find less.
      const hasMore = due.length === limit && (hasSkipped || limit >= MAX_QUEUED / 2);
      if (!hasSkipped && !hasStarted && !isManual) return Math.max(gapMs, MAX_SLEEP_MS / 5);
      return hasMore || isManual ? 0 : gapMs;
    }
    return 0;
  }

  /** Gives a query that leaves out what cannot start now, and moves the cursor to what it finds. */
  private open({ cursor, share }: Scan, now: number) {
    const { store, clock, settings, region } = this.deps;
    const { from, busyHosts, isFullScan } = cursor.open(now);
    if (isFullScan && !share) this.backlogs.clear();
    const startable = {
      partition: { notIn: this.closedPartitions },
      via: region?.name ?? { notIn: [...settings.REGIONS.keys()] },
      chatId: share?.chatId,
      host: { notIn: busyHosts },
      redirectHost: { notIn: busyHosts },
      share: share ? keyOf(share) : { notIn: [...this.backlogs.keys()] },
      needsBrowser: this.browserFullUntil > now ? false : undefined,
    };
    async function find(gte: number, lte: number, limit: number): Promise<Stored<Schedule>[]> {
      const [where, startedAt] = [{ nextAt: { gte, lte }, ...startable }, clock.now()];
      const found = await store.schedules.find({ where, orderBy: 'nextAt', limit });
      if (found.length <= 1) cursor.recordScan(clock.now() - startedAt);
      // The cursor must not move past browser checks that this scan left out.
      if (startable.needsBrowser === undefined)
        cursor.advance(Math.min(found[0]?.nextAt ?? lte, now));
      return found;
    }
    return { from, find };
  }

  /**
   * Leaves what could not start out of the next rounds. True if it left anything out.
   * `isBlocked` says that the obstacles filled the whole batch, and so may hide checks that can start.
   */
  private skip({ cursor, share }: Scan, obstacles: Obstacle[], isBlocked: boolean): boolean {
    const waiting = obstacles.filter(({ type }) => type === 'share-used').map(({ due }) => due);
    const isBacklog = (due: Schedule): boolean =>
      isBlocked ||
      due.nextAt === MANUAL_CHECK_AT ||
      waiting.filter((one) => one.share === due.share).length >= SMALLEST_BACKLOG;
    let hasSkipped = false;
    for (const obstacle of obstacles) {
      const { due } = obstacle;
      if (obstacle.type === 'busy-host')
        cursor.skipHost(obstacle.host, due.nextAt ?? MANUAL_CHECK_AT, obstacle.until);
      else if (obstacle.type === 'pool-full')
        this.browserFullUntil = this.deps.clock.now() + MAX_SLEEP_MS;
      else if (!share && isBacklog(due)) this.setAside(shareOf(due));
      else continue;
      hasSkipped = true;
    }
    return hasSkipped;
  }

  private setAside(share: Share): void {
    const key = keyOf(share);
    if (!this.backlogs.has(key))
      this.backlogs.set(key, { share, cursor: new ScanCursor(), isBusy: false, runAt: 0 });
  }

  /** Stores the chat and the partition, so that scans can leave these schedules out. */
  private async upgrade(old: Stored<Schedule>[]): Promise<void> {
    const { store } = this.deps;
    const watches = await store.watches.find({
      where: { id: { in: old.map((one) => one.watchId) } },
    });
    const upgraded = await store.schedules.saveAll(
      old.map((one) => {
        const chatId = one.chatId ?? watches.find(({ id }) => id === one.watchId)?.chatId ?? 0;
        return [withShare({ ...one, chatId, partition: partitionOf(one.host) }), one];
      }),
    );
    // Its chat's backlog may have been scanned past it while it had no share.
    for (const one of upgraded) this.expect(one);
  }
}

const isOfFormat2 = ({ chatId, partition }: Schedule): boolean =>
  chatId === null || partition === null;
