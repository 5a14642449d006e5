import type { Logger } from '../../runtime/logger.js';
import type { Transport } from '../transport.js';
import { startConsumer } from './consumer.js';
import { declareDelay, declareTemporary, delayName, PARKED, type BrokerLayout } from './declare.js';
import { reviewParked } from './parked.js';
import { Reconnector } from './reconnector.js';

/** Returns at once. Whatever needs the broker waits until there is a connection. */
export function amqpTransport(nodes: string[], layout: BrokerLayout, log: Logger): Transport {
  const { prefix } = layout;
  const reconnector = new Reconnector(nodes, layout, log);

  return {
    publish({ exchange, topic, queues: [queue] }, body) {
      const to = exchange
        ? { exchange: prefix + exchange, routingKey: topic ?? '' }
        : { exchange: '', routingKey: prefix + (queue?.name ?? '') };
      const mandatory = queue !== undefined && !queue.isTemporary;
      let isFirstTry = reconnector.isOpen;
      return reconnector.withRetry(async (session) => {
        if (!queue?.fallback) return session.publish({ ...to, body, mandatory });
        // After an outage its consumer may be gone, and its queue about to expire.
        if (!isFirstTry)
          return session.publish({ ...to, routingKey: prefix + queue.fallback, body });
        isFirstTry = false;
        // Its consumer may not have declared it yet, and this message must not be dropped.
        await session.declareOnce(queue.name, (one) => declareTemporary(one, prefix, queue));
        return session.publish({ ...to, body, mandatory });
      });
    },
    publishLater: (queue, body, delayMs) =>
      reconnector.withRetry(async (session) => {
        const exchange = prefix + delayName(delayMs);
        await session.declareOnce(exchange, (one) => declareDelay(one, prefix, delayMs));
        await session.publish({ exchange, routingKey: prefix + queue, body });
      }),
    consume: (queue, lanes, handle) => startConsumer(reconnector, { prefix, queue, lanes, handle }),
    inspect: (queue) => reconnector.withRetry((session) => session.inspect(prefix + queue)),
    reviewParked: async (choose) => reviewParked(await reconnector.session(), prefix, choose),
    countParked: async () =>
      (await reconnector.withRetry((session) => session.inspect(prefix + PARKED))).depth,
    alarm: () => reconnector.alarm,
    isConnected: () => reconnector.isOpen,
    close: () => reconnector.close(),
  };
}
