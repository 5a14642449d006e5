import { connect, type Channel } from 'amqplib';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { MAX_CRASHES, type Bus } from '../../common/infra/bus/bus.js';
import { checked, keyGrants, notify, plannerInbox } from '../../common/infra/bus/topology.js';
import { gate, parkedOn, rabbitBus } from '../support/buses.js';
import { amqpUrl } from '../support/namespace.js';
import { Rabbit, RABBITMQ } from '../support/servers.js';
import { TcpProxy } from '../support/tcp-proxy.js';
import { freePort, until } from '../support/wait.js';

const note = (chatId: number) => ({ checkId: 'c', chatId });
const node = amqpUrl?.split(',')[0] ?? '';

function collect(bus: Bus) {
  const got = new Set<number>();
  bus.consume(notify, 1, async ({ chatId }) => void got.add(chatId));
  return async (chatId: number) => {
    await bus.publish(notify, note(chatId));
    await until(() => got.has(chatId), `message ${chatId}`);
    return [...got];
  };
}

async function asOutsider<T>(work: (channel: Channel) => Promise<T>) {
  const connection = (await connect(node)).on('error', () => undefined);
  const channel = (await connection.createChannel()).on('error', () => undefined);
  return work(channel).finally(() => connection.close());
}

async function proxy() {
  const made = await TcpProxy.to(node);
  onTestFinished(() => made.stop());
  return made;
}

describe.skipIf(!amqpUrl)('when the connection to RabbitMQ breaks', () => {
  it('uses one connection, durable quorum queues and persistent, versioned messages', async () => {
    const { url } = await proxy().then(
      (made) => (onTestFinished(() => expect(made.connections).toBe(1)), made),
    );
    const { bus, prefix } = rabbitBus([url]);
    await bus.publish(notify, note(1));
    await bus.publish(notify, note(2));
    const message = await asOutsider((channel) => channel.get(`${prefix}notify`));
    expect(message && message.properties.deliveryMode).toBe(2);
    expect(message && JSON.parse(message.content.toString())).toEqual({ v: 1, ...note(1) });
    const asClassic = (channel: Channel) =>
      channel.assertQueue(`${prefix}notify`, {
        arguments: {
          'x-dead-letter-exchange': '',
          'x-dead-letter-routing-key': `${prefix}parked`,
          'x-dead-letter-strategy': 'at-least-once',
          'x-overflow': 'reject-publish',
          'x-delivery-limit': 20,
        },
      });
    await expect(asOutsider(asClassic)).rejects.toThrow(/quorum|classic/);
  });

  it('gets a message again if the connection is cut before the work is done', async () => {
    const between = await proxy();
    const { bus } = rabbitBus([between.url]);
    const never = gate();
    let deliveries = 0;
    bus.consume(notify, 1, async () => (++deliveries === 1 ? never.opened : undefined));
    await bus.publish(notify, note(1));
    await until(() => deliveries === 1);
    between.cut();
    await until(() => between.connections === 2);
    never.open();
    await until(() => deliveries >= 2);
    expect(await parkedOn(bus)).toEqual([]);
  });

  it('notices a connection that has silently died', async () => {
    const between = await proxy();
    const pass = collect(rabbitBus([between.url]).bus);
    await pass(1);
    between.stall();
    between.unstall();
    expect(await pass(2)).toEqual([1, 2]);
  });

  it("replaces a connection that confirms nothing, and sends a planner's message to all then", async () => {
    const between = await proxy();
    const { bus: other, prefix } = rabbitBus();
    const { bus } = rabbitBus([`${between.url}?heartbeat=60`], prefix);
    const received: unknown[] = [];
    other.consume(checked, 1, async (message) => void received.push(message));
    other.consume(plannerInbox('one'), 1, async () => void received.push('by the planner'));
    await until(() => bus.isConnected());
    between.stall();
    between.unstall();
    void bus.publish(plannerInbox('one'), { ends: [] });
    await until(() => received.length > 0, 'the message', 100_000);
    expect(received).toEqual([{ ends: [] }]);
  });

  it('rebuilds a queue that was deleted under its consumer', async () => {
    const { bus, prefix } = rabbitBus();
    const pass = collect(bus);
    await pass(1);
    await asOutsider((channel) => channel.deleteQueue(`${prefix}notify`));
    expect(await pass(2)).toEqual([1, 2]);
  });

  it('does not take an unroutable message for a published one', async () => {
    const { bus, prefix } = rabbitBus();
    await bus.depth(notify);
    await asOutsider((channel) => channel.deleteQueue(`${prefix}notify`));
    await bus.publish(notify, note(1));
    expect(await collect(bus)(2)).toEqual([1, 2]);
  });

  it('keeps its connection when it publishes to a queue that is being declared', async () => {
    const between = await proxy();
    const { bus: other, prefix } = rabbitBus();
    const { bus } = rabbitBus([between.url], prefix);
    await Promise.all([bus.depth(notify), other.depth(notify)]);
    for (const queue of ['a', 'b', 'c'].map(keyGrants)) {
      let isReceived = false;
      other.consume(queue, 1, async () => void (isReceived = true));
      while (!isReceived) await bus.publish(queue, { wrapped: 'a2V5' });
    }
    expect(between.connections).toBe(1);
  });

  it('recovers from a lone channel error', async () => {
    const { bus, prefix } = rabbitBus();
    let tries = 0;
    bus.consume(notify, 1, async () => {
      if (++tries > 1) return;
      await asOutsider((channel) => channel.deleteExchange(`${prefix}delay.100ms`));
      throw new Error('so the retry goes to an exchange that is gone');
    });
    await bus.publish(notify, note(1));
    expect(await until(() => tries > 1 && bus.isConnected())).toBe(true);
  });

  it('parks a message that keeps killing its consumer, and goes on', async () => {
    const between = await proxy();
    const { bus } = rabbitBus([between.url]);
    const seen: number[] = [];
    await bus.publish(notify, note(666));
    await bus.publish(notify, note(1));
    bus.consume(notify, 1, async ({ chatId }) => {
      seen.push(chatId);
      if (chatId === 666) between.cut();
    });
    await until(() => seen.includes(1));
    const parked = await until(async () => (await parkedOn(bus).catch(() => []))[0]);
    expect(parked.reason).toBe(`its consumer died ${MAX_CRASHES} times while holding it`);
    expect(seen.filter((id) => id === 666)).toHaveLength(MAX_CRASHES);
  });

  it('parks no message that comes while a consumer of many lanes is stopping', async () => {
    const { bus } = rabbitBus([node]);
    const got = new Set<number>();
    const handle = async ({ chatId }) => void got.add(chatId);
    bus.consume(notify, 1, handle);
    for (let round = 0; round < 5; round++) {
      const leaving = bus.consume(notify, 64, handle);
      await until(async () => (await bus.consumers(notify)) === 65);
      await bus.publish(notify, note(-round - 1));
      await until(() => got.has(-round - 1));
      await Promise.all([leaving.stop(), bus.publish(notify, note(round))]);
      await until(async () => got.has(round) || (await bus.countParked()) > 0);
      expect(await parkedOn(bus)).toEqual([]);
    }
  });

  it('fails over to the next node in the list', async () => {
    const [first, second] = [await proxy(), await proxy()];
    const dead = `amqp://127.0.0.1:${await freePort()}`;
    const pass = collect(rabbitBus([dead, first.url, second.url]).bus);
    await pass(1);
    expect(second.connections).toBe(0);
    first.stop();
    expect(await pass(2)).toEqual([1, 2]);
  });
});

