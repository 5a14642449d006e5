/** What follows the end of a check: its host is freed, and its watches get their next checks. */

import type { CheckEnd, Verdict } from '../common/infra/bus/messages.js';
import { confirmations } from '../common/infra/bus/topology.js';
import type { Stored } from '../common/infra/store/collection.js';
import type { Schedule } from '../common/models/schedule.js';
import { afterContact, afterEnd } from './host-pacing.js';
import type { PlannerParts } from './parts.js';
import { afterResponse, released, withSession } from './schedule.js';

/** Resolves to the schedules that were changed. Safe to repeat, and right on any planner. */
export async function endChecks(deps: PlannerParts, ends: CheckEnd[]): Promise<Schedule[]> {
  // Update the hosts first, so that no released watch can start before a 429 is recorded.
  for (const end of ends) updateHosts(deps, end);
  await deps.hosts.flush();
  const releasedNow = await releaseCached(deps, ends);
  const changed = await Promise.all(ends.map((end) => finish(deps, end, releasedNow)));
  return changed.flat();
}

/** After a redirect, the response counts for the host that gave it, and not for the first. */
function updateHosts(deps: PlannerParts, end: CheckEnd): void {
  const { hosts, partitions, settings, clock } = deps;
  const now = clock.now();
  // A check reports once for each part. A refusal may be repeated, since it must not be missed.
  const isNew = hosts.holdsSlot(end);
  const isRefusal = end.contact === 'slow-down';
  const redirectHost = end.contact === 'none' ? undefined : end.redirectHost;
  const own: CheckEnd = redirectHost ? { ...end, contact: 'answered' } : end;
  hosts.change(end.host, (host) =>
    isNew || !isRefusal
      ? afterEnd(host, own, settings, now)
      : afterContact(host, own, settings, now),
  );
  if (redirectHost && (isNew || isRefusal)) {
    if (!partitions.holds(redirectHost)) hosts.markShared(redirectHost);
    hosts.change(redirectHost, (host) => afterContact(host, end, settings, now));
  }
}

function afterVerdict(
  { clock, settings }: PlannerParts,
  schedule: Schedule,
  end: CheckEnd,
  verdict: Verdict,
): Schedule {
  const now = clock.now();
  const answered = afterResponse(withSession(schedule, end.session), end, now);
  return released(answered, end.done ? verdict : undefined, now, settings.RETRY_DELAYS);
}

/** Releases in one write the claims that this planner has made. Resolves to those that it released. */
async function releaseCached(
  deps: PlannerParts,
  ends: CheckEnd[],
): Promise<Map<Verdict, Schedule>> {
  const { store, claims } = deps;
  const pairs: [Schedule, Stored<Schedule>][] = [];
  const verdicts = new Map<string, Verdict>();
  for (const end of ends) {
    for (const verdict of end.verdicts) {
      const schedule = claims.get(verdict.scheduleId);
      if (schedule?.claim?.checkId !== end.checkId) continue;
      claims.delete(schedule.id);
      pairs.push([afterVerdict(deps, schedule, end, verdict), schedule]);
      verdicts.set(schedule.id, verdict);
    }
  }
  const versions = new Map(pairs.map(([, { id, version }]) => [id, version + 1]));
  const done = new Map<Verdict, Schedule>();
  for (const schedule of await store.schedules.saveAll(pairs)) {
    const verdict = verdicts.get(schedule.id);
    // The write that followed the claim is this release, or an edit that has left nothing to release.
    if (verdict && !schedule.claim && schedule.version === versions.get(schedule.id))
      done.set(verdict, schedule);
  }
  return done;
}

/** Releases the rest of a check's claims, keeps its session, and asks for any confirmation. */
async function finish(
  deps: PlannerParts,
  end: CheckEnd,
  releasedNow: Map<Verdict, Schedule>,
): Promise<Schedule[]> {
  const { store, bus } = deps;
  const { checkId, session, verdicts } = end;
  const release = (verdict: Verdict): Promise<Schedule | undefined> =>
    store.schedules.modify(verdict.scheduleId, (current) => {
      if (current?.claim?.checkId === checkId) return afterVerdict(deps, current, end, verdict);
      // A late or duplicate check may still have changed the baseline, so drop the fingerprint.
      return current?.known && !verdict.isUnchanged ? { ...current, known: undefined } : undefined;
    });
  const schedules = await Promise.all(
    verdicts.map(async (one) => releasedNow.get(one) ?? release(one)),
  );

  // The site may have renewed its cookies during a one-off job, or during a check that came late.
  for (const schedule of schedules)
    if (schedule && session && (schedule.errand || schedule.session !== session))
      await store.schedules.modify(schedule.watchId, (main) => main && withSession(main, session));

  const waiting = schedules.flatMap((schedule, at) =>
    schedule && !schedule.claim && verdicts[at]?.secondLookMs
      ? { id: schedule.id, order: schedule.order }
      : [],
  );
  const delayMs = verdicts.find(({ secondLookMs }) => secondLookMs)?.secondLookMs;
  if (delayMs && waiting.length > 0)
    await bus.publishLater(confirmations, { checkId, schedules: waiting }, delayMs);
  return schedules.filter((schedule) => schedule !== undefined);
}
