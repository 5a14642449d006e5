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
import { ASKED, nextSlot } from './next-check.js';
import type { PlannerParts } from './parts.js';
import { ScanCursor } from './scan-cursor.js';
import { claimed, dueNow, isAsked, START_WITHIN_MS } from './schedule.js';

/** No more than this many checks wait in the queues, however many are due. */
export const MAX_QUEUED = 100;
/** Another planner may change what is due without this one hearing of it. */
const MAX_SLEEP_MS = 500;
/** A round that waits this long finds more to do at once, which costs less for each check. */
export const MIN_SLEEP_MS = 10;
const QUEUES_FULL_SLEEP_MS = 25;
const MAX_WATCHES_PER_CHECK = 2000;

/** Most pages have few watches, and then one query finds them all. */
const FEW = 8;

/** A person is told that the host wants a rest, rather than kept waiting longer than this. */
const MAX_WAIT_MS = 20 * SECOND;

/** Finds what is due and starts it, passing over the hosts that are known to be busy. */
export class Planner {
  readonly cursor = new ScanCursor();
  /** Browser lanes are few, so their jobs wait in the store, where they hold nothing else up. */
  private browserFullUntil = 0;

  constructor(private readonly deps: PlannerParts) {}

  /** Resolves to how long to rest before the next round. */
  async run(): Promise<number> {
    const { store, clock } = this.deps;
    const now = clock.now();
    const { from, busyHosts } = this.cursor.open(now);
    const needsBrowser = this.browserFullUntil > now ? false : undefined;
    const where = {
      nextAt: { gte: from, lte: now + MAX_SLEEP_MS },
      host: { notIn: busyHosts },
      needsBrowser,
    };

    const [first] = await store.due.find({ where, orderBy: 'nextAt', limit: 1 });
    this.cursor.recordScan(clock.now() - now);
    const firstAt = first?.nextAt ?? Infinity;
    if (needsBrowser === undefined) this.cursor.advance(Math.min(firstAt, now));
    if (firstAt > now)
      return Math.max(Math.min(firstAt - now, this.cursor.nextFreeAt() - now, MAX_SLEEP_MS), 1);

    const room = await this.room(firstAt === ASKED);
    if (room <= 0) return QUEUES_FULL_SLEEP_MS;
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
    return due.length === room || firstAt === ASKED ? 0 : MIN_SLEEP_MS;
  }

