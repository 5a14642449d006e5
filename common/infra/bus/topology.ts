/** Every queue and exchange, with the schema of its messages. */

import type { z } from 'zod';
import { incidentSchema, type Incident } from '../../models/incident.js';
import * as messages from './messages.js';

export interface Queue<T = unknown> {
  name: string;
  schema: z.ZodType<T>;
  /**
   * Declared by its only consumer, and deleted soon after that leaves. Later messages are dropped.
   */
  isTemporary?: boolean;
  /** For a temporary queue: where its messages go if its consumer does not take them soon. */
  fallback?: string;
}

/** Where a message is published. With an `exchange`, every one of its queues gets a copy. */
export interface Route<T = unknown> {
  exchange?: string;
  /**
   * Makes the exchange a topic exchange. This is the routing key or, in `ROUTES`, the binding
   * pattern.
   */
  topic?: string;
  queues: Queue<T>[];
}

function workQueue<T>(
  name: string,
  schema: z.ZodType<T>,
  isTemporary = false,
): Queue<T> & Route<T> {
  const queue = { name, schema, isTemporary };
  return { ...queue, queues: [queue] };
}

export const plannerConfig = { name: 'config.planner', schema: messages.configSchema };
export const comparatorConfig = { name: 'config.comparator', schema: messages.configSchema };
export const config = { exchange: 'config', queues: [plannerConfig, comparatorConfig] };

export const crawl = workQueue('crawl', messages.crawlSchema);
/** Manual checks, which a person is waiting for. */
export const crawlNow = workQueue('crawl.now', messages.crawlSchema);
/** Consumed only by crawlers that have Chromium. */
export const crawlBrowser = workQueue('crawl.browser', messages.crawlSchema);
export const compare = workQueue('compare', messages.compareSchema);
export const compareNow = workQueue('compare.now', messages.compareSchema);
/** Results of one-off jobs. */
export const jobResults = workQueue('errands', messages.jobResultSchema);
/** Delayed messages that start a confirmation. */
export const confirmations = workQueue('second-look', messages.confirmationSchema);
export const checked = workQueue('checked', messages.checkedSchema);
/** What other planners pass on to the one that holds a host's partition. */
export function plannerInbox(plannerId: string): Queue<messages.Checked> & Route<messages.Checked> {
  const queue = {
    ...workQueue(`planner.${plannerId}`, checked.schema, true),
    fallback: checked.name,
  };
  return { ...queue, queues: [queue] };
}
export const notify = workQueue('notify', messages.notifySchema);

/**
 * Incidents go to the `alerts` exchange, where operators may bind their own queues. This queue
 * gives the bot the critical ones.
 */
export const criticalAlerts = { name: 'alerts.bot', schema: incidentSchema };
export const operatorAlerts = (
  severity: Incident['severity'],
  kind: Incident['id'] | '*',
): Route<Incident> => ({
  exchange: 'alerts',
  topic: `${severity}.${kind}`,
  queues: severity === 'critical' ? [criticalAlerts] : [],
});

export const keyRequests = workQueue('key', messages.keyRequestSchema);
type KeyGrant = z.infer<typeof messages.keyGrantSchema>;
export const keyGrants = (crawlerId: string): Queue<KeyGrant> & Route<KeyGrant> =>
  workQueue(`key.${crawlerId}`, messages.keyGrantSchema, true);

/** A region has these queues of its own, and its crawlers use no others. */
export const REGION_ROUTES: Route[] = [
  crawl,
  crawlNow,
  crawlBrowser,
  compare,
  compareNow,
  jobResults,
  checked,
  keyRequests,
];

export const ROUTES: Route[] = [
  ...REGION_ROUTES,
  config,
  confirmations,
  notify,
  operatorAlerts('critical', '*'),
];

export const regionPrefix = (region: string): string => `region.${region}.`;

/** The queues whose depth shows whether the services keep up. */
export const WORK_QUEUES = [crawl, crawlNow, crawlBrowser, compare, compareNow, checked, notify];
