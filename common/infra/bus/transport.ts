import type { Stoppable } from '../runtime/stopping.js';
import type { Queue, Route } from './topology.js';

export interface Delivery {
  body: string;
  /** How often its handler has failed. */
  failures: number;
  /** How often a consumer died while handling it. */
  crashes: number;
}

export type Settlement =
  { action: 'ack' } | { action: 'retry'; delayMs: number } | { action: 'park'; reason: string };

export interface ParkedMessage {
  id: string;
  queue: string;
  reason: string;
  at: number;
  body: string;
}

export type ParkedChoice = 'keep' | 'replay' | 'drop';

/**
 * What RabbitMQ and the in-process queues both implement. `Bus` adds schemas and the retry policy.
 */
export interface Transport {
  /** Resolves once the message is safe with the broker, however long that takes. */
  publish(route: Route, body: string): Promise<void>;
  /** The same, but the message reaches its queue only after `delayMs`. */
  publishLater(queue: string, body: string, delayMs: number): Promise<void>;
  /** Each lane holds one message at a time, until `handle` has settled it. */
  consume(
    queue: Queue,
    lanes: number,
    handle: (delivery: Delivery) => Promise<Settlement>,
  ): Stoppable;
  /** `depth` counts the messages that are waiting for a consumer; `consumers` counts lanes. */
  inspect(queue: string): Promise<{ depth: number; consumers: number }>;
  /** Shows every parked message to `choose`, oldest first, and does as it says. */
  reviewParked(choose: (message: ParkedMessage) => ParkedChoice): Promise<void>;
  countParked(): Promise<number>;
  isConnected(): boolean;
  /** Why the broker is holding this publisher back, if it is. */
  alarm(): string | undefined;
  close(): Promise<void>;
}
