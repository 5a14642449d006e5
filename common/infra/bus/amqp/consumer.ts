import { randomUUID } from 'node:crypto';
import type { Channel, ConsumeMessage } from 'amqplib';
import { z } from 'zod';
import { unlessAborted, waitAtMost, whenAborted } from '../../runtime/deadline.js';
import type { Stoppable } from '../../runtime/stopping.js';
import type { Queue } from '../topology.js';
import type { Delivery, Settlement } from '../transport.js';
import { declareTemporary, delayName, PARKED } from './declare.js';
import type { Reconnector } from './reconnector.js';
import type { Session } from './session.js';

interface Subscription {
  prefix: string;
  queue: Queue;
  lanes: number;
  handle: (delivery: Delivery) => Promise<Settlement>;
}

const counter = z.number().int().nonnegative().catch(0);
const headersSchema = z.object({ failures: counter, 'x-delivery-count': counter });
const CANCEL_MS = 500;

/** Consumes a queue until it is stopped, subscribing again after every reconnect. */
export function startConsumer(reconnector: Reconnector, subscription: Subscription): Stoppable {
  const { prefix, lanes, handle } = subscription;
  const { name: queue, isTemporary } = subscription.queue;
  const inProgress = new Set<Promise<void>>();
  let stopped = false;
  let live: { channel: Channel; tags: string[] } | undefined;

  async function process(session: Session, channel: Channel, message: ConsumeMessage) {
    const headers = headersSchema.parse({ ...message.properties.headers });
    const { failures, 'x-delivery-count': crashes } = headers;
    const body = message.content;
    const how = await handle({ body: body.toString(), failures, crashes });

    // The broker confirms the copy before the original is acknowledged, so a crash loses nothing.
    if (how.action === 'retry') {
      const exchange = prefix + delayName(how.delayMs);
      const next = { failures: failures + 1 };
      await session.publish({ exchange, routingKey: prefix + queue, body, headers: next });
    } else if (how.action === 'park') {
      const label = { id: randomUUID(), queue, reason: how.reason, at: Date.now() };
      await session.publish({ exchange: '', routingKey: prefix + PARKED, body, headers: label });
    }
    channel.ack(message);
  }

  async function subscribe(session: Session): Promise<void> {
    // Messages from the previous session that are still being handled count against the lanes.
    if (inProgress.size >= lanes) await Promise.race(inProgress);
    const channel = await session.createChannel();
    if (isTemporary) await session.answerTo(declareTemporary(channel, prefix, subscription.queue));
    await session.answerTo(channel.prefetch(1));
    const tags: string[] = [];
    live = { channel, tags };

    const receive = (message: ConsumeMessage | null): void => {
      if (!message) return session.end(`the broker cancelled the consumer of ${queue}`);
      if (stopped) return;
      const work = process(session, channel, message)
        .catch((error: unknown) => session.end(error))
        .finally(() => inProgress.delete(work));
      inProgress.add(work);
    };
    while (tags.length < lanes && !stopped) {
      tags.push((await session.answerTo(channel.consume(prefix + queue, receive))).consumerTag);
    }
  }

  async function keepSubscribed(): Promise<void> {
    while (!stopped) {
      await reconnector.withRetry(async (session) => {
        if (stopped) return;
        await unlessAborted(subscribe(session), session.ended);
        await whenAborted(session.ended);
      });
    }
  }
  // It rejects only when the bus is closed, and then there is nothing left to do.
  keepSubscribed().catch(() => undefined);

  return {
    async stop() {
      stopped = true;
      const { channel, tags } = live ?? { tags: [] };
      // The broker takes back a message whose lane is cancelled, counts a delivery, and tries the next
      // lane. Cancelled in that same order, the lanes would have it parked. The tags are random.
      const cancelling = tags.toSorted().map(async (tag) => channel?.cancel(tag));
      await waitAtMost(CANCEL_MS, Promise.all(cancelling));
      await Promise.all(inProgress);
      // Closing flushes the acks, and requeues any message that arrived after the stop.
      await waitAtMost(CANCEL_MS, Promise.resolve(channel?.close()));
    },
  };
}
