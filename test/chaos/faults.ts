import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from 'amqplib';
import { ROUTES } from '../../common/infra/bus/topology.js';
import type { Random } from '../support/random.js';
import { tooManyRequests, type Fault } from '../support/telegram.js';
import { until } from '../support/wait.js';
import { REGIONAL_CRAWLER, type System } from './system.js';

interface InjectedFault {
  name: string;
  inject(): Promise<unknown>;
}

/** Deletes every queue with all that is in it. */
export function wipeQueues({ rabbits }: System) {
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

function telegramFaults({ telegram }: System, random: Random): InjectedFault[] {
  const answering = (name: string, fault: Fault, share: number): InjectedFault => ({
    name: `Telegram ${name}`,
    async inject() {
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

function serverFaults(system: System): InjectedFault[] {
  const { rabbits, mongo, rabbitProxies, mongoProxy, regionRabbit, regionLink } = system;
  const restart = async (servers: { kill(); start() }[], downMs: number) => {
    await Promise.all(servers.map((server) => server.kill()));
    await sleep(downMs);
    await Promise.all(servers.map((server) => server.start()));
  };
  const stall = async (proxies: typeof rabbitProxies) => {
    for (const proxy of proxies) proxy.stall();
    await sleep(6000);
    for (const proxy of proxies) proxy.unstall();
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
    { name: 'MongoDB is killed and restarted', inject: () => restart([mongo!], 2000) },
    { name: 'all of RabbitMQ is restarted', inject: restartRabbit },
    {
      name: 'the busiest RabbitMQ node is killed',
      inject: () => restart([rabbits[inUse()]!], 8000),
    },
    { name: 'connections to RabbitMQ stall', inject: () => stall(rabbitProxies) },
    { name: 'connections to MongoDB stall', inject: () => stall([mongoProxy!]) },
    { name: 'the queues are wiped', inject: () => wipeQueues(system) },
    { name: "the region's broker is killed", inject: () => restart([regionRabbit!], 2000) },
    { name: 'the link to the region stalls', inject: () => stall([regionLink!]) },
  ];
}

/** Makes further planners join, and then leave or die, until the signal aborts. */
export async function churnPlanners(system: System, random: Random, signal: AbortSignal) {
  const counts = { joined: 0, left: 0, died: 0 };
  while (system.mode === 'cluster' && !signal.aborted) {
    const name = random() < 0.5 ? 'planner 3' : 'planner 4';
    const event = !system.programs.has(name) ? 'joined' : random() < 0.5 ? 'left' : 'died';
    counts[event]++;
    if (event === 'joined') system.launch(name);
    else await system.kill(name, event === 'left' ? 'SIGTERM' : 'SIGKILL');
    await sleep(10_000 + random() * 15_000, undefined, { signal }).catch(() => undefined);
  }
  return counts;
}

/** Every kind of fault once, in an order that the seed decides. */
export function shuffledFaults(system: System, random: Random, mayKillBot = true): InjectedFault[] {
  const victims =
    system.mode === 'single'
      ? ['all', 'all', 'all', 'all']
      : ['bot', 'planner 1', 'crawler 1', 'comparator 1', REGIONAL_CRAWLER];
  const kills = victims
    .filter((name) => mayKillBot || name !== system.botName)
    .map((name) => ({
      name: `SIGKILL to ${name}`,
      async inject() {
        await system.kill(name);
        await sleep(random() * 1500);
        system.launch(name);
        await sleep(1500);
      },
    }));
  return [
    ...kills,
    ...telegramFaults(system, random),
    ...(system.mode === 'cluster' ? serverFaults(system) : []),
  ]
    .map((fault) => ({ fault, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ fault }) => fault);
}
