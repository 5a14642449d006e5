import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { connect, type ConfirmChannel } from 'amqplib';
import mongoose from 'mongoose';
import type { TestContext } from 'vitest';
import { namespace } from '../../support/namespace.js';
import type { starter } from '../../support/start-world.js';
import { scratchFolder } from '../../support/wait.js';

/** Puts the fixtures in place with the plain drivers, so that current code cannot alter them. */

export type Start = ReturnType<typeof starter>;
type Env = Record<string, string>;

export const fixture = (name: string) => join(import.meta.dirname, '../../fixtures/format-2', name);
export const textOf = (name: string) => readFileSync(fixture(name), 'utf8');

/** The stores were stopped a little before this. The queues' clock stood at it. */
export const STORES_AT = Date.parse('2026-06-01T09:02:00Z');
export const QUEUES_AT = Date.parse('2026-06-01T09:01:00Z');

/** A stopped world with an empty store, no queues, and its clock at `time`. */
export async function emptyWorld(start: Start, test: TestContext, time: number, env: Env = {}) {
  const { world, site } = await start(test, { CRAWLER_LANES: '8' });
  await world.halt();
  const space = world.env.MONGODB_URL ? namespace() : undefined;
  test.onTestFinished(async () => void (await world.halt().then(space?.remove)));
  world.env = {
    ...world.env,
    ...space?.env,
    DATA_DIR: scratchFolder(),
    // The addresses are of a port that nothing listens on, so the site stands in as their proxy.
    HTTP_PROXY: site.origin,
    NO_PROXY: new URL(world.telegram.root).host,
    SECRET_KEY: 'the key of the fixtures',
    ...env,
  };
  world.jump(time - world.clock.now());
  return { world, site };
}

export async function putStore(env: Env, dump = 'mongodb.json') {
  if (!env.MONGODB_URL) {
    const database = gunzipSync(readFileSync(fixture('pagebell.db.gz')));
    return writeFileSync(join(env.DATA_DIR!, 'pagebell.db'), database);
  }
  const collections: Record<string, { indexes: { key: object }[]; documents: object[] }> =
    JSON.parse(textOf(dump));
  const client = new mongoose.mongo.MongoClient(env.MONGODB_URL);
  await Promise.all(
    Object.entries(collections).map(async ([name, { indexes, documents }]) => {
      const collection = await client.db().createCollection(name);
      if (indexes.length > 0)
        await collection.createIndexes(indexes as mongoose.mongo.IndexDescription[]);
      if (documents.length > 0) await collection.insertMany(documents);
    }),
  ).finally(() => client.close());
}

async function onBroker<T>(env: Env, work: (channel: ConfirmChannel) => Promise<T>) {
  const connection = await connect(env.AMQP_URL!.split(',')[0]!);
  try {
    return await work(await connection.createConfirmChannel());
  } finally {
    await connection.close();
  }
}

const queuesFor = (
  env: Env,
): {
  declared: [method: string, ...args: unknown[]][];
  messages: { queue: string; properties: object; body: string }[];
} => JSON.parse(textOf('queues.json').replaceAll('{prefix}', env.AMQP_PREFIX!));

/** Declares the queues as format 2 did, and fills them. */
export function putQueues(env: Env) {
  const { declared, messages } = queuesFor(env);
  return onBroker(env, async (channel) => {
    for (const [method, ...args] of declared) await channel[method](...args);
    for (const { queue, body, properties } of messages)
      channel.sendToQueue(env.AMQP_PREFIX + queue, Buffer.from(body), properties);
    await channel.waitForConfirms();
  });
}

/** Those of the filled queues in which something waits. */
export function queuesInUse(env: Env) {
  return onBroker(env, async (channel) => {
    const names: string[] = [];
    for (const { queue } of queuesFor(env).messages)
      if ((await channel.checkQueue(env.AMQP_PREFIX + queue)).messageCount > 0) names.push(queue);
    return names;
  });
}
