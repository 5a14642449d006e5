import { describe, expect, it, onTestFinished } from 'vitest';
import { connectBus, connectStore } from '../../cli/connect.js';
import { notify } from '../../common/infra/bus/topology.js';
import { systemClock as clock } from '../../common/infra/runtime/clock.js';
import { parseSettings } from '../../common/infra/settings/settings.js';
import { parkedOn } from '../support/buses.js';
import { amqpUrl, namespace } from '../support/namespace.js';
import { run } from '../support/program.js';
import { scratchFolder, until } from '../support/wait.js';
import { quietLog as log } from '../support/world.js';

async function listsReplaysAndDrops(env: Record<string, string>) {
  const settings = parseSettings(env);
  const bus = await connectBus({ settings, clock, log }, () => connectStore(settings, log));
  const handled: number[] = [];
  let isFixed = false;
  bus.consume(notify, 1, async ({ chatId }) => {
    if (!isFixed) throw new Error('out of order');
    handled.push(chatId);
  });
  for (const chatId of [1, 2]) await bus.publish(notify, { checkId: 'c', chatId });
  await until(async () => (await parkedOn(bus)).length === 2);
  isFixed = true;

  expect((await run(['dead-letters'], env)).stdout).toMatch(
    /notify {2}failed 3 times \(out of order\)[^]*2 messages parked/,
  );
  const { id } = (await run(['dead-letters', '--json'], env)).lines.find(({ body }) =>
    body.includes('"chatId":2'),
  );
  expect((await run(['dead-letters', 'replay', id.slice(0, 8)], env)).stdout).toContain(
    '1 message replayed',
  );
  await until(() => handled.length > 0);
  expect(await run(['dead-letters', 'drop', 'nothing'], env)).toMatchObject({
    status: 1,
    stderr: 'No parked message has the id nothing.\n',
  });
  expect((await run(['dead-letters', 'drop', '--all'], env)).stdout).toContain('1 message dropped');
  expect([handled, await parkedOn(bus)]).toEqual([[2], []]);
  await bus.close();
}

describe('pagebell dead-letters', () => {
  it('works beside one process', () =>
    listsReplaysAndDrops({ DATA_DIR: scratchFolder(), RETRY_DELAYS: '1ms,1ms' }));

  it('names a folder that has no database', async () =>
    expect(await run(['dead-letters'], { DATA_DIR: scratchFolder() })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Set DATA_DIR or MONGODB_URL'),
    }));

  it.skipIf(!amqpUrl)('works on RabbitMQ', () => {
    const { env, remove } = namespace();
    onTestFinished(async () => void (await remove()));
    return listsReplaysAndDrops(env);
  });
});
