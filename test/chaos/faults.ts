import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from 'amqplib';
import { ROUTES } from '../../common/infra/bus/topology.js';
import type { Random } from '../support/random.js';
import { tooManyRequests, type Fault } from '../support/telegram.js';
import { until } from '../support/wait.js';
import type { Stage } from './stage.js';

interface Mishap {
  name: string;
  happen(): Promise<unknown>;
}

/** Deletes every queue with all that is in it. */
export function wipeQueues({ rabbits }: Stage) {
  async function wipe() {
    const connection = (await connect(rabbits[0]!.url)).on('error', () => undefined);
    const channel = (await connection.createChannel()).on('error', () => undefined);
    for (const { name } of ROUTES.flatMap(({ queues }) => queues)) await channel.deleteQueue(name);
    await connection.close();
  }
  return until(
    () =>
      wipe().then(
        () => true,
        () => sleep(500, false),
      ),
    'the queues to be wiped',
  );
}

function telegramMishaps({ telegram }: Stage, random: Random): Mishap[] {
  const answering = (name: string, fault: Fault, share: number): Mishap => ({
    name: `Telegram ${name}`,
    async happen() {
      telegram.faults = [() => random() < share && fault];
      await sleep(4000);
      telegram.faults = [];
    },
  });
  return [
    answering('answers 429', tooManyRequests(2), 0.8),
    answering('answers 500', { code: 500, description: 'Internal Server Error' }, 0.8),
    answering('does nothing and says nothing', 'silence', 0.5),
    answering('accepts and says nothing', 'swallow', 0.2),
  ];
}

function serverMishaps(stage: Stage): Mishap[] {
  const { rabbits, mongo, rabbitProxies, mongoProxy } = stage;
  const restart = async (servers: { kill(); start() }[], downMs: number) => {
    await Promise.all(servers.map((server) => server.kill()));
    await sleep(downMs);
    await Promise.all(servers.map((server) => server.start()));
  };
  const stall = async (proxies: typeof rabbitProxies) => {
    for (const proxy of proxies) proxy.stall();
    await sleep(6000);
    for (const proxy of proxies) proxy.mend();
    await sleep(8000);
  };
  async function restartRabbit() {
    for (const rabbit of rabbits) await rabbit.shutDown();
    await Promise.all(rabbits.map((rabbit) => rabbit.start()));
  }
  const inUse = () =>
    rabbitProxies.reduce(
      (best, proxy, n) => (proxy.open > rabbitProxies[best]!.open ? n : best),
      0,
    );
  return [
    { name: 'MongoDB is killed and restarted', happen: () => restart([mongo!], 2000) },
    { name: 'all of RabbitMQ is restarted', happen: restartRabbit },
    {
      name: 'the busiest RabbitMQ node is killed',
      happen: () => restart([rabbits[inUse()]!], 8000),
    },
    { name: 'connections to RabbitMQ stall', happen: () => stall(rabbitProxies) },
    { name: 'connections to MongoDB stall', happen: () => stall([mongoProxy!]) },
    { name: 'the queues are wiped', happen: () => wipeQueues(stage) },
  ];
}

/** Every kind of fault once, in an order that the seed decides. */
export function shuffledMishaps(stage: Stage, random: Random): Mishap[] {
  const victims =
    stage.mode === 'single'
      ? ['all', 'all', 'all', 'all']
      : ['bot', 'planner 1', 'crawler 1', 'comparator 1'];
  const kills = victims.map((name) => ({
    name: `SIGKILL to ${name}`,
    async happen() {
      await stage.kill(name);
      await sleep(random() * 1500);
      stage.launch(name);
      await sleep(1500);
    },
  }));
  return [
    ...kills,
    ...telegramMishaps(stage, random),
    ...(stage.mode === 'cluster' ? serverMishaps(stage) : []),
  ]
    .map((mishap) => ({ mishap, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ mishap }) => mishap);
}
