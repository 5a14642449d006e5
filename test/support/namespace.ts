import { randomUUID } from 'node:crypto';
import { connect } from 'amqplib';
import { inject } from 'vitest';
import { delayName, PARKED } from '../../common/infra/bus/amqp/declare.js';
import { ROUTES } from '../../common/infra/bus/topology.js';

export const amqpUrl = inject('amqpUrl');
export const mongoUrl = inject('mongoUrl');

/** Queues and a database of one's own on the shared servers. */
export function namespace(retryDelaysMs = [100, 200]) {
  const name = `test_${randomUUID().slice(0, 8)}`;
  const prefix = `${name}.`;
  const database = mongoUrl?.replace(/^([^/]+\/\/[^/?]+)[^?]*/, `$1/${name}`);

  async function removeQueues() {
    const connection = await connect(amqpUrl!.split(',')[0]!);
    const channel = await connection.createChannel();
    const retries = retryDelaysMs.map(delayName);
    const queues = [
      ...retries,
      ...ROUTES.flatMap((route) => route.queues.map((q) => q.name)),
      PARKED,
    ];
    for (const queue of queues) await channel.deleteQueue(prefix + queue);
    for (const exchange of [...retries, 'config', 'alerts'])
      await channel.deleteExchange(prefix + exchange);
    await connection.close();
  }

  async function removeDatabase() {
    // Loaded here, since many files that import this one never use MongoDB.
    const { default: mongoose } = await import('mongoose');
    const client = new mongoose.mongo.MongoClient(database!);
    await client.db().dropDatabase();
    await client.close();
  }

  return {
    prefix,
    database,
    retryDelaysMs,
    env: {
      AMQP_URL: amqpUrl!,
      AMQP_PREFIX: prefix,
      MONGODB_URL: database!,
      RETRY_DELAYS: retryDelaysMs.map((ms) => `${ms}ms`).join(),
    },
    remove: () => Promise.all([amqpUrl && removeQueues(), mongoUrl && removeDatabase()]),
  };
}