  /** The pages of one host, for as long as it takes more. */
  private async startAll(pages: Due[]): Promise<void> {
    for (const due of pages) {
      if (due.needsBrowser && (await this.isBrowserFull())) continue;
      const retryAt = await startCheck(this.deps, due);
      if (retryAt !== undefined)
        return this.cursor.skipHost(due.host, pages[0]?.nextAt ?? ASKED, retryAt);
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

  private async room(isAsked: boolean): Promise<number> {
    const { bus } = this.deps;
    // People keep some room of their own, so that a backlog cannot hold up a preview.
    const queues = isAsked ? [crawlNow, compareNow] : [crawlNow, compareNow, crawl, compare];
    const depths = await Promise.all(queues.map((queue) => bus.depth(queue)));
    return depths.reduce((room, depth) => room - depth, MAX_QUEUED);
  }
}

/**
 * Starts one check for all the due watches of a page, if its host allows. If not, resolves to the
 * time at which the host may be tried again.
 */
export async function startCheck(
  deps: PlannerParts,
  { page, host: id }: Due,
): Promise<number | undefined> {
  const { hosts, bus, clock, log, settings } = deps;
  const now = clock.now();
  // Another planner may have freed it, so only the store can say that it is busy.
  const cached = hosts.cached(id);
  const stored = cached && freeAt(cached, settings, now) <= now ? cached : await hosts.load(id);
  const host = stored ?? newHost(id);
  if (freeAt(host, settings, now) > now) {
    await answerForBlockedHost(deps, host);
    return retryAt(host, settings, now);
  }

  const due = await coalescedWatches(deps, page, now);
  if (due.length === 0) return undefined;
  const checkId = randomUUID();
  if (!(await hosts.save(afterStart(host, checkId, settings, now), stored))) return undefined;
  const mine = await claimAll(deps, due, checkId);
  const [first] = mine;
  if (!first) {
    await hosts.modify(
      id,
      (latest) => latest && afterEnd(latest, { checkId, contact: 'none' }, settings, now),
    );
    return undefined;
  }

  const dueAt = due[0]?.nextAt;
  if (dueAt) {
    deps.progress.meters.started(now - dueAt);
    deps.incidents.noteStart(now - dueAt);
  }
  const parts = partsOf(mine, now);
  const { errand: jobType, request } = first;
  const job = {
    checkId,
    errand: jobType,
    startBy: now + START_WITHIN_MS,
    request,
    parts,
    validators: validatorsFor(mine, now),
  };
  await bus.publish(await queueFor(deps, mine), job);
  log[parts.every(({ known: fingerprint }) => fingerprint) ? 'debug' : 'info'](
    { checkId, host: id, watches: mine.length },
    'check planned',
  );
  return undefined;
}

async function answerForBlockedHost(deps: PlannerParts, host: Host): Promise<void> {
  const { store, bus, clock } = deps;
  const retryAfterMs = host.restUntil - clock.now();
  if (retryAfterMs <= MAX_WAIT_MS) return;
  const checkId = randomUUID();
  const where = { nextAt: ASKED, host: host.id };
  const asked = await store.schedules.find({ where, limit: MAX_WATCHES_PER_CHECK });
  const result = failed('host-resting', { retryAfterMs });
  for (const schedule of await claimAll(deps, asked, checkId)) {
    const message = { checkId, host: host.id, targets: [targetOf(schedule)], result };
    const { errand: jobType } = schedule;
    await (jobType
      ? bus.publish(jobResults, { ...message, errand: jobType })
      : bus.publish(compareNow, message));
  }
}

/** The watches of a page that are due, and those that would need a request of their own before the next. */
async function coalescedWatches(
  { store }: PlannerParts,
  page: string,
  now: number,
): Promise<Stored<Schedule>[]> {
  const first = await store.schedules.find({
    where: { page, nextAt: { gte: 0 } },
    orderBy: 'nextAt',
    limit: FEW,
  });
  const isDue = ({ nextAt }: Schedule): boolean => nextAt !== null && nextAt <= now;
  const shortestMs = Math.min(
    ...first.filter((one) => isDue(one) && one.isRoutine).map(({ intervalMs }) => intervalMs),
  );
  const until = shortestMs < Infinity ? nextSlot(page, shortestMs, now) - 1 : now;
  const where = { page, nextAt: { lte: until } };
  const all =
    first.length < FEW
      ? first
      : await store.schedules.find({ where, orderBy: 'nextAt', limit: MAX_WATCHES_PER_CHECK });
  return all.filter(
    (one) =>
      isDue(one) ||
      (one.isRoutine && one.intervalMs > shortestMs && (one.nextAt ?? Infinity) <= until),
  );
}

/** Claims those that no other planner has claimed since they were read. */
async function claimAll(
  { schedules, clock }: PlannerParts,
  due: Stored<Schedule>[],
  checkId: string,
): Promise<Schedule[]> {
  const now = clock.now();
  const saved = await Promise.all(
    due.map((schedule) => {
      const isWanted = schedule.running || isAsked(schedule);
      return schedules.save(
        isWanted ? claimed(schedule, checkId, now) : dueNow(schedule, now),
        schedule,
      );
    }),
  );
  return saved.flatMap((schedule) => (schedule?.claim ? [schedule] : []));
}

function partsOf(schedules: Schedule[], now: number): Crawl['parts'] {
  const parts = new Map<string, Crawl['parts'][number]>();
  for (const schedule of schedules) {
    const [{ selection }, fingerprint] = [schedule, fingerprintFor(schedule, now)];
    const key = schedules.length > 1 ? JSON.stringify([selection, fingerprint]) : '';
    const part = parts.get(key) ?? { selection, known: fingerprint, targets: [] };
    part.targets.push(targetOf(schedule));
    parts.set(key, part);
  }
  return [...parts.values()];
}

const targetOf = ({ watchId, revision, order, look: manualCheck }: Schedule): Target => ({
  watchId,
  revision,
  order,
  look: manualCheck,
});

/** With no browser anywhere, an ordinary crawler gets the job, and says that there is none. */
async function queueFor({ bus }: PlannerParts, schedules: Schedule[]): Promise<typeof crawl> {
  const needsBrowser = schedules.some((schedule) => schedule.needsBrowser);
  if (needsBrowser && (await bus.consumers(crawlBrowser)) > 0) return crawlBrowser;
  return schedules.some(isAsked) ? crawlNow : crawl;
}
