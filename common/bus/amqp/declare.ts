import type { Channel } from 'amqplib';
import { ROUTES } from '../topology.js';

export interface BrokerLayout {
  /** Put before every name, so that several installations can share a virtual host. */
  prefix: string;
  retryDelaysMs: number[];
}

export const PARKED = 'parked';

/** A fanout exchange and its one queue: expiry acts only at the head, so delays cannot mix. */
export const retryName = (delayMs: number): string => `retry.${delayMs}ms`;

/** The same on RabbitMQ 3 and 4, whose defaults differ. We park long before it is reached. */
const DELIVERY_LIMIT = 20;

const QUORUM = { 'x-queue-type': 'quorum' };

/** At-least-once dead-lettering works only together with `reject-publish`. */
const DEAD_LETTERING = {
  'x-dead-letter-exchange': '',
  'x-dead-letter-strategy': 'at-least-once',
  'x-overflow': 'reject-publish',
};

/** Declares everything. It runs at each connect, so a wiped broker is rebuilt. */
export async function declareTopology(channel: Channel, layout: BrokerLayout): Promise<void> {
  const { prefix, retryDelaysMs } = layout;
  async function declare(queue: string, extra: object, exchange?: string): Promise<void> {
    await channel.assertQueue(prefix + queue, { arguments: { ...QUORUM, ...extra } });
    if (exchange === undefined) return;
    await channel.assertExchange(prefix + exchange, 'fanout');
    await channel.bindQueue(prefix + queue, prefix + exchange, '');
  }

  // Each listing of parked messages counts as a delivery, and RabbitMQ 4 would drop them at 20.
  await declare(PARKED, { 'x-delivery-limit': 1_000_000 });
  const work = {
    ...DEAD_LETTERING,
    'x-dead-letter-routing-key': prefix + PARKED,
    'x-delivery-limit': DELIVERY_LIMIT,
  };
  for (const { exchange, queues } of ROUTES) {
    for (const { name } of queues) await declare(name, work, exchange);
  }
  // An expired message keeps its routing key, which is the name of the queue that it came from.
  for (const delayMs of new Set(retryDelaysMs)) {
    const name = retryName(delayMs);
    await declare(name, { ...DEAD_LETTERING, 'x-message-ttl': delayMs }, name);
  }
}

const TEMPORARY_MS = 60_000;

export async function declareTemporary(channel: Channel, name: string): Promise<void> {
  await channel.assertQueue(name, { arguments: { ...QUORUM, 'x-expires': TEMPORARY_MS } });
}
