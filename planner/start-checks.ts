/** Starts a batch of checks: takes their turns at the hosts, claims their watches, and queues the jobs. */

import { randomUUID } from 'node:crypto';
import { failed } from '../common/domain/reading/failure.js';
import { extraMsFor } from '../common/domain/reading/request.js';
import { SECOND } from '../common/domain/time/duration.js';
import { crawl, crawlBrowser, crawlNow } from '../common/infra/bus/topology.js';
import type { Stored } from '../common/infra/store/collection.js';
import type { Schedule } from '../common/models/schedule.js';
import type { Capacity } from './capacity.js';
import { claimAll, failWithoutRequest, type Claim } from './claims.js';
import { coalesce, MAX_WATCHES_PER_CHECK, type Coalesced } from './coalesce.js';
import { afterStart, afterTurn, freeAt, nextTurnAt, retryAt } from './host-pacing.js';
import { jobFor } from './job.js';
import { MANUAL_CHECK_AT } from './next-check.js';
import { partitionOf } from './partitions.js';
import type { PlannerParts } from './parts.js';
import { dueNow, hasManualCheck, shareOf } from './schedule.js';

/**
 * If a host's pause lasts longer than this, a manual check is answered with that fact instead of
 * waiting.
 */
const MAX_WAIT_MS = 20 * SECOND;

/** Why a due check did not start. */
export type Obstacle = { due: Schedule } & (
  { type: 'busy-host'; host: string; until: number } | { type: 'share-used' | 'pool-full' }
);

/** A check that has its turn at the host. */
interface Turn {
  checkId: string;
  due: Stored<Schedule>;
  /** The host's `nextAt` before and after the turn was taken. */
  nextAt: { before: number; after: number };
}

const hostsOf = ({ host, redirectHost }: Schedule): string[] =>
  redirectHost ? [host, redirectHost] : [host];

/** Starts one check for each page that has a due watch, oldest first, as far as it can. */
export async function startChecks(
  deps: PlannerParts,
  due: Stored<Schedule>[],
  capacity: Capacity,
): Promise<Obstacle[]> {
  const { hosts, partitions } = deps;
  const pools = new Set(due.map((one) => shareOf(one).pool));
  await Promise.all([
    hosts.load([...new Set(due.flatMap(hostsOf))]),
    ...[...pools].map((pool) => capacity.load(pool)),
  ]);
  for (const { redirectHost } of due)
    if (redirectHost && !partitions.holds(redirectHost)) hosts.markShared(redirectHost);
  await hosts.flush();

  const obstacles: Obstacle[] = [];
  const turns = new Map<string, Turn>();
  for (const one of due) {
    if (turns.has(one.page)) continue;
    const obstacle = obstacleTo(deps, one, capacity);
    if (obstacle) obstacles.push(obstacle);
    else turns.set(one.page, takeTurn(deps, one, capacity));
  }

  const unqueued = new Set(turns.values());
  try {
    if (unqueued.size > 0) await claimAndQueue(deps, unqueued, capacity);
  } finally {
    for (const turn of [...unqueued].reverse()) giveBack(deps, turn);
  }
  await answerForPausedHosts(deps, obstacles);
  return obstacles;
}

function obstacleTo(
  { hosts, settings, clock }: PlannerParts,
  due: Schedule,
  capacity: Capacity,
): Obstacle | undefined {
  const [now, host, share] = [clock.now(), hosts.get(due.host), shareOf(due)];
  if (freeAt(host, settings, now) > now)
    return { due, type: 'busy-host', host: host.id, until: retryAt(host, settings, now) };
  const target = due.redirectHost ? hosts.get(due.redirectHost) : undefined;
  if (target && nextTurnAt(target) > now)
    return { due, type: 'busy-host', host: target.id, until: nextTurnAt(target) };
  if (capacity.left(share) <= 0) return { due, type: 'share-used' };
  return capacity.isFull(share.pool) ? { due, type: 'pool-full' } : undefined;
}

function takeTurn(deps: PlannerParts, due: Stored<Schedule>, capacity: Capacity): Turn {
  const { hosts, settings, clock } = deps;
  const [checkId, now] = [randomUUID(), clock.now()];
  capacity.take(shareOf(due));
  const before = hosts.get(due.host);
  const after = afterStart(before, checkId, settings, now, extraMsFor(due.request));
  hosts.set(after);
  // The check takes no slot at the host that it is redirected to, or a slow first host could keep
  // the slots of any site that it once redirected to.
  if (due.redirectHost) hosts.set(afterTurn(hosts.get(due.redirectHost), settings, now));
  return { checkId, due, nextAt: { before: before.nextAt, after: after.nextAt } };
}

/** For a turn that led to no request. */
function giveBack({ hosts }: PlannerParts, { checkId, due, nextAt }: Turn): void {
  const host = hosts.get(due.host);
  hosts.set({
    ...host,
    nextAt: host.nextAt === nextAt.after ? nextAt.before : host.nextAt,
    inFlight: host.inFlight.filter((one) => one.checkId !== checkId),
  });
}

