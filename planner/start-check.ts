/** Starts one check: takes its turn at the host, claims its watches, and queues the job. */

import { randomUUID } from 'node:crypto';
import type { Pool } from '../common/domain/lanes.js';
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
import {
  afterEnd,
  afterRedirectStart,
  afterStart,
  freeAt,
  newHost,
  redirectFreeAt,
  retryAt,
} from './host-pacing.js';
import type { LaneCounts } from './lane-counts.js';
import { MANUAL_CHECK_AT, nextSlot } from './next-check.js';
import type { PlannerParts } from './parts.js';
import { claimed, dueNow, hasManualCheck, shareOf, START_WITHIN_MS } from './schedule.js';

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

/** Why a due check did not start. */
export type Obstacle =
  { type: 'busy-host'; host: string; until: number } | { type: 'share-used' } | { type: 'damaged' };

/** Starts one check for all the due watches of a page. */
export async function startCheck(
  deps: PlannerParts,
  due: Due,
  lanes: LaneCounts,
): Promise<Obstacle | undefined> {
  const { store, hosts, clock, settings } = deps;
  const now = clock.now();
  const stored = await loadHost(deps, due.host, now);
  const host = stored ?? newHost(due.host);
  if (freeAt(host, settings, now) > now) {
    await answerForBlockedHost(deps, host, { host: host.id });
    return { type: 'busy-host', host: host.id, until: retryAt(host, settings, now) };
  }
  const storedTarget = due.redirectHost ? await loadHost(deps, due.redirectHost, now) : undefined;
  const target = due.redirectHost ? (storedTarget ?? newHost(due.redirectHost)) : undefined;
  if (target && redirectFreeAt(target) > now) {
    await answerForBlockedHost(deps, target, { redirectHost: target.id });
    return { type: 'busy-host', host: target.id, until: redirectFreeAt(target) };
  }
  const share = shareOf(due);
  if (!(await lanes.take(share))) return { type: 'share-used' };

  const { schedules, restUntil } = await coalescedWatches(deps, due.page, now);
  if (schedules.length === 0) {
    // Either another planner has claimed it, or a field that `Due` leaves out is damaged.
    const readable = await store.schedules.find({ where: { id: due.id } });
    return readable.length === 0 ? { type: 'damaged' } : undefined;
  }
  if (restUntil > now) {
    // The watches of a page each note its wait, a moment apart. That moment is not worth a failure.
    const canWait = (one: Schedule): boolean =>
      restUntil - now <= MAX_WAIT_MS && !hasManualCheck(one);
    const early = schedules.filter((one) => canWait(one) && (one.nextAt ?? Infinity) < restUntil);
    await Promise.all(early.map((one) => deps.schedules.save(dueNow(one, restUntil), one)));
    await answerResting(
      deps,
      schedules.filter((one) => !canWait(one)),
      restUntil - now,
    );
    return undefined;
  }

  // Another planner may take the turn at a host, or the watches, first.
  if (target && !(await hosts.save(afterRedirectStart(target, settings, now), storedTarget)))
    return undefined;
  const checkId = randomUUID();
  const hasSlot = await hosts.save(afterStart(host, checkId, settings, now), stored);
  if (!hasSlot) return undefined;
  const payer = schedules.find(({ id }) => id === due.id) ?? schedules[0];
  const laneOf = (one: Schedule): Pool | null => (one === payer ? share.pool : null);
  const [first, ...others] = await claimAll(deps, schedules, checkId, laneOf);
  if (!first) {
    await releaseSlot(deps, host.id, checkId, now);
    return undefined;
  }

  recordLateness(deps, schedules, now);
  await publishCheck(deps, { checkId, chatId: share.chatId }, [first, ...others], now);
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

/** Fails the manual checks and one-off jobs of a host that has asked for a pause. */
async function answerForBlockedHost(
  deps: PlannerParts,
  host: Host,
  waitingForIt: { host: string } | { redirectHost: string },
): Promise<void> {
  const retryAfterMs = host.restUntil - deps.clock.now();
  if (retryAfterMs <= MAX_WAIT_MS) return;
  const where = { nextAt: MANUAL_CHECK_AT, ...waitingForIt };
  const asked = await deps.store.schedules.find({ where, limit: MAX_WATCHES_PER_CHECK });
  await answerResting(deps, asked, retryAfterMs);
}

/** Ends these checks without a request, and says how long the site still wants us to wait. */
async function answerResting(
  deps: PlannerParts,
  due: Stored<Schedule>[],
  retryAfterMs: number,
): Promise<void> {
  const { bus } = deps;
  const checkId = randomUUID();
  const result = failed('host-resting', { retryAfterMs });
  for (const schedule of await claimAll(deps, due, checkId)) {
    const message = { checkId, host: schedule.host, targets: [targetOf(schedule)], result };
    const jobType = schedule.errand;
    await (jobType
      ? bus.publish(jobResults, { ...message, errand: jobType })
      : bus.publish(hasManualCheck(schedule) ? compareNow : compare, message));
  }
}

/**
 * The due watches of a page, plus slower ones that would fall due before its next check and so need
 * a request of their own. For example, an hourly watch joins the check of a 5-minute watch.
 * `restUntil` is the end of any long wait that a watch of the page has been asked for.
 */
async function coalescedWatches(
  { store }: PlannerParts,
  page: string,
  now: number,
): Promise<{ schedules: Stored<Schedule>[]; restUntil: number }> {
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
  const schedules = all.filter(
    (one) =>
      isDue(one) ||
      (one.isRoutine && one.intervalMs > shortestMs && (one.nextAt ?? Infinity) <= until),
  );
  return { schedules, restUntil: Math.max(0, ...first.map((one) => one.restUntil ?? 0)) };
}

/** Claims the schedules that no other planner has claimed since they were read. */
async function claimAll(
  { schedules, clock }: PlannerParts,
  due: Stored<Schedule>[],
  checkId: string,
  laneOf?: (schedule: Schedule) => Pool | null,
): Promise<Schedule[]> {
  const now = clock.now();
  const saved = await Promise.all(
    due.map((schedule) => {
      const isWanted = schedule.running || hasManualCheck(schedule);
      return schedules.save(
        isWanted ? claimed(schedule, checkId, now, laneOf?.(schedule)) : dueNow(schedule, now),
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
  { checkId, chatId }: Pick<Crawl, 'checkId' | 'chatId'>,
  schedules: [Schedule, ...Schedule[]],
  now: number,
): Promise<void> {
  const [{ errand, request, host, fetcher, session }] = schedules;
  const parts = partsOf(schedules, now);
  const validators = validatorsFor(schedules, now);
  const isInteractive = schedules.some(hasManualCheck);
  const message = {
    checkId,
    chatId,
    isInteractive,
    errand,
    startBy: now + START_WITHIN_MS,
    request,
    fetcher,
    session,
    parts,
    validators,
  };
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
