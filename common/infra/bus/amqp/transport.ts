import type { Logger } from '../../runtime/logger.js';
import type { Transport } from '../transport.js';
import { startConsumer } from './consumer.js';
import { PARKED, type BrokerLayout } from './declare.js';
import { reviewParked } from './parked.js';
import { Reconnector } from './reconnector.js';

/** Returns at once. Whatever needs the broker waits until there is a connection. */
export function amqpTransport(nodes: string[], layout: BrokerLayout, log: Logger): Transport {
  const { prefix } = layout;
  const reconnector = new Reconnector(nodes, layout, log);

  return {
    publish({ exchange, topic, queues }, body) {
      const to = exchange
        ? { exchange: prefix + exchange, routingKey: topic ?? '' }
        : { exchange: '', routingKey: prefix + (queues[0]?.name ?? '') };
      const mandatory = queues[0] !== undefined && !queues[0].isTemporary;
      return reconnector.withRetry((session) => session.publish({ ...to, body, mandatory }));
    },
    publishLater: (queue, body, delayMs) =>
      reconnector.withRetry(async (session) => {
        const exchange = await session.delayExchange(prefix, delayMs);
        await session.publish({ exchange, routingKey: prefix + queue, body });
      }),
    consume: ({ name, isTemporary }, lanes, handle) =>
      startConsumer(reconnector, { prefix, queue: name, isTemporary, lanes, handle }),
    inspect: (queue) => reconnector.withRetry((session) => session.inspect(prefix + queue)),
    reviewParked: async (choose) => reviewParked(await reconnector.session(), prefix, choose),
    countParked: async () =>
      (await reconnector.withRetry((session) => session.inspect(prefix + PARKED))).depth,
    alarm: () => reconnector.alarm,
    isConnected: () => reconnector.isOpen,
    close: () => reconnector.close(),
  };
}
