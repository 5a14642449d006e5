import { describe, expect, it } from 'vitest';
import {
  comparatorConfig,
  config,
  notify,
  plannerConfig,
} from '../../common/infra/bus/topology.js';
import { gate, inProcessBus, parkedOn, rabbitBus } from '../support/buses.js';
import { amqpUrl } from '../support/namespace.js';
import { until } from '../support/wait.js';

const note = (chatId: number) => ({ checkId: 'check ü😀', chatId });

function contract(open: () => Promise<Pick<ReturnType<typeof rabbitBus>, 'bus' | 'transport'>>) {
  it('keeps messages until there is a consumer, and delivers them in order', async () => {
    const { bus } = await open();
    for (const n of [1, 2, 3]) await bus.publish(notify, note(n));
    await until(async () => (await bus.depth(notify)) === 3);
    const got: object[] = [];
    bus.consume(notify, 1, async (message) => void got.push(message));
    await until(() => got.length === 3);
    expect(got).toEqual([note(1), note(2), note(3)]);
  });

  it('gives every queue of a fanout its own copy', async () => {
    const { bus } = await open();
    const got: string[] = [];
    for (const queue of [plannerConfig, comparatorConfig]) {
      bus.consume(queue, 1, async ({ watchId }) => void got.push(`${queue.name} ${watchId}`));
    }
    await bus.publish(config, { watchId: 'w' });
    await until(() => got.length === 2);
    expect(got.sort()).toEqual(['config.comparator w', 'config.planner w']);
  });

  it('gives a lane one message at a time, so that nothing waits behind a slow one', async () => {
    const { bus } = await open();
    const slow = gate();
    const done: number[] = [];
    bus.consume(notify, 2, async ({ chatId }) => {
      if (chatId <= 0) await slow.opened;
      done.push(chatId);
    });
    for (const n of [0, 1, 2, 3, -1, 4]) await bus.publish(notify, note(n));
    await until(async () => done.length === 3 && (await bus.depth(notify)) === 1);
    expect(done).toEqual([1, 2, 3]);
    slow.open();
    await until(() => done.length === 6);
  });

  it('holds a message back for its delay, without holding up the next', async () => {
    const { bus } = await open();
    const got: number[] = [];
    bus.consume(notify, 1, async ({ chatId }) => void got.push(chatId));
    await bus.publishLater(notify, note(1), 3_600_000);
    const sentAt = Date.now();
    await bus.publishLater(notify, note(2), 200);
    await until(() => got.length > 0);
    expect(got).toEqual([2]);
    expect(Date.now() - sentAt).toBeGreaterThanOrEqual(195);
  });

  it('retries a failed message without holding up the next', async () => {
    const { bus } = await open();
    const seen: number[] = [];
    await bus.publish(notify, note(1));
    await bus.publish(notify, note(2));
    bus.consume(notify, 1, async ({ chatId }) => {
      if (seen.push(chatId) === 1) throw new Error('not yet');
    });
    await until(() => seen.length === 3);
    expect(seen).toEqual([1, 2, 1]);
    expect(await parkedOn(bus)).toEqual([]);
  });

  it('parks a message after the last retry, and replays it on request', async () => {
    const { bus } = await open();
    let tries = 0;
    bus.consume(notify, 1, async () => {
      if (++tries <= 3) throw new Error('cannot reach mongodb://me:hunter2@db');
    });
    await bus.publish(notify, note(1));
    const parked = await until(async () => (await parkedOn(bus))[0]);
    expect(tries).toBe(3);
    expect(parked).toMatchObject({
      queue: 'notify',
      reason: 'failed 3 times (cannot reach mongodb://[secret]@db)',
    });

    await until(async () => {
      await bus.reviewParked(() => 'replay');
      return tries === 4;
    });
    expect(await parkedOn(bus)).toEqual([]);
  });

  it('parks a malformed message with its reason, and goes on', async () => {
    const { bus, transport } = await open();
    const got: number[] = [];
    bus.consume(notify, 1, async ({ chatId }) => void got.push(chatId));
    for (const body of ['{oops', '{"v":1,"checkId":"c"}', '{"v":2,"checkId":"c","chatId":1}']) {
      await transport.publish(notify, body);
    }
    await bus.publish(notify, note(7));
    await until(() => got.length > 0);
    expect(got).toEqual([7]);

    const parked = await until(async () =>
      ((found) => found.length === 3 && found)(await parkedOn(bus)),
    );
    expect(parked.map(({ reason }) => reason).sort()).toEqual([
      expect.stringContaining('malformed (chatId: '),
      'malformed (not JSON)',
      expect.stringContaining('malformed (v: '),
    ]);
    await until(async () => {
      await bus.reviewParked(({ body }) => (body === '{oops' ? 'keep' : 'drop'));
      return (await parkedOn(bus)).map(({ body }) => body).join() === '{oops';
    });
  });

  it('finishes the message in progress at a stop, and leaves the rest for the next consumer', async () => {
    const { bus } = await open();
    const slow = gate();
    const events: string[] = [];
    const first = bus.consume(notify, 1, async ({ chatId }) => {
      events.push(`took ${chatId}`);
      await slow.opened;
      events.push(`finished ${chatId}`);
    });
    await bus.publish(notify, note(1));
    await bus.publish(notify, note(2));
    await until(() => events.length > 0);
    const stopped = first.stop().then(() => events.push('stopped'));
    slow.open();
    await stopped;
    bus.consume(notify, 1, async ({ chatId }) => void events.push(`next took ${chatId}`));
    await until(() => events.length === 4);
    expect(events).toEqual(['took 1', 'finished 1', 'stopped', 'next took 2']);
  });
}

describe('Bus in process', () => contract(inProcessBus));
describe.skipIf(!amqpUrl)('Bus on RabbitMQ', () => contract(async () => rabbitBus()));
