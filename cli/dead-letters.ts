import { clip, tidyLine } from '../common/domain/text.js';
import type { Bus } from '../common/infra/bus/bus.js';
import type { ParkedMessage } from '../common/infra/bus/transport.js';
import { systemClock } from '../common/infra/runtime/clock.js';
import { OperatorError } from '../common/infra/runtime/operator-error.js';
import { connectBus, connectStore, operatorSetup, requireDatabase } from './connect.js';
import type { WrongUsage } from './reading-options.js';

interface Request {
  action: 'list' | 'replay' | 'drop';
  ids: string[];
  all?: boolean;
  json?: boolean;
}

const CONNECT_MS = 15_000;
const SHORT_ID = 8;

async function waitForConnection(bus: Bus): Promise<void> {
  for (const until = Date.now() + CONNECT_MS; !bus.isConnected(); await systemClock.sleep(50)) {
    if (Date.now() > until) throw new OperatorError('AMQP_URL: cannot connect to RabbitMQ.');
  }
}

function describe({ id, at, queue, reason, body }: ParkedMessage): string {
  const facts = [id.slice(0, SHORT_ID), new Date(at).toISOString(), queue, tidyLine(reason)];
  return `${facts.join('  ')}\n    ${clip(tidyLine(body), 160)}`;
}

/** `pagebell dead-letters`: lists, replays or drops parked messages. */
export async function deadLetters(
  { action, ids, all, json }: Request,
  wrongUsage: WrongUsage,
): Promise<void> {
  if (action !== 'list' && ids.length === 0 && !all) {
    wrongUsage(`Name the messages to ${action} by their ids, or give --all.`);
  }
  const { settings, log } = operatorSetup();
  if (!settings.AMQP_URL) requireDatabase(settings);
  const bus = await connectBus({ settings, log, clock: systemClock }, () =>
    connectStore(settings, log),
  );
  await waitForConnection(bus);

  const unknown = new Set(ids);
  let count = 0;
  await bus.reviewParked((message) => {
    const id = ids.find((one) => one === message.id || one === message.id.slice(0, SHORT_ID));
    if (ids.length > 0 && id === undefined) return 'keep';
    unknown.delete(id ?? '');
    count++;
    console.log(json ? JSON.stringify(message) : describe(message));
    return action === 'list' ? 'keep' : action;
  });
  await bus.close();

  const done = { list: 'parked', replay: 'replayed', drop: 'dropped' }[action];
  if (!json) console.log(`${count} ${count === 1 ? 'message' : 'messages'} ${done}.`);
  if (unknown.size > 0)
    throw new OperatorError(`No parked message has the id ${[...unknown].join(', ')}.`);
}
