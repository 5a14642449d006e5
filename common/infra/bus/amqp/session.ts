import { setTimeout as sleep } from 'node:timers/promises';
import { connect, type Channel, type ChannelModel, type ConfirmChannel } from 'amqplib';
import { unlessAborted, waitAtMost, withDeadline } from '../../runtime/deadline.js';
import type { Logger } from '../../runtime/logger.js';
import { messageOf } from '../../runtime/operator-error.js';
import { sharedAbortController } from '../../runtime/stopping.js';
import { declareTopology, type BrokerLayout } from './declare.js';

const HEARTBEAT_SECONDS = 5;
const CONNECT_MS = 5000;
const SETUP_MS = 30_000;
const ANSWER_MS = 30_000;
const CLOSE_MS = 1000;
/** amqplib's error for a message that the broker refuses. */
const NACK = 'message nacked';
const [MAX_REFUSALS, REFUSED_MS] = [50, 200];

interface Outgoing {
  exchange: string;
  routingKey: string;
  body: string | Buffer;
  headers?: Record<string, string | number>;
  /** False if the message may be dropped when no queue is bound for it. */
  mandatory?: boolean;
}

/**
 * One connection and its channels. Whatever goes wrong with any of them ends the whole session,
 * so there is one way to recover, and it rebuilds everything.
 */
export class Session {
  private readonly ending = sharedAbortController();
  readonly ended = this.ending.signal;
  alarm?: string;
  private unblockedAt = -Infinity;
  private publisher?: ConfirmChannel;
  private readonly declared = new Map<string, Promise<void>>();

  private constructor(
    private readonly connection: ChannelModel,
    log: Logger,
  ) {
    connection.on('error', (error) => this.end(error));
    connection.on('close', (error) => this.end(error ?? 'the connection closed'));
    connection.on('blocked', (reason) => {
      this.alarm = reason;
      log.warn({ reason }, 'RabbitMQ is holding publishers');
    });
    connection.on('unblocked', () => {
      [this.alarm, this.unblockedAt] = [undefined, performance.now()];
      log.info('RabbitMQ takes messages again');
    });
  }

  static async open(address: string, layout: BrokerLayout, log: Logger): Promise<Session> {
    const url = new URL(address);
    if (!url.searchParams.has('heartbeat')) {
      url.searchParams.set('heartbeat', String(HEARTBEAT_SECONDS));
    }
    // amqplib cannot close a connection whose peer is silent, so the socket is aborted directly.
    const socket = new AbortController();
    const options = { timeout: CONNECT_MS, noDelay: true, keepAlive: true, signal: socket.signal };
    const session = new Session(await connect(url.href, options), log);
    session.ended.addEventListener('abort', () => {
      void session.closeConnection().then(() => socket.abort());
    });

    try {
      await withDeadline(SETUP_MS, session.ended, (signal) =>
        unlessAborted(session.prepare(layout), signal),
      );
      return session;
    } catch (error) {
      session.end(error);
      throw error;
    }
  }

  end(reason: unknown): void {
    this.ending.abort(new Error(messageOf(reason)));
  }

  async close(): Promise<void> {
    await this.closeConnection();
    this.end('closed on purpose');
  }

  async createChannel(): Promise<Channel> {
    return this.endOnError(await this.answerTo(this.connection.createChannel()));
  }

  /**
   * Resolves when the broker has confirmed the message. A queue refuses messages while it is being
   * declared. That is waited out, since a new session would repeat every message that is in hand.
   */
  async publish(message: Outgoing): Promise<void> {
    for (let tries = 1; !(await this.answerTo(this.send(message))); tries++) {
      if (tries === MAX_REFUSALS) throw new Error('the broker keeps refusing a message');
      await sleep(REFUSED_MS);
    }
  }

  /** Declares something that is not part of the fixed topology, when it is first needed. */
  async declareOnce(name: string, declare: (channel: Channel) => Promise<void>): Promise<void> {
    const declared = this.declared.get(name) ?? (this.publisher && declare(this.publisher));
    if (declared) this.declared.set(name, declared);
    await this.answerTo(Promise.resolve(declared));
  }

  async inspect(queue: string): Promise<{ depth: number; consumers: number }> {
    const found = await this.answerTo(Promise.resolve(this.publisher?.checkQueue(queue)));
    return { depth: found?.messageCount ?? 0, consumers: found?.consumerCount ?? 0 };
  }

  /**
   * A channel can hang while heartbeats go on, as when it publishes to a queue that is being deleted.
   * Only an alarm is worth waiting out.
   */
  async answerTo<T>(request: Promise<T>): Promise<T> {
    const timer = setInterval(() => {
      const wasHeld = this.alarm !== undefined || performance.now() - this.unblockedAt < ANSWER_MS;
      if (!wasHeld) this.end(`no answer within ${ANSWER_MS / 1000} s`);
    }, ANSWER_MS);
    return unlessAborted(request, this.ended).finally(() => clearInterval(timer));
  }

  /** False if the broker refuses the message. */
  private send({
    exchange,
    routingKey,
    body,
    headers,
    mandatory = true,
  }: Outgoing): Promise<boolean> {
    const options = { persistent: true, mandatory, contentType: 'application/json', headers };
    return new Promise((resolve, reject) => {
      this.publisher?.publish(exchange, routingKey, Buffer.from(body), options, (error: unknown) =>
        error && messageOf(error) !== NACK ? reject(new Error(messageOf(error))) : resolve(!error),
      );
    });
  }

  private async prepare(layout: BrokerLayout): Promise<void> {
    this.publisher = this.endOnError(await this.connection.createConfirmChannel());
    // The broker confirms an unroutable message too, just after this event, so end the session
    // first.
    this.publisher.on('return', () => this.end('a queue is missing'));
    await declareTopology(this.publisher, layout);
  }

  private endOnError<C extends Channel>(channel: C): C {
    channel.on('error', (error) => this.end(error));
    return channel;
  }

  private closeConnection(): Promise<void> {
    return waitAtMost(CLOSE_MS, this.connection.close());
  }
}
