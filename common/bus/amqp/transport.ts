import type { Logger } from '../../runtime/logger.js';
import type { Transport } from '../transport.js';
import { startConsumer } from './consumer.js';
import type { BrokerLayout } from './declare.js';
import { Link } from './link.js';
import { reviewParked } from './parked.js';

/** Returns at once. Whatever needs the broker waits until there is a connection. */
export function amqpTransport(nodes: string[], layout: BrokerLayout, log: Logger): Transport {
  const { prefix } = layout;
  const link = new Link(nodes, layout, log);

  return {
    publish({ exchange, queues }, body) {
      const to = exchange
        ? { exchange: prefix + exchange, routingKey: '' }
        : { exchange: '', routingKey: prefix + (queues[0]?.name ?? '') };
      return link.persist((session) => session.publish({ ...to, body }));
    },
    consume: (queue, lanes, handle) => startConsumer(link, { prefix, queue, lanes, handle }),
    depth: (queue) => link.persist((session) => session.depth(prefix + queue)),
    reviewParked: async (choose) => reviewParked(await link.session(), prefix, choose),
    isConnected: () => link.isOpen,
    close: () => link.close(),
  };
}
