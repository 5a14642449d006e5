import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { oldestPendingMs } from '../bot/delivery/outbox.js';
import { SECOND } from '../common/domain/time/duration.js';
import { crawl, WORK_QUEUES } from '../common/infra/bus/topology.js';
import { withTimeout } from '../common/infra/runtime/deadline.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { Store } from '../common/infra/store/store.js';

const QUERY_MS = 3 * SECOND;

/** If a server does not answer, its metric is NaN and the other metrics are still reported. */
const orUnknown = (figure: Promise<number>): Promise<number> =>
  withTimeout(QUERY_MS, figure).catch(() => NaN);

/**
 * With a store, also reports system-wide metrics, which are the same in every process that has one.
 */
export function startMetrics(
  { bus, clock, progress }: Pick<Dependencies, 'bus' | 'clock' | 'progress'>,
  store?: () => Promise<Store>,
): Registry {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const histogram = (name: string, help: string, buckets: number[]): Histogram =>
    new Histogram({ name: `pagebell_${name}_seconds`, help, buckets, registers });
  const gauge = (name: string, help: string, read: () => Promise<number>): Gauge =>
    new Gauge({
      name: `pagebell_${name}`,
      help,
      registers,
      async collect() {
        this.set(await orUnknown(read()));
      },
    });

  const checks = new Counter({
    name: 'pagebell_checks_total',
    help: 'Checks, by how they ended',
    labelNames: ['outcome'],
    registers,
  });
  const fetchTime = histogram(
    'fetch',
    'From a request to the end of its answer',
    [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30],
  );
  const lateness = histogram(
    'check_lateness',
    'From when a check was due to its start',
    [0.1, 1, 5, 15, 60, 300, 900, 3600],
  );
  const reviews = new Counter({
    name: 'pagebell_llm_requests_total',
    help: 'Changes for the language model, by how its answer ended',
    labelNames: ['outcome'],
    registers,
  });
  const tokens = new Counter({
    name: 'pagebell_llm_tokens_total',
    help: 'Tokens that the language model has used',
    registers,
  });
  progress.meters = {
    reviewed(outcome, count) {
      reviews.inc({ outcome });
      tokens.inc(count);
    },
    crawled: (outcome) => checks.inc({ outcome }),
    fetched: (ms) => fetchTime.observe(ms / SECOND),
    started: (lateMs) => lateness.observe(lateMs / SECOND),
  };
  gauge('stalled_jobs', 'Kinds of work that have made no progress for minutes', () =>
    Promise.resolve(progress.stalled().length),
  );
  gauge('broker_alarm', '1 while the broker holds this publisher back', () =>
    Promise.resolve(Number(bus.alarm() !== undefined)),
  );
  if (!store) return registry;

  gauge('parked_messages', 'Messages that were given up on', () => bus.countParked());
  gauge('crawler_lanes', 'Lanes that take scheduled checks', () => bus.consumers(crawl));
  gauge(
    'oldest_owed_alert_seconds',
    'The age of the oldest alert that is due and not delivered',
    async () => (await oldestPendingMs(await store(), clock.now())) / SECOND,
  );
  new Gauge({
    name: 'pagebell_queue_depth',
    help: 'Messages that wait for a consumer',
    labelNames: ['queue'],
    registers,
    async collect() {
      await Promise.all(
        WORK_QUEUES.map(async (queue) =>
          this.set({ queue: queue.name }, await orUnknown(bus.depth(queue))),
        ),
      );
    },
  });
  return registry;
}
