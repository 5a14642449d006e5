/** The planner's dependencies, with what it keeps in memory. */

import { LRUCache } from 'lru-cache';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { Stored } from '../common/infra/store/collection.js';
import type { Schedule } from '../common/models/schedule.js';
import { Hosts, unstoredGapMs } from './hosts.js';
import { IncidentMonitor } from './incident-monitor.js';
import { Partitions } from './partitions.js';
import type { Region } from './region.js';

export interface PlannerParts extends Dependencies {
  partitions: Partitions;
  hosts: Hosts;
  /** The schedules that this planner has claimed, which saves reading them again to release them. */
  claims: LRUCache<string, Stored<Schedule>>;
  incidents: IncidentMonitor;
  /** The region that is planned for. Without one, checks go to the main crawlers. */
  region?: Region;
}

export function plannerParts(deps: Dependencies): PlannerParts {
  const hosts = new Hosts(deps);
  const partitions: Partitions = new Partitions(deps, {
    pauseMs: unstoredGapMs(deps.settings),
    adopt: (gained) => hosts.adopt(gained),
    lateMs: () => incidents.lateMs,
  });
  const incidents = new IncidentMonitor(deps, () => partitions.others.map(({ lateMs }) => lateMs));
  return { ...deps, partitions, hosts, incidents, claims: new LRUCache({ max: 10_000 }) };
}

/**
 * The time between batches of claims, and between batches of releases. A round trip to a server
 * costs as much as ten checks in it. More planners wait longer, so that their batches stay as large.
 */
export const batchGapMs = ({ settings, partitions }: PlannerParts): number =>
  settings.AMQP_URL ? Math.min(100 * (partitions.others.length + 1), 500) : 15;
