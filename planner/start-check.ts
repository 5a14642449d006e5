import { randomUUID } from 'node:crypto';
import type { Crawl, Target } from '../common/bus/messages.js';
import { compare, crawl, crawlBrowser, crawlNow, errands } from '../common/bus/topology.js';
import { failed } from '../common/check/failure.js';
import type { Host } from '../common/models/host.js';
import type { Schedule } from '../common/models/schedule.js';
import type { Dependencies } from '../common/runtime/service.js';
import type { Stored } from '../common/store/collection.js';
import { SECOND } from '../common/time/duration.js';
import { afterEnd, afterStart, freeAt, newHost } from './host-pacing.js';
import { ASKED } from './next-check.js';
import { claimed, dueNow, isAsked, START_WITHIN_MS } from './schedule.js';

const MAX_WATCHES_PER_CHECK = 1000;
/** A person is told that the host wants a rest, rather than kept waiting longer than this. */
const PATIENCE_MS = 20 * SECOND;

const targetOf = ({ watchId, revision, order, look }: Schedule): Target => ({
  watchId,
  revision,
  order,
  look,
});

function partsOf(schedules: Schedule[]): Crawl['parts'] {
  const parts = new Map<string, Crawl['parts'][number]>();
  for (const schedule of schedules) {
    const key = JSON.stringify(schedule.selection);
    const part = parts.get(key) ?? { selection: schedule.selection, targets: [] };
    part.targets.push(targetOf(schedule));
    parts.set(key, part);
  }
  return [...parts.values()];
}

/** Claims those that no other planner has claimed since they were read. */
async function claimAll(
  { store, clock }: Dependencies,
  due: Stored<Schedule>[],
  checkId: string,
): Promise<Schedule[]> {
  const now = clock.now();
  const saved = await Promise.all(
    due.map((schedule) => {
      const isWanted = schedule.running || isAsked(schedule);
      const next = isWanted ? claimed(schedule, checkId, now) : dueNow(schedule, now);
      return store.schedules.save(next, schedule);
    }),
  );
  return saved.flatMap((schedule) => (schedule?.claim ? [schedule] : []));
}

async function answerForRestingHost(deps: Dependencies, host: Host): Promise<void> {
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
    await (errand ? bus.publish(errands, { ...message, errand }) : bus.publish(compare, message));
  }
}

/** With no browser anywhere, an ordinary crawler gets the job, and says that there is none. */
async function queueFor({ bus }: Dependencies, schedules: Schedule[]): Promise<typeof crawl> {
  const needsBrowser = schedules.some((schedule) => schedule.needsBrowser);
  if (needsBrowser && (await bus.consumers(crawlBrowser)) > 0) return crawlBrowser;
  return schedules.some(isAsked) ? crawlNow : crawl;
}

/**
 * Starts one check for all the due watches of a page, if its host allows.
 * Resolves to the time at which the host may be tried again.
 */
export async function startCheck(deps: Dependencies, first: Schedule): Promise<number> {
  const { store, bus, clock, log, settings } = deps;
  const now = clock.now();
  const stored = await store.hosts.get(first.host);
  const host = stored ?? newHost(first.host);
  if (freeAt(host, settings, now) > now) {
    await answerForRestingHost(deps, host);
    return freeAt(host, settings, now);
  }

  const where = { page: first.page, nextAt: { lte: now } };
  const due = await store.schedules.find({
    where,
    orderBy: 'nextAt',
    limit: MAX_WATCHES_PER_CHECK,
  });
  if (due.length === 0) return now;

  const checkId = randomUUID();
  const busier = await store.hosts.save(afterStart(host, checkId, settings, now), stored);
  if (!busier) return now;
  const mine = await claimAll(deps, due, checkId);
  if (mine.length === 0) {
    const end = { checkId, contact: 'none' } as const;
    await store.hosts.modify(host.id, (latest) => latest && afterEnd(latest, end, settings, now));
    return now;
  }

  await bus.publish(await queueFor(deps, mine), {
    checkId,
    errand: first.errand,
    startBy: now + START_WITHIN_MS,
    request: first.request,
    parts: partsOf(mine),
  });
  log.info({ checkId, host: host.id, watches: mine.length }, 'check planned');
  return freeAt(busier, settings, now);
}
