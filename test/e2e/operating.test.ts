import { readFileSync } from 'node:fs';
import { connect } from 'amqplib';
import { describe, expect, it } from 'vitest';
import { MINUTE } from '../../common/domain/time/duration.js';
import { STALLED_MS } from '../../common/infra/runtime/progress-monitor.js';
import { amqpUrl, mongoUrl } from '../support/namespace.js';
import { Person } from '../support/person.js';
import { inBothModes, starter } from '../support/start-world.js';
import { TcpProxy } from '../support/tcp-proxy.js';
import { freePort, until } from '../support/wait.js';

const ADMIN = { ADMIN_USERS: '77' };
const getter = (port: number) => async (path: string) => {
  const response = await fetch(`http://127.0.0.1:${port}${path}`);
  return `${response.status} ${await response.text()}`;
};

/** `/stats` leaves out the broker's figures while it is slow to answer. */
const stats = (admin: Person) =>
  until(async () => {
    const { text } = await admin.ask('/stats', 'Watches:');
    return !text.includes('does not answer') && text;
  });

inBothModes('operating', (start) => {
  it('gives metrics of checks, queues and pending alerts, and every one that a rule names', async (test) => {
    const port = await freePort();
    const [{ world, site, person }, get] = [
      await start(test, { HTTP_PORT: `${port}` }),
      getter(port),
    ];
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    await person.ask(site.page(404).url, 'not found');
    await page.checked(2);
    person.failSends(() => ({ code: 400, description: 'Bad Request: not enough rights' }));
    page.content = '<p>Two</p>';
    await until(() => world.store.changes.count({}));
    world.jump(100_000);

    // A gauge is NaN while its server is slow to answer.
    const metrics = await until(async () => {
      const text = await get('/metrics');
      return !/^pagebell_.* nan$/im.test(text) && text;
    });
    const valueOf = (series: string) =>
      Number(metrics.split(`\npagebell_${series} `)[1]?.split('\n')[0]);
    for (const series of [
      'checks_total{outcome="read"}',
      'checks_total{outcome="unchanged"}',
      'checks_total{outcome="http-status"}',
      'fetch_seconds_count',
      'check_lateness_seconds_count',
      'crawler_lanes',
    ])
      expect(valueOf(series), series).toBeGreaterThan(0);
    expect(valueOf('oldest_owed_alert_seconds')).toBeGreaterThanOrEqual(100);
    expect([valueOf('parked_messages'), valueOf('queue_depth{queue="crawl.browser"}')]).toEqual([
      0, 0,
    ]);
    for (const name of readFileSync('deploy/alerts.yml', 'utf8').match(/pagebell_\w+/g)!)
      expect(metrics).toContain(`\n${name}`);
  });

  it('tells admins once that no crawler is running, and once that it is over', async (test) => {
    const { world } = await start(test, ADMIN);
    const admin = new Person(world.telegram, 77);
    const seen = (pattern: RegExp) => until(() => (world.jump(MINUTE), admin.count(pattern)));
    await world.halt();
    await world.resume(['bot', 'planner', 'comparator']);
    await seen(/🚨 No crawler is running/);
    await world.halt();
    await world.resume(['bot', 'planner', 'comparator']);
    expect(await stats(admin)).toMatch(/Crawler lanes: 0[^]*No crawler is running/);
    await world.halt();
    await world.resume();
    await seen(/Resolved: No crawler/);
    expect(admin.messages.filter(({ text }) => !text.includes('Watches:'))).toHaveLength(2);
  });
});

describe.concurrent('operating', () => {
  it('is unhealthy once it has not heard from Telegram for minutes, and healthy again after', async (test) => {
    const port = await freePort();
    const [{ world, person }, get] = [
      await starter(false)(test, { HTTP_PORT: `${port}` }),
      getter(port),
    ];
    expect([await get('/healthz'), await get('/readyz')]).toEqual(['200 OK\n', '200 OK\n']);
    world.telegram.faults = [() => 'not-json'];
    person.send('/help');
    await until(() => world.logs.some((line) => line.includes('cannot get updates')));
    world.jump(STALLED_MS);
    expect(await get('/healthz')).toMatch(/^503 [^]*no progress: hearing from Telegram/);
    world.telegram.faults = [];
    await until(async () => (await get('/healthz')).startsWith('200'));
  });

  it('lets admins ban and unban, and nobody else', async (test) => {
    const { world, site, person } = await starter(false)(test, ADMIN);
    const admin = new Person(world.telegram, 77);
    const page = site.page('<p>One</p>');
    await person.watch(page.url);
    for (const command of ['/stats', '/ban 77', '/unban 5'])
      await person.ask(command, 'I do not know that command');
    await Person.inGroup(world.telegram, {}, 77).ask('/stats', 'I do not know that command');
    await admin.ask('/stats', 'Watches: 1. Bans: 0.');
    await admin.ask('/ban 77', 'cannot be banned');
    await admin.ask(`/ban ${person.userId}`, 'Watches stopped: 1');
    const { id } = await world.watchOf(person);
    await until(async () => (await world.store.schedules.get(id))?.nextAt === null);
    await person.ask('/start', 'blocked you');
    await Person.inGroup(world.telegram, {}, person.userId).ask(
      `/watch ${page.url}`,
      'blocked you',
    );
    await person.ask('/forget', 'cannot be undone');
    page.content = '<p>Two</p>';
    await admin.ask(`/unban ${person.userId}`, 'no longer banned');
    await person.sees('+ Two');
  });
});

describe.skipIf(!amqpUrl || !mongoUrl).concurrent('operating a cluster', () => {
  it('publishes a parked message as critical.parked, to whoever binds a queue', async (test) => {
    const { world } = await starter(true)(test, ADMIN);
    const [admin, prefix] = [new Person(world.telegram, 77), world.env.AMQP_PREFIX];
    expect(await stats(admin)).toContain('Parked: 0');
    const connection = await connect(amqpUrl!);
    test.onTestFinished(() => connection.close());
    const channel = await connection.createChannel();
    const { queue } = await channel.assertQueue('', { exclusive: true });
    await channel.bindQueue(queue, `${prefix}alerts`, '*.parked');
    for (const body of ['one', 'two']) channel.sendToQueue(`${prefix}compare`, Buffer.from(body));
    await admin.sees('🚨 Messages are parked');
    const { fields, content } = await until(() => channel.get(queue));
    expect([fields.routingKey, JSON.parse(content.toString()).id]).toEqual([
      'critical.parked',
      'parked',
    ]);
    await until(async () => (await stats(admin)).includes('Parked: 2'));
    expect(admin.messages.filter(({ text }) => text.startsWith('🚨'))).toHaveLength(1);
  });

  it('is not ready while its store is silent, and unhealthy if that lasts', async (test) => {
    const port = await freePort();
    const [{ world }, get] = [await starter(true)(test, { HTTP_PORT: `${port}` }), getter(port)];
    const proxy = await TcpProxy.to(world.env.MONGODB_URL!);
    await world.halt();
    world.env.MONGODB_URL = proxy.url;
    await world.resume();
    await until(async () => (await get('/readyz')).startsWith('200'));
    proxy.stall();
    expect(await get('/readyz')).toContain('503 the store does not answer');
    world.jump(STALLED_MS);
    expect(await get('/healthz')).toMatch(/^503 [^]*no progress: partitions/);
    proxy.unstall();
    await until(async () => (await get('/healthz')).startsWith('200'));
    await world.halt();
    proxy.stop();
  });
});
