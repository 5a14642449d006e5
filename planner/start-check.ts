import { randomUUID } from 'node:crypto';
import type { Crawl, Target } from '../common/bus/messages.js';
import { compareNow, crawl, crawlBrowser, crawlNow, errands } from '../common/bus/topology.js';
import { failed } from '../common/check/failure.js';
import type { Host } from '../common/models/host.js';
import type { Due, Schedule } from '../common/models/schedule.js';
import type { Stored } from '../common/store/collection.js';
import { SECOND } from '../common/time/duration.js';
import { afterEnd, afterStart, freeAt, newHost, retryAt } from './host-pacing.js';
import { traceFor, validatorsFor } from './known.js';
import { ASKED, nextSlot } from './next-check.js';
import type { Planning } from './planning.js';
import { claimed, dueNow, isAsked, START_WITHIN_MS } from './schedule.js';

const MAX_WATCHES_PER_CHECK = 2000;
/** Most pages have few watches, and then one query finds them all. */
const FEW = 8;
/** A person is told that the host wants a rest, rather than kept waiting longer than this. */
const PATIENCE_MS = 20 * SECOND;

const targetOf = ({ watchId, revision, order, look }: Schedule): Target => ({
  watchId,
  revision,
  order,
  look,
});

function partsOf(schedules: Schedule[], now: number): Crawl['parts'] {
  const parts = new Map<string, Crawl['parts'][number]>();
  for (const schedule of schedules) {
    const [{ selection }, known] = [schedule, traceFor(schedule, now)];
    const key = schedules.length > 1 ? JSON.stringify([selection, known]) : '';
    const part = parts.get(key) ?? { selection, known, targets: [] };
    part.targets.push(targetOf(schedule));
    parts.set(key, part);
  }
  return [...parts.values()];
}

/** Claims those that no other planner has claimed since they were read. */
async function claimAll(
  { schedules, clock }: Planning,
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

async function answerForRestingHost(deps: Planning, host: Host): Promise<void> {
  const { store, bus, clock } = deps;
  const retryAfterMs = host.restUntil - clock.now();
  if (retryAfterMs <= PATIENCE_MS) return;
  const checkId = randomUUID();
  const where = { nextAt: ASKED, host: host.id };
  const asked = await store.schedules.find({ where, limit: MAX_WATCHES_PER_CHECK });
  const result = failed('host-resting', { retryAfterMs });
  for (const schedule of await claimAll(deps, asked, checkId)) {
    const message = { checkId, host: host.id, targets: [targetOf(schedule)], result };
    const { errand } = schedule;
    await (errand
      ? bus.publish(errands, { ...message, errand })
      : bus.publish(compareNow, message));
  }
}

/** The watches of a page that are due, and those that would need a request of their own before the next. */
async function riders({ store }: Planning, page: string, now: number): Promise<Stored<Schedule>[]> {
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

/** With no browser anywhere, an ordinary crawler gets the job, and says that there is none. */
async function queueFor({ bus }: Planning, schedules: Schedule[]): Promise<typeof crawl> {
  const needsBrowser = schedules.some((schedule) => schedule.needsBrowser);
  if (needsBrowser && (await bus.consumers(crawlBrowser)) > 0) return crawlBrowser;
  return schedules.some(isAsked) ? crawlNow : crawl;
}

/**
 * Starts one check for all the due watches of a page, if its host allows. If not, resolves to the
 * time at which the host may be tried again.
 */
export async function startCheck(
  deps: Planning,
  { page, host: id }: Due,
): Promise<number | undefined> {
  const { hosts, bus, clock, log, settings } = deps;
  const now = clock.now();
  // Another planner may have freed it, so only the store can say that it is busy.
  const recalled = hosts.recall(id);
  const stored =
    recalled && freeAt(recalled, settings, now) <= now ? recalled : await hosts.load(id);
  const host = stored ?? newHost(id);
  if (freeAt(host, settings, now) > now) {
    await answerForRestingHost(deps, host);
    return retryAt(host, settings, now);
  }

  const due = await riders(deps, page, now);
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
    deps.vitals.meters.started(now - dueAt);
    deps.watchman.noteStart(now - dueAt);
  }
  const parts = partsOf(mine, now);
  const { errand, request } = first;
  const job = {
    checkId,
    errand,
    startBy: now + START_WITHIN_MS,
    request,
    parts,
    validators: validatorsFor(mine, now),
  };
  await bus.publish(await queueFor(deps, mine), job);
  log[parts.every(({ known }) => known) ? 'debug' : 'info'](
    { checkId, host: id, watches: mine.length },
    'check planned',
  );
  return undefined;
}
