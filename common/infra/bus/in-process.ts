import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { startLoop, type Loop } from '../runtime/loop.js';
import type { Dependencies } from '../runtime/service.js';
import { sharedAbortController } from '../runtime/stopping.js';
import type { Delivery, Settlement, Transport } from './transport.js';

interface MemoryQueue {
  waiting: Delivery[];
  lanes: number;
  /** Lanes with nothing to do, the longest idle first. */
  idle: (() => void)[];
}

const REPLAY_POLL_MS = 1000;

/** Queues in memory. Only parked messages outlive the process, in the store. */
export function inProcessTransport(deps: Pick<Dependencies, 'store' | 'clock' | 'log'>): Transport {
  const { store, clock, log } = deps;
  const queues = new Map<string, MemoryQueue>();
  const closing = sharedAbortController();
  let replays: Loop | undefined;

  const queueNamed = (name: string): MemoryQueue =>
    queues.getOrInsertComputed(name, () => ({ waiting: [], lanes: 0, idle: [] }));

  function push(name: string, body: string, failures = 0): void {
    const queue = queueNamed(name);
    queue.waiting.push({ body, failures, crashes: 0 });
    queue.idle.shift()?.();
  }

  async function settle(queue: string, { body, failures }: Delivery, how: Settlement) {
    if (how.action === 'retry') {
      void clock.sleep(how.delayMs, closing.signal).then(() => push(queue, body, failures + 1));
    } else if (how.action === 'park') {
      const { reason } = how;
      await store.parked
        .save({ id: randomUUID(), queue, reason, at: clock.now(), body, replay: false })
        .catch((err: unknown) => log.error({ err, queue }, 'could not park a message'));
    }
  }

  /** `pagebell dead-letters` runs in another process, so it requests replays through the store. */
  async function takeReplays(): Promise<number> {
    for (const { id, queue, body } of await store.parked.find({ where: { replay: true } })) {
      push(queue, body);
      await store.parked.remove(id);
    }
    return REPLAY_POLL_MS;
  }

  return {
    publish(route, body) {
      for (const { name } of route.queues) push(name, body);
      return Promise.resolve();
    },

    publishLater(name, body, delayMs) {
      void clock.sleep(delayMs, closing.signal).then(() => push(name, body));
      return Promise.resolve();
    },

    consume({ name }, lanes, handle) {
      replays ??= startLoop('replays', deps, takeReplays);
      const queue = queueNamed(name);
      queue.lanes += lanes;
      let stopped = false;
      async function lane(): Promise<void> {
        while (!stopped && !closing.signal.aborted) {
          const delivery = queue.waiting.shift();
          if (delivery) await settle(name, delivery, await handle(delivery));
          else await new Promise<void>((wake) => queue.idle.push(wake));
          await setImmediate();
        }
      }
      const running = Array.from({ length: lanes }, lane);
      return {
        async stop() {
          stopped = true;
          queue.lanes -= lanes;
          for (const wake of queue.idle.splice(0)) wake();
          await Promise.all(running);
        },
      };
    },

    inspect(name) {
      const { waiting, lanes } = queueNamed(name);
      return Promise.resolve({ depth: waiting.length, consumers: lanes });
    },

    async reviewParked(choose) {
      for (const message of await store.parked.find({ where: { replay: false }, orderBy: 'at' })) {
        const { id, queue, reason, at, body } = message;
        const choice = choose({ id, queue, reason, at, body });
        if (choice === 'drop') await store.parked.remove(id);
        if (choice === 'replay') await store.parked.save({ ...message, replay: true }, message);
      }
    },

    countParked: () => store.parked.count({ replay: false }),
    alarm: () => undefined,
    isConnected: () => !closing.signal.aborted,

    async close() {
      closing.abort();
      await replays?.stop();
    },
  };
}
