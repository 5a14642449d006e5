import { EventEmitter, once } from 'node:events';
import { backoffMs, systemClock } from '../../runtime/clock.js';
import { whenAborted } from '../../runtime/deadline.js';
import type { Logger } from '../../runtime/logger.js';
import { messageOf } from '../../runtime/operator-error.js';
import { sharedAbortController } from '../../runtime/stopping.js';
import type { BrokerLayout } from './declare.js';
import { Session } from './session.js';

/** A session that lasted this long was healthy, so the next try need not wait. */
const HEALTHY_MS = 5000;

/** Keeps one session open, trying the nodes in turn whenever it ends. */
export class Reconnector {
  private readonly closing = sharedAbortController();
  private readonly events = new EventEmitter().setMaxListeners(0);
  private current?: Session;

  constructor(
    private readonly nodes: string[],
    private readonly layout: BrokerLayout,
    private readonly log: Logger,
  ) {
    void this.maintain();
  }

  get isOpen(): boolean {
    return this.current?.ended.aborted === false;
  }

  get alarm(): string | undefined {
    return this.isOpen ? this.current?.alarm : undefined;
  }

  get isClosed(): boolean {
    return this.closing.signal.aborted;
  }

  /** Waits for a live session. Rejects only after `close`. */
  async session(): Promise<Session> {
    for (;;) {
      this.closing.signal.throwIfAborted();
      if (this.current && this.isOpen) return this.current;
      await once(this.events, 'open', { signal: this.closing.signal });
    }
  }

  /** Runs `work`, and retries it on a new session until it succeeds. */
  async withRetry<T>(work: (session: Session) => Promise<T>): Promise<T> {
    for (;;) {
      const session = await this.session();
      try {
        return await work(session);
      } catch (error) {
        session.end(error);
      }
    }
  }

  async close(): Promise<void> {
    this.closing.abort(new Error('The bus is closed'));
    await this.current?.close();
  }

  private async maintain(): Promise<void> {
    let failures = 0;
    for (let turn = 0; !this.closing.signal.aborted; turn++) {
      const address = this.nodes[turn % this.nodes.length] ?? '';
      const node = new URL(address).host;
      let reason: unknown;
      try {
        const session = await Session.open(address, this.layout, this.log);
        if (this.isClosed) return await session.close();
        const openedAt = systemClock.now();
        this.current = session;
        this.log.info({ node }, 'connected to RabbitMQ');
        this.events.emit('open');
        await whenAborted(session.ended);
        if (systemClock.now() - openedAt > HEALTHY_MS) failures = 0;
        reason = session.ended.reason;
      } catch (error) {
        reason = error;
      }
      if (this.isClosed) return;
      this.log.warn({ node, reason: messageOf(reason) }, 'no connection to RabbitMQ; trying again');
      const rounds = Math.ceil(++failures / this.nodes.length);
      await systemClock.sleep(backoffMs(rounds, 100, 5000), this.closing.signal);
    }
  }
}
