/**
 * Brings a region's results to the main queues. A region is not trusted, so a result counts only for
 * the watches that a check in that region has claimed.
 */

import { LIMITS } from '../common/domain/limits.js';
import { endOf, MAX_ENDS } from '../common/infra/bus/check-ends.js';
import type {
  Checked,
  CheckEnd,
  Compare,
  JobResult,
  Verdict,
} from '../common/infra/bus/messages.js';
import {
  checked,
  compare,
  compareNow,
  jobResults,
  type Route,
} from '../common/infra/bus/topology.js';
import { viaOf } from '../common/infra/net/web-address.js';
import { stopTogether, type Stoppable } from '../common/infra/runtime/stopping.js';
import { jobScheduleId } from '../common/models/one-off-job.js';
import type { Schedule } from '../common/models/schedule.js';
import { MAX_WATCHES_PER_CHECK } from './coalesce.js';
import type { PlannerParts } from './parts.js';
import type { Region } from './region.js';

const LANES = 8;
const HOST_CHARS = 300;
const FINGERPRINT_CHARS = 100_000;

type Report = Pick<Compare, 'checkId' | 'host' | 'redirectHost' | 'session' | 'trace'>;

/** A result is acknowledged only once it is safe on our side, so none is lost between the brokers. */
export function relayResults(
  { bus, store, log }: PlannerParts,
  region: Region,
  onEnds: (ends: CheckEnd[]) => Promise<void>,
): Stoppable {
  function drop({ checkId }: Report, reason: string): false {
    log.warn({ region: region.name, checkId: checkId.slice(0, 40), reason }, 'result dropped');
    return false;
  }

  /** These fields are stored in batches that other checks share, so none may be too large for that. */
  function isWellFormed(report: Report): boolean {
    const { host, redirectHost = host, session = '', trace = '' } = report;
    return (
      ([host, redirectHost].every(
        (one) => viaOf(one) === region.name && one.length <= HOST_CHARS,
      ) &&
        session.length <= 2 * LIMITS.sessionBytes &&
        JSON.stringify(trace).length <= FINGERPRINT_CHARS) ||
      drop(report, 'no crawler of this region would send it')
    );
  }

  /** Gives a function that finds a schedule, if the report's check has claimed it. */
  async function claimsOf(ids: string[]) {
    const found = ids.length > 0 ? await store.schedules.find({ where: { id: { in: ids } } }) : [];
    const schedules = new Map(found.map((one) => [one.id, one]));
    return (id: string, { checkId, host }: Report): Schedule | undefined => {
      const one = schedules.get(id);
      return one?.host === host && one.claim?.checkId === checkId ? one : undefined;
    };
  }

  async function relay<T extends Compare | JobResult>(
    message: T,
    to: Route<T>,
    scheduleIdOf = (watchId: string): string => watchId,
  ): Promise<void> {
    if (!isWellFormed(message)) return;
    const named = message.targets.slice(0, MAX_WATCHES_PER_CHECK);
    const claimed = await claimsOf(named.map(({ watchId }) => scheduleIdOf(watchId)));
    const targets = named.filter(({ watchId, order, revision, look }) => {
      const one = claimed(scheduleIdOf(watchId), message);
      return (
        one?.watchId === watchId &&
        order === one.order &&
        revision <= one.revision &&
        look <= one.look
      );
    });
    if (targets.length < named.length) drop(message, 'its check is over, or unknown');
    if (targets.length > 0) return bus.publish(to, { ...message, targets });
    // The watch may have been edited or removed during the check, which still holds its slot.
    return onEnds([{ ...endOf(message, []), isUnverified: true }]);
  }

  async function relayUnchanged({ ends }: Checked): Promise<void> {
    const own = ends.slice(0, MAX_ENDS).filter(isWellFormed);
    const named = ({ verdicts }: CheckEnd): Verdict[] => verdicts.slice(0, MAX_WATCHES_PER_CHECK);
    const claimed = await claimsOf(own.flatMap(named).map(({ scheduleId }) => scheduleId));
    const released = new Set<string>();

    function verified(end: CheckEnd): CheckEnd {
      const verdicts: Verdict[] = [];
      for (const { scheduleId, trace } of named(end)) {
        if (
          released.has(scheduleId) ||
          !claimed(scheduleId, end) ||
          !isWellFormed({ ...end, trace })
        )
          continue;
        released.add(scheduleId);
        verdicts.push({ scheduleId, trace, failures: 0, lookAnswered: 0, isUnchanged: true });
      }
      if (verdicts.length < end.verdicts.length) drop(end, 'its check is over, or unknown');
      return { ...end, verdicts, isUnverified: verdicts.length === 0 || undefined };
    }
    await onEnds(own.map(verified));
  }

  return stopTogether(
    region.bus.consume(compare, LANES, (message) => relay(message, compare)),
    region.bus.consume(compareNow, LANES, (message) => relay(message, compareNow)),
    region.bus.consume(jobResults, 1, (message) =>
      relay(message, jobResults, (watchId) => jobScheduleId(watchId, message.errand)),
    ),
    region.bus.consume(checked, LANES, relayUnchanged),
  );
}