describe.skipIf(!RABBITMQ)('when RabbitMQ itself fails', () => {
  let rabbit: Rabbit;
  beforeAll(async () => void (rabbit = await Rabbit.start()));
  afterAll(() => rabbit.remove());

  it('keeps a confirmed message through a crash, and lets a service start meanwhile', async () => {
    await rabbitBus([rabbit.url], 'crash.').bus.publish(notify, note(1));
    await rabbit.kill();
    const passed = collect(rabbitBus([rabbit.url], 'crash.').bus)(2);
    await rabbit.start();
    expect(await passed).toEqual([1, 2]);
  });

  it('holds a publisher back for as long as an alarm lasts', async () => {
    const { bus } = rabbitBus([rabbit.url], 'alarm.');
    await bus.depth(notify);
    let published = 0;
    let isOver = false;
    const publishing = (async () => {
      while (!isOver) await bus.publish(notify, note(++published));
    })();

    await rabbit.ctl('set_vm_memory_high_watermark', '0');
    const states = async () => (await rabbit.ctl('list_connections', 'state')).stdout;
    await until(async () => (await states()).includes('blocked'));
    const whenBlocked = published;
    await states();
    expect(published).toBeLessThanOrEqual(whenBlocked + 1);
    expect(await until(() => bus.alarm())).toContain('memory');

    await rabbit.ctl('set_vm_memory_high_watermark', '0.4');
    isOver = true;
    await publishing;
    await until(() => bus.alarm() === undefined);
    await until(async () => (await bus.depth(notify)) === published);
  });
});
