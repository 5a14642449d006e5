import { randomUUID } from 'node:crypto';
import { failed } from '../common/domain/reading/failure.js';
import { SECOND } from '../common/domain/time/duration.js';
import type { Crawl, Target } from '../common/infra/bus/messages.js';
import {
  compare,
  compareNow,
  crawl,
  crawlBrowser,
  crawlNow,
  jobResults,
} from '../common/infra/bus/topology.js';
import type { Stored } from '../common/infra/store/collection.js';
import type { Host } from '../common/models/host.js';
import type { Due, Schedule } from '../common/models/schedule.js';
import { fingerprintFor, validatorsFor } from './fingerprints.js';
import { afterEnd, afterStart, freeAt, newHost, retryAt } from './host-pacing.js';
import { MANUAL_CHECK_AT, nextSlot } from './next-check.js';
import type { PlannerParts } from './parts.js';
import { ScanCursor } from './scan-cursor.js';
import { claimed, dueNow, hasManualCheck, START_WITHIN_MS } from './schedule.js';

/** At most this many checks wait in the queues, however many are due. */
export const MAX_QUEUED = 100;
/** The longest sleep, since another planner may make something due without waking this one. */
const MAX_SLEEP_MS = 500;
/** A short sleep lets due checks accumulate, and a larger round costs less per check. */
export const MIN_SLEEP_MS = 10;
const QUEUES_FULL_SLEEP_MS = 25;
const MAX_WATCHES_PER_CHECK = 2000;

/**
 * The size of the first query for a page's schedules. Most pages have fewer, and need no second
 * query.
 */
const FIRST_QUERY_LIMIT = 8;

/**
 * If a host's pause lasts longer than this, a manual check is answered with that fact instead of
 * waiting.
 */
const MAX_WAIT_MS = 20 * SECOND;

/** The part of a query that leaves out busy hosts, and browser checks while the browsers are full. */
interface Startable {
  host: { notIn: string[] };
  needsBrowser: false | undefined;
}

/** The planner's main job: finds the checks that are due, and starts those whose host is free. */
export class Planner {
  readonly cursor = new ScanCursor();
  /** Browser lanes are few, so their checks wait in the store, where they block nothing else. */
  private browserFullUntil = 0;

  constructor(private readonly deps: PlannerParts) {}

  /** One round of planning. Resolves to how long to sleep before the next. */
  async run(): Promise<number> {
    const now = this.deps.clock.now();
    const { firstAt, startable } = await this.scan(now);
    if (firstAt > now) return this.idleSleepMs(firstAt, now);

    // Manual checks get a round to themselves, ahead of all others.
    const isManual = firstAt === MANUAL_CHECK_AT;
    const room = await this.roomInQueues(isManual);
    if (room <= 0) return QUEUES_FULL_SLEEP_MS;

    const due = await this.findDue(startable, firstAt, isManual ? MANUAL_CHECK_AT : now, room);
    await this.startAll(pagesByHost(due));
    return due.length === room || isManual ? 0 : MIN_SLEEP_MS;
  }

  /** Finds when the first startable check is due (Infinity if none is soon), and advances the cursor. */
  private async scan(now: number): Promise<{ firstAt: number; startable: Startable }> {
    const { store, clock } = this.deps;
    const { from, busyHosts } = this.cursor.open(now);
    const needsBrowser = this.browserFullUntil > now ? false : undefined;
    const startable: Startable = { host: { notIn: busyHosts }, needsBrowser };
    const where = { nextAt: { gte: from, lte: now + MAX_SLEEP_MS }, ...startable };

    const [first] = await store.due.find({ where, orderBy: 'nextAt', limit: 1 });
    this.cursor.recordScan(clock.now() - now);
    const firstAt = first?.nextAt ?? Infinity;
    // The cursor must not move past browser checks that this scan left out.
    if (needsBrowser === undefined) this.cursor.advance(Math.min(firstAt, now));
    return { firstAt, startable };
  }

  private idleSleepMs(firstAt: number, now: number): number {
    return Math.max(Math.min(firstAt - now, this.cursor.nextFreeAt() - now, MAX_SLEEP_MS), 1);
  }

