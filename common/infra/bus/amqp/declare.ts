import type { Channel } from 'amqplib';
import type { Queue, Route } from '../topology.js';

export interface BrokerLayout {
  /** Put before every name, so that several installations can share a virtual host. */
  prefix: string;
  routes: Route[];
  retryDelaysMs: number[];
}

export const PARKED = 'parked';

/**
 * Names a delay's fanout exchange and queue. Each delay needs its own queue, because RabbitMQ
 * expires messages only at the head.
 */
export const delayName = (delayMs: number): string => `delay.${delayMs}ms`;

/**
 * Set explicitly, since RabbitMQ 3 and 4 have different defaults. We park a message long before
 * this.
 */
const DELIVERY_LIMIT = 20;
const TEMPORARY_MS = 60_000;
const FALLBACK_MS = 5000;

/** At-least-once dead-lettering works only together with `reject-publish`. */
const DEAD_LETTERING = {
  'x-dead-letter-exchange': '',
  'x-dead-letter-strategy': 'at-least-once',
  'x-overflow': 'reject-publish',
};

async function declare(
  channel: Channel,
  queue: string,
  extra: object,
  exchange?: string,
  pattern?: string,
): Promise<void> {
  await channel.assertQueue(queue, { arguments: { 'x-queue-type': 'quorum', ...extra } });
  if (exchange === undefined) return;
  await channel.assertExchange(exchange, pattern ? 'topic' : 'fanout');
  await channel.bindQueue(queue, exchange, pattern ?? '');
}

/** An expired message keeps its routing key, which is the name of the queue that it is for. */
export function declareDelay(channel: Channel, prefix: string, delayMs: number): Promise<void> {
  const name = prefix + delayName(delayMs);
  return declare(channel, name, { ...DEAD_LETTERING, 'x-message-ttl': delayMs }, name);
}

export const declareTemporary = (
  channel: Channel,
  prefix: string,
  { name, fallback }: Queue,
): Promise<void> =>
  declare(channel, prefix + name, {
    'x-expires': TEMPORARY_MS,
    ...(fallback && {
      ...DEAD_LETTERING,
      'x-dead-letter-routing-key': prefix + fallback,
      'x-message-ttl': FALLBACK_MS,
    }),
  });

/** Declares everything. It runs at each connect, so a wiped broker is rebuilt. */
export async function declareTopology(
  channel: Channel,
  { prefix, routes, retryDelaysMs }: BrokerLayout,
): Promise<void> {
  // Each listing of parked messages counts as a delivery, and RabbitMQ 4 would drop them at 20.
  await declare(channel, prefix + PARKED, { 'x-delivery-limit': 1_000_000 });
  const work = {
    ...DEAD_LETTERING,
    'x-dead-letter-routing-key': prefix + PARKED,
    'x-delivery-limit': DELIVERY_LIMIT,
  };
  for (const { exchange, topic, queues } of routes) {
    for (const { name } of queues)
      await declare(channel, prefix + name, work, exchange && prefix + exchange, topic);
  }
  for (const delayMs of new Set(retryDelaysMs)) await declareDelay(channel, prefix, delayMs);
}
