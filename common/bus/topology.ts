import type { z } from 'zod';
import {
  checkedSchema,
  compareSchema,
  configSchema,
  crawlSchema,
  notifySchema,
} from './messages.js';

/** Where a message is published. With an `exchange`, every one of its queues gets a copy. */
export interface Route<T = unknown> {
  exchange?: string;
  queues: Queue<T>[];
}

export interface Queue<T = unknown> {
  name: string;
  schema: z.ZodType<T>;
}

function workQueue<T>(name: string, schema: z.ZodType<T>): Queue<T> & Route<T> {
  return { name, schema, queues: [{ name, schema }] };
}

export const plannerConfig = { name: 'config.planner', schema: configSchema };
export const comparatorConfig = { name: 'config.comparator', schema: configSchema };
export const config = { exchange: 'config', queues: [plannerConfig, comparatorConfig] };

export const crawl = workQueue('crawl', crawlSchema);
/** Checks that a person is waiting for. */
export const crawlNow = workQueue('crawl.now', crawlSchema);
export const compare = workQueue('compare', compareSchema);
export const checked = workQueue('checked', checkedSchema);
export const notify = workQueue('notify', notifySchema);

export const ROUTES: Route[] = [config, crawl, crawlNow, compare, checked, notify];
