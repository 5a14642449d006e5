import { z } from 'zod';
import { scrub, type Logger } from '../runtime/logger.js';
import { messageOf } from '../runtime/operator-error.js';
import type { ProgressMonitor } from '../runtime/progress-monitor.js';
import type { Stoppable } from '../runtime/stopping.js';
import { MESSAGE_VERSION } from './messages.js';
import type { Queue, Route } from './topology.js';
import type { Delivery, Settlement, Transport } from './transport.js';

export interface Bus extends Pick<
  Transport,
  'reviewParked' | 'countParked' | 'isConnected' | 'alarm' | 'close'
> {
  publish<T extends object>(route: Route<T>, message: NoInfer<T>): Promise<void>;
  publishLater<T extends object>(
    queue: Queue<T>,
    message: NoInfer<T>,
    delayMs: number,
  ): Promise<void>;
  /** A message is acknowledged when `handle` resolves. If it throws, it is retried, then parked. */
  consume<T>(queue: Queue<T>, lanes: number, handle: (message: T) => Promise<void>): Stoppable;
  inspect(queue: Queue): ReturnType<Transport['inspect']>;
  depth(queue: Queue): Promise<number>;
  consumers(queue: Queue): Promise<number>;
}

/**
 * A crash counts against every message being handled, so a message is parked only after several.
 */
export const MAX_CRASHES = 5;

const envelopeSchema = z.object({ v: z.literal(MESSAGE_VERSION) });

const encode = (message: object): string => JSON.stringify({ v: MESSAGE_VERSION, ...message });

function decode<T>(queue: Queue<T>, body: string): { message: T } | { problem: string } {
  try {
    const json: unknown = JSON.parse(body);
    envelopeSchema.parse(json);
    return { message: queue.schema.parse(json) };
  } catch (error) {
    if (!(error instanceof z.ZodError)) return { problem: 'not JSON' };
    const issues = error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
    return { problem: issues.join('; ') };
  }
}

export function createBus(
  transport: Transport,
  retryDelaysMs: number[],
  log: Logger,
  progress?: ProgressMonitor,
): Bus {
  async function settle<T>(
    queue: Queue<T>,
    { body, failures, crashes }: Delivery,
    handle: (message: T) => Promise<void>,
  ): Promise<Settlement> {
    const park = (why: string): Settlement => {
      const reason = scrub(why, []).slice(0, 1000);
      log.error({ queue: queue.name, reason }, 'message parked');
      return { action: 'park', reason };
    };

    if (crashes >= MAX_CRASHES) return park(`its consumer died ${crashes} times while holding it`);
    const decoded = decode(queue, body);
    if ('problem' in decoded) return park(`malformed (${decoded.problem})`);
    const done = progress?.expect(`a message of ${queue.name}`);
    try {
      await handle(decoded.message);
      return { action: 'ack' };
    } catch (err) {
      const delayMs = retryDelaysMs[failures];
      if (delayMs === undefined) return park(`failed ${failures + 1} times (${messageOf(err)})`);
      log.warn({ err, queue: queue.name, delayMs }, 'message will be retried');
      return { action: 'retry', delayMs };
    } finally {
      done?.();
    }
  }

  return {
    publish: (route, message) => transport.publish(route, encode(message)),
    publishLater: (queue, message, delayMs) =>
      transport.publishLater(queue.name, encode(message), delayMs),
    consume: (queue, lanes, handle) =>
      transport.consume(queue, lanes, (delivery) => settle(queue, delivery, handle)),
    inspect: (queue) => transport.inspect(queue.name),
    depth: async (queue) => (await transport.inspect(queue.name)).depth,
    consumers: async (queue) => (await transport.inspect(queue.name)).consumers,
    reviewParked: (choose) => transport.reviewParked(choose),
    countParked: () => transport.countParked(),
    alarm: () => transport.alarm(),
    isConnected: () => transport.isConnected(),
    close: () => transport.close(),
  };
}
