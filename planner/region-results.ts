/**
 * Brings a region's results to the main queues. A region is not trusted, so a result counts only for
 * the watches that a check in that region has claimed.
 */

import type { CheckEnd, Compare, JobResult, Verdict } from '../common/infra/bus/messages.js';
import { checked, compare, compareNow, jobResults } from '../common/infra/bus/topology.js';
import { viaOf } from '../common/infra/net/web-address.js';
import { stopTogether, type Stoppable } from '../common/infra/runtime/stopping.js';
import { jobScheduleId } from '../common/models/one-off-job.js';
import type { Schedule } from '../common/models/schedule.js';
import type { PlannerParts } from './parts.js';
import type { Region } from './region.js';

const LANES = 8;

/** A result is acknowledged only once it is safe on our side, so none is lost between the brokers. */
export function relayResults(
  { bus, store, log }: PlannerParts,
  region: Region,
  onEnds: (ends: CheckEnd[]) => Promise<void>,
): Stoppable {
  const isOwnHost = ({
    host,
    redirectHost = host,
  }: Pick<Compare, 'host' | 'redirectHost'>): boolean =>
    viaOf(host) === region.name && viaOf(redirectHost) === region.name;

  /** Gives a function that finds a schedule, if the check has claimed it for this region. */
  async function claimsOf(ids: string[]) {
    const found = ids.length > 0 ? await store.schedules.find({ where: { id: { in: ids } } }) : [];
    const schedules = new Map(found.map((one) => [one.id, one]));
    return (id: string, checkId: string): Schedule | undefined => {
      const one = schedules.get(id);
      if (one?.via === region.name && one.claim?.checkId === checkId) return one;
      log.warn({ region: region.name, checkId }, 'result dropped: its check is over, or unknown');
      return undefined;
    };
  }

  async function relay<T extends Compare | JobResult>(
    message: T,
    scheduleIdOf: (watchId: string) => string,
    publish: (message: T) => Promise<void>,
  ): Promise<void> {
    const { checkId, host } = message;
    if (!isOwnHost(message)) return;
    const claimed = await claimsOf(message.targets.map(({ watchId }) => scheduleIdOf(watchId)));
    const targets = message.targets.filter(({ watchId, order, revision, look }) => {
      const one = claimed(scheduleIdOf(watchId), checkId);
      return (
        one?.watchId === watchId &&
        order === one.order &&
        revision <= one.revision &&
        look <= one.look
      );
    });
    if (targets.length > 0) return publish({ ...message, targets });
    // The watch may have been edited or removed during the check, which still holds its slot.
    return onEnds([{ checkId, host, contact: 'answered', done: true, verdicts: [] }]);
  }

  async function relayUnchanged({ ends }: { ends: CheckEnd[] }): Promise<void> {
    const own = ends.filter(isOwnHost);
    const claimed = await claimsOf(
      own.flatMap(({ verdicts }) => verdicts.map((one) => one.scheduleId)),
    );
    const unchanged = ({ checkId, verdicts }: CheckEnd): Verdict[] =>
      verdicts
        .filter(({ scheduleId }) => claimed(scheduleId, checkId))
        .map(({ scheduleId, trace }) => ({
          scheduleId,
          trace,
          failures: 0,
          lookAnswered: 0,
          isUnchanged: true,
        }));
    await onEnds(own.map((end) => ({ ...end, verdicts: unchanged(end) })));
  }

  return stopTogether(
    ...[compare, compareNow].map((queue) =>
      region.bus.consume(queue, LANES, (message) =>
        relay(
          message,
          (watchId) => watchId,
          (one) => bus.publish(queue, one),
        ),
      ),
    ),
    region.bus.consume(jobResults, 1, (message) =>
      relay(
        message,
        (watchId) => jobScheduleId(watchId, message.errand),
        (one) => bus.publish(jobResults, one),
      ),
    ),
    region.bus.consume(checked, LANES, relayUnchanged),
  );
}