/** Removes each turn from the set as its job is queued. */
async function claimAndQueue(
  deps: PlannerParts,
  turns: Set<Turn>,
  capacity: Capacity,
): Promise<void> {
  const { store, hosts, partitions, clock } = deps;
  const due = [...turns].map((turn) => turn.due);
  const hostIds = [...new Set(due.flatMap(hostsOf))];
  const [pages, ...areStored] = await Promise.all([
    coalesce(store, due, clock.now()),
    ...hostIds.map((id) => hosts.storeTurn(id)),
  ]);
  const lostHosts = new Set(hostIds.filter((_, at) => !areStored[at]));

  const wanted: Claim[] = [];
  for (const { checkId, due } of turns) {
    const page = pages.get(due.page);
    if (!page || hostsOf(due).some((id) => lostHosts.has(id))) continue;
    if (page.restUntil > clock.now()) {
      await waitForPage(deps, page);
      continue;
    }
    const lane = capacity.laneOf(shareOf(due).pool);
    const payer = page.schedules.find(({ id }) => id === due.id) ?? page.schedules[0];
    for (const schedule of page.schedules)
      wanted.push({ checkId, schedule, lane: schedule === payer ? lane : undefined });
  }
  const claimed = await claimAll(deps, wanted);

  const now = clock.now();
  await Promise.all(
    [...turns].map(async (turn) => {
      const [first, ...others] = claimed.get(turn.checkId) ?? [];
      if (!first) return;
      // The partition may have moved during the writes, and its new holder not know of this check.
      if (!partitions.mayStart(partitionOf(first.host), now))
        return store.schedules.saveAll([first, ...others].map((one) => [dueNow(one, now), one]));
      turns.delete(turn);
      return queue(deps, turn, [first, ...others], capacity);
    }),
  );
}

async function queue(
  deps: PlannerParts,
  { checkId, due }: Turn,
  schedules: [Schedule, ...Schedule[]],
  capacity: Capacity,
): Promise<void> {
  const { hosts, settings, clock, log, region } = deps;
  const now = clock.now();
  const job = jobFor(schedules, { checkId, chatId: shareOf(due).chatId }, now);
  // If no crawler has a browser, an ordinary crawler gets the check and reports that.
  const inBrowser = due.needsBrowser && capacity.hasLanes('browser');
  const to = inBrowser ? crawlBrowser : job.isInteractive ? crawlNow : crawl;
  // A manual check has no due time to be late for.
  if (due.nextAt) {
    deps.progress.meters.started(now - due.nextAt);
    if (!region) deps.incidents.recordStart(now - due.nextAt);
  }
  await (region ? region.publish(to, job) : deps.bus.publish(to, job));
  // The writes may have been slow, so the gap counts from now.
  for (const id of hostsOf(due)) hosts.set(afterTurn(hosts.get(id), settings, clock.now()));
  const level = job.parts.every((part) => part.known) ? 'debug' : 'info';
  log[level]({ checkId, host: due.host, watches: schedules.length }, 'check planned');
}

/** For a page that the site has asked us to leave alone for long. */
async function waitForPage(deps: PlannerParts, { schedules, restUntil }: Coalesced): Promise<void> {
  const retryAfterMs = restUntil - deps.clock.now();
  // The watches of a page each note its wait, a moment apart. That moment is not worth a failure.
  const canWait = (one: Schedule): boolean => retryAfterMs <= MAX_WAIT_MS && !hasManualCheck(one);
  const early = schedules.filter((one) => canWait(one) && (one.nextAt ?? Infinity) < restUntil);
  await deps.store.schedules.saveAll(early.map((one) => [dueNow(one, restUntil), one]));
  const failing = schedules.filter((one) => !canWait(one));
  await failWithoutRequest(deps, failing, failed('host-resting', { retryAfterMs }));
}

/** Fails the manual checks and one-off jobs of each host that has asked for a long pause. */
async function answerForPausedHosts(deps: PlannerParts, obstacles: Obstacle[]): Promise<void> {
  const { store, hosts, clock } = deps;
  const answered = new Set<string>();
  for (const obstacle of obstacles) {
    if (obstacle.type !== 'busy-host' || answered.has(obstacle.host)) continue;
    const { host } = obstacle;
    answered.add(host);
    const retryAfterMs = hosts.get(host).restUntil - clock.now();
    if (retryAfterMs <= MAX_WAIT_MS) continue;
    for (const waitingForIt of [{ host }, { redirectHost: host }]) {
      const where = { nextAt: MANUAL_CHECK_AT, ...waitingForIt };
      const asked = await store.schedules.find({ where, limit: MAX_WATCHES_PER_CHECK });
      await failWithoutRequest(deps, asked, failed('host-resting', { retryAfterMs }));
    }
  }
}
