/** Claims schedules in batches, and ends the checks that can make no request. */

import { randomUUID } from 'node:crypto';
import type { Failed } from '../common/domain/reading/failure.js';
import { compare, compareNow, jobResults } from '../common/infra/bus/topology.js';
import type { Stored } from '../common/infra/store/collection.js';
import type { Schedule } from '../common/models/schedule.js';
import { targetOf } from './job.js';
import type { PlannerParts } from './parts.js';
import { claimed, dueNow, hasManualCheck } from './schedule.js';

export interface Claim {
  checkId: string;
  schedule: Stored<Schedule>;
  lane?: string;
  awaitedRegion?: string;
}

/** Claims the schedules that have not changed since they were read. Resolves to them by check. */
export async function claimAll(
  { store, claims, clock }: PlannerParts,
  wanted: Claim[],
): Promise<Map<string, Stored<Schedule>[]>> {
  const now = clock.now();
  const stored = await store.schedules.saveAll(
    wanted.map(({ checkId, schedule, lane, awaitedRegion }) => [
      schedule.running || hasManualCheck(schedule)
        ? { ...claimed(schedule, checkId, now, lane), awaitedRegion }
        : dueNow(schedule, now),
      schedule,
    ]),
  );
  const byCheck = new Map(wanted.map(({ checkId }): [string, Stored<Schedule>[]] => [checkId, []]));
  for (const schedule of stored) {
    const ofCheck = byCheck.get(schedule.claim?.checkId ?? '');
    ofCheck?.push(schedule);
    if (ofCheck) claims.set(schedule.id, schedule);
  }
  return byCheck;
}

/** Ends these checks with a failure, which the comparator handles like any other. */
export async function failWithoutRequest(
  deps: PlannerParts,
  due: Stored<Schedule>[],
  result: Failed,
): Promise<void> {
  const { bus, region } = deps;
  const checkId = randomUUID();
  const awaitedRegion = result.failure.code === 'region-down' ? region?.name : undefined;
  const byCheck = await claimAll(
    deps,
    due.map((schedule) => ({ checkId, schedule, awaitedRegion })),
  );
  const publish = (schedule: Schedule): Promise<void> => {
    const message = { checkId, host: schedule.host, targets: [targetOf(schedule)], result };
    return schedule.errand
      ? bus.publish(jobResults, { ...message, errand: schedule.errand })
      : bus.publish(hasManualCheck(schedule) ? compareNow : compare, message);
  };
  await Promise.all((byCheck.get(checkId) ?? []).map(publish));
}
