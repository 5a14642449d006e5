import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { amqpTransport } from '../../common/infra/bus/amqp/transport.js';
import { createBus, type Bus } from '../../common/infra/bus/bus.js';
import { inProcessTransport } from '../../common/infra/bus/in-process.js';
import type { ParkedMessage, Transport } from '../../common/infra/bus/transport.js';
import { ROUTES } from '../../common/infra/bus/topology.js';
import { systemClock } from '../../common/infra/runtime/clock.js';
import { openStore } from '../../common/infra/store/open.js';
import { sqliteAdapter } from '../../common/infra/store/sqlite.js';
import { amqpUrl, namespace } from './namespace.js';
import { scratchFolder } from './wait.js';
import { quietLog } from './world.js';

const RETRY_DELAYS_MS = [100, 200];

function over(transport: Transport) {
  onTestFinished(() => transport.close());
  return { transport, bus: createBus(transport, RETRY_DELAYS_MS, quietLog) };
}

export async function inProcessBus() {
  const store = await openStore(sqliteAdapter(join(scratchFolder(), 'bus.db')), quietLog);
  return { store, ...over(inProcessTransport({ store, clock: systemClock, log: quietLog })) };
}

export function rabbitBus(nodes = amqpUrl!.split(','), prefix?: string) {
  const space = namespace(RETRY_DELAYS_MS);
  if (prefix === undefined) onTestFinished(async () => void (await space.remove()));
  const layout = { prefix: prefix ?? space.prefix, retryDelaysMs: RETRY_DELAYS_MS };
  return { ...layout, ...over(amqpTransport(nodes, { ...layout, routes: ROUTES }, quietLog)) };
}

export async function parkedOn(bus: Bus) {
  const found: ParkedMessage[] = [];
  await bus.reviewParked((message) => (found.push(message), 'keep'));
  return found;
}

/** A promise that the test settles when it chooses. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}
