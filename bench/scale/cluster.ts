import { randomUUID } from 'node:crypto';
import { join, resolve } from 'node:path';
import mongoose from 'mongoose';
import { newWatch } from '../../bot/watches/new-watch.js';
import { connectBus } from '../../cli/connect.js';
import { systemClock as clock } from '../../common/infra/runtime/clock.js';
import { createLogger } from '../../common/infra/runtime/logger.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import type { Store } from '../../common/infra/store/store.js';
import type { Schedule } from '../../common/models/schedule.js';
import type { Watch } from '../../common/models/watch.js';
import { Mongo, Rabbit } from '../../test/support/servers.js';
import { scratchFolder } from '../../test/support/wait.js';
import { Child } from '../peers/child.js';
import { treeUsage } from '../peers/proc.js';

/** MongoDB's cache is its default on a machine of 9 GiB, and holds a million schedules. */
export const [rabbit, mongo] = await Promise.all([Rabbit.start(), Mongo.start(4)]);

export const watchAt = (url: string, intervalMs: number, chatId = 1): Watch =>
  newWatch(
    {
      chatId,
      number: 1,
      request: { url },
      selection: { selector: null },
      intervalMs,
      announceAt: null,
    },
    0,
  );

const { BENCH_PROFILE } = process.env;

/** Separate queues and a separate database for one measurement of the build in `root`. */
export async function cluster(
  extra: Record<string, string> = {},
  root = resolve(import.meta.dirname, '../..'),
) {
  const built = (file: string) => join(root, 'dist', file);
  const { connectStore } = await import(built('cli/connect.js'));
  const { afterEdit } = await import(built('planner/schedule.js'));
  const name = `bench_${randomUUID().slice(0, 8)}`;
  const env = {
    AMQP_URL: rabbit.url,
    AMQP_PREFIX: `${name}.`,
    MONGODB_URL: `${mongo.url.replace(/\/$/, '')}/${name}`,
    ALLOW_HOSTS: '127.0.0.1',
    ...extra,
  };
  const [settings, log] = [parseSettings(env), createLogger('warn', [])];
  const store: Store = await connectStore(settings, log);
  const bus = await connectBus({ settings, clock, log }, async () => store);
  const client = new mongoose.mongo.MongoClient(env.MONGODB_URL);
  const db = client.db();
  const rows = (documents) =>
    documents.map(({ id, ...rest }) => ({
      _id: id,
      version: 1,
      ...JSON.parse(JSON.stringify(rest)),
    }));

  return {
    deps: { store, bus, clock, log, settings },
    env,
    db,
    start: (service: string, more = {}) =>
      new Child(
        [
          process.execPath,
          ...(BENCH_PROFILE
            ? ['--cpu-prof', `--cpu-prof-dir=${join(BENCH_PROFILE, service)}`]
            : []),
          built('cli/main.js'),
          service,
        ],
        {
          cwd: scratchFolder(),
          env: { ...env, ...more },
        },
      ),
    /** Inserts watches and schedules in bulk, as the bot and the planner would have stored them. */
    async seed(
      count: number,
      make: (n: number) => [Watch, dueAt: number, fields?: Partial<Schedule>],
      withWatches = true,
    ) {
      for (let from = 0; from < count; from += 10_000) {
        const made = Array.from({ length: Math.min(10_000, count - from) }, (_, n) =>
          make(from + n),
        );
        await db.collection('schedules').insertMany(
          rows(
            made.map(([watch, at, fields]) => ({
              ...afterEdit(undefined, watch, at),
              ...fields,
            })),
          ),
        );
        if (withWatches)
          await db.collection('watches').insertMany(rows(made.map(([watch]) => watch)));
      }
    },
    async close() {
      await db.dropDatabase();
      await Promise.all([bus.close(), store.close(), client.close()]);
    },
  };
}

/**
 * Starts a stopwatch. Given a count of operations, it returns their rate and CPU cost per process.
 */
export function stopwatch(own: Record<string, number> = {}) {
  const pids = { ...own, RabbitMQ: rabbit.pid, MongoDB: mongo.pid };
  const read = () =>
    Object.values(pids).map((pid) =>
      pid === process.pid
        ? Object.values(process.cpuUsage()).reduce((a, b) => a + b) / 1e6
        : treeUsage(pid).cpuSeconds,
    );
  const [from, before] = [performance.now(), read()];
  return (count: number) => {
    const seconds = (performance.now() - from) / 1000;
    const each = read().map((cpu, at) => (1000 * (cpu - before[at]!)) / count);
    const parts = Object.keys(pids).map((name, at) => `${name} ${each[at]!.toFixed(2)}`);
    const cpuMs = each.reduce((a, b) => a + b);
    return {
      rate: count / seconds,
      cpuMs,
      cpuMsOf: (name: RegExp) =>
        Object.keys(pids).reduce((sum, one, at) => sum + (name.test(one) ? each[at]! : 0), 0),
      text: `${(count / seconds).toFixed(0)} a second; CPU for each, in ms: ${parts.join(', ')}`,
    };
  };
}

/** A planner's count of started checks, and how many of them were late by at most each number of seconds. */
export async function latenessOf(port: number) {
  const text = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
  const value = (name: string) =>
    Number(new RegExp(`^pagebell_check_lateness_seconds_${name}\\S* (\\S+)`, 'm').exec(text)![1]);
  const buckets = [
    ...text.matchAll(/^pagebell_check_lateness_seconds_bucket\{le="([\d.]+)"\S* (\d+)/gm),
  ];
  return {
    count: value('count'),
    sum: value('sum'),
    within: buckets.map(([, le, count]) => [Number(le), Number(count)] as const),
  };
}