  private async roomInQueues(isManual: boolean): Promise<number> {
    const { bus } = this.deps;
    // Manual checks count only their own queues, so that a backlog cannot delay a preview.
    const queues = isManual ? [crawlNow, compareNow] : [crawlNow, compareNow, crawl, compare];
    const depths = await Promise.all(queues.map((queue) => bus.depth(queue)));
    return depths.reduce((room, depth) => room - depth, MAX_QUEUED);
  }

  private findDue(startable: Startable, from: number, to: number, limit: number): Promise<Due[]> {
    const where = { nextAt: { gte: from, lte: to }, ...startable };
    return this.deps.store.due.find({ where, orderBy: 'nextAt', limit });
  }

  /** Hosts that need a browser go one at a time, so that each sees whether the last filled its queue. */
  private async startAll(hosts: Due[][]): Promise<void> {
    const needsBrowser = (pages: Due[]): boolean => pages.some((one) => one.needsBrowser);
    const plain = hosts.filter((pages) => !needsBrowser(pages));
    await Promise.all(plain.map((pages) => this.startHost(pages)));
    for (const pages of hosts.filter(needsBrowser)) await this.startHost(pages);
  }

  /** Starts checks for the pages of one host, until the host is busy. */
  private async startHost(pages: Due[]): Promise<void> {
    for (const due of pages) {
      if (due.needsBrowser && (await this.isBrowserFull())) continue;
      const busyUntil = await startCheck(this.deps, due);
      if (busyUntil !== undefined)
        return this.cursor.skipHost(due.host, pages[0]?.nextAt ?? MANUAL_CHECK_AT, busyUntil);
    }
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

/** One entry for each due page, grouped by host. */
function pagesByHost(due: Due[]): Due[][] {
  const byHost = new Map<string, Map<string, Due>>();
  for (const one of due) {
    const pages = byHost.get(one.host) ?? new Map<string, Due>();
    if (!pages.has(one.page)) byHost.set(one.host, pages.set(one.page, one));
  }
  return [...byHost.values()].map((pages) => [...pages.values()]);
}

/**
 * Starts one check for all the due watches of a page. If its host is busy, resolves to the time at
 * which to try that host again.
 */
async function startCheck(deps: PlannerParts, due: Due): Promise<number | undefined> {
  const { hosts, clock, settings } = deps;
  const now = clock.now();
  const stored = await loadHost(deps, due.host, now);
  const host = stored ?? newHost(due.host);
  if (freeAt(host, settings, now) > now) {
    await answerForBlockedHost(deps, host);
    return retryAt(host, settings, now);
  }

  const schedules = await coalescedWatches(deps, due.page, now);
  if (schedules.length === 0) return undefined;

  // Another planner may take the slot at the host, or the watches, first.
  const checkId = randomUUID();
  const hasSlot = await hosts.save(afterStart(host, checkId, settings, now), stored);
  if (!hasSlot) return undefined;
  const [first, ...others] = await claimAll(deps, schedules, checkId);
  if (!first) {
    await releaseSlot(deps, host.id, checkId, now);
    return undefined;
  }

  recordLateness(deps, schedules, now);
  await publishCheck(deps, checkId, [first, ...others], now);
  return undefined;
}

/** The cache is trusted only when it says that the host is free, since another planner may have freed it. */
async function loadHost(
  { hosts, settings }: PlannerParts,
  id: string,
  now: number,
): Promise<Stored<Host> | undefined> {
  const cached = hosts.cached(id);
  return cached && freeAt(cached, settings, now) <= now ? cached : hosts.load(id);
}

/** Fails the manual checks and one-off jobs of a host that has asked for a long pause. */
async function answerForBlockedHost(deps: PlannerParts, host: Host): Promise<void> {
  const { store, bus, clock } = deps;
  const retryAfterMs = host.restUntil - clock.now();
  if (retryAfterMs <= MAX_WAIT_MS) return;
  const checkId = randomUUID();
  const where = { nextAt: MANUAL_CHECK_AT, host: host.id };
  const asked = await store.schedules.find({ where, limit: MAX_WATCHES_PER_CHECK });
  const result = failed('host-resting', { retryAfterMs });
  for (const schedule of await claimAll(deps, asked, checkId)) {
    const message = { checkId, host: host.id, targets: [targetOf(schedule)], result };
    const jobType = schedule.errand;
    await (jobType
      ? bus.publish(jobResults, { ...message, errand: jobType })
      : bus.publish(compareNow, message));
  }
}

/**
 * The due watches of a page, plus slower ones that would fall due before its next check and so need
 * a request of their own. For example, an hourly watch joins the check of a 5-minute watch.
 */
async function coalescedWatches(
  { store }: PlannerParts,
  page: string,
  now: number,
): Promise<Stored<Schedule>[]> {
  const first = await store.schedules.find({
    where: { page, nextAt: { gte: 0 } },
    orderBy: 'nextAt',
    limit: FIRST_QUERY_LIMIT,
  });
  const isDue = ({ nextAt }: Schedule): boolean => nextAt !== null && nextAt <= now;
  const shortestMs = Math.min(
    ...first.filter((one) => isDue(one) && one.isRoutine).map(({ intervalMs }) => intervalMs),
  );
  const until = shortestMs < Infinity ? nextSlot(page, shortestMs, now) - 1 : now;
  const where = { page, nextAt: { lte: until } };
  const all =
    first.length < FIRST_QUERY_LIMIT
      ? first
      : await store.schedules.find({ where, orderBy: 'nextAt', limit: MAX_WATCHES_PER_CHECK });
  return all.filter(
    (one) =>
      isDue(one) ||
      (one.isRoutine && one.intervalMs > shortestMs && (one.nextAt ?? Infinity) <= until),
  );
}

/** Claims the schedules that no other planner has claimed since they were read. */
async function claimAll(
  { schedules, clock }: PlannerParts,
  due: Stored<Schedule>[],
  checkId: string,
): Promise<Schedule[]> {
  const now = clock.now();
  const saved = await Promise.all(
    due.map((schedule) => {
      const isWanted = schedule.running || hasManualCheck(schedule);
      return schedules.save(
        isWanted ? claimed(schedule, checkId, now) : dueNow(schedule, now),
        schedule,
      );
    }),
  );
  return saved.flatMap((schedule) => (schedule?.claim ? [schedule] : []));
}

async function releaseSlot(
  { hosts, settings }: PlannerParts,
  hostId: string,
  checkId: string,
  now: number,
): Promise<void> {
  await hosts.modify(
    hostId,
    (host) => host && afterEnd(host, { checkId, contact: 'none' }, settings, now),
  );
}

function recordLateness(deps: PlannerParts, [earliest]: Schedule[], now: number): void {
  // A manual check has no due time to be late for.
  if (!earliest?.nextAt) return;
  deps.progress.meters.started(now - earliest.nextAt);
  deps.incidents.recordStart(now - earliest.nextAt);
}

async function publishCheck(
  deps: PlannerParts,
  checkId: string,
  schedules: [Schedule, ...Schedule[]],
  now: number,
): Promise<void> {
  const [{ errand, request, host }] = schedules;
  const parts = partsOf(schedules, now);
  const validators = validatorsFor(schedules, now);
  const message = { checkId, errand, startBy: now + START_WITHIN_MS, request, parts, validators };
  await deps.bus.publish(await queueFor(deps, schedules), message);
  const level = parts.every((part) => part.known) ? 'debug' : 'info';
  deps.log[level]({ checkId, host, watches: schedules.length }, 'check planned');
}

/** Watches with the same selection and fingerprint share a part, which the crawler reads once. */
function partsOf(schedules: Schedule[], now: number): Crawl['parts'] {
  const parts = new Map<string, Crawl['parts'][number]>();
  for (const schedule of schedules) {
    const { selection } = schedule;
    const fingerprint = fingerprintFor(schedule, now);
    const key = schedules.length > 1 ? JSON.stringify([selection, fingerprint]) : '';
    const part = parts.get(key) ?? { selection, known: fingerprint, targets: [] };
    part.targets.push(targetOf(schedule));
    parts.set(key, part);
  }
  return [...parts.values()];
}

const targetOf = ({ watchId, revision, order, look }: Schedule): Target => ({
  watchId,
  revision,
  order,
  look,
});

/** If no crawler has a browser, an ordinary crawler gets the check and reports that. */
async function queueFor({ bus }: PlannerParts, schedules: Schedule[]): Promise<typeof crawl> {
  const needsBrowser = schedules.some((schedule) => schedule.needsBrowser);
  if (needsBrowser && (await bus.consumers(crawlBrowser)) > 0) return crawlBrowser;
  return schedules.some(hasManualCheck) ? crawlNow : crawl;
}
