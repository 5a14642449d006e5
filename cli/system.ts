import type { BotDependencies } from '../bot/index.js';
import type { Bus } from '../common/infra/bus/bus.js';
import { OperatorError } from '../common/infra/runtime/operator-error.js';
import { ProgressMonitor } from '../common/infra/runtime/progress-monitor.js';
import { stopTogether, type Stoppable } from '../common/infra/runtime/stopping.js';
import { retryUntilReachable } from '../common/infra/store/reachable.js';
import type { Store } from '../common/infra/store/store.js';
import { connectBus, connectRegions, connectStore } from './connect.js';
import { startHeartbeat } from './heartbeat.js';
import type { ServiceName } from './service-names.js';

type SystemOptions = Omit<BotDependencies, 'bus' | 'regions' | 'store' | 'progress'>;

export interface System extends Stoppable {
  store(): Promise<Store>;
}

/** Connects what the named services need, and starts them. */
export async function startSystem(
  names: readonly ServiceName[],
  options: SystemOptions,
): Promise<System> {
  const { settings, clock, log } = options;
  if (settings.CRAWLER_REGION && names.some((name) => name !== 'crawler'))
    throw new OperatorError('CRAWLER_REGION is only for `pagebell crawler`. Unset it here.');
  let opened: Promise<Store> | undefined;
  const store = (): Promise<Store> => (opened ??= connectStore(settings, log));
  const progress = new ProgressMonitor(clock);
  const bus = await connectBus({ ...options, progress }, store);
  const usesRegions = names.includes('bot') || names.includes('planner');
  const regions = usesRegions ? await connectRegions(options) : new Map<string, Bus>();
  const shared = { ...options, bus, regions, progress };

  let isRunning = false;
  const healthDeps = {
    ...shared,
    store: names.some((name) => name !== 'crawler') ? store : undefined,
    isRunning: () => isRunning,
  };
  const health = settings.HTTP_PORT
    ? await (await import('./health.js')).serveHealth(settings.HTTP_PORT, healthDeps)
    : stopTogether();

  async function start(name: ServiceName): Promise<Stoppable> {
    const deps = { ...shared, log: log.child({ service: name }) };
    if (name === 'crawler') return (await import('../crawler/index.js')).startCrawler(deps);
    const all = { ...deps, store: await store() };
    if (name === 'bot') return (await import('../bot/index.js')).startBot(all);
    if (name === 'planner') return (await import('../planner/index.js')).startPlanner(all);
    return (await import('../comparator/index.js')).startComparator(all);
  }

  const heartbeat = healthDeps.store
    ? await startHeartbeat({ store: await store(), clock, log })
    : stopTogether();
  if (!settings.AMQP_URL) {
    const { releaseAllClaims } = await import('../planner/index.js');
    await retryUntilReachable(log, async () => releaseAllClaims({ store: await store(), clock }));
  }
  const running = new Map<ServiceName, Stoppable>();
  for (const name of names) running.set(name, await start(name));
  isRunning = true;
  log.info({ services: names }, 'started');

  return {
    store,
    async stop() {
      isRunning = false;
      const stop = async (name: ServiceName): Promise<void> => running.get(name)?.stop();
      // The comparator stops last, so that the crawler's checks in progress are still compared.
      await Promise.all([
        stop('bot'),
        stop('planner'),
        stop('crawler').then(() => stop('comparator')),
      ]);
      const closing = [bus, ...regions.values()].map((one) => one.close());
      await Promise.all([health.stop(), heartbeat.stop(), ...closing]);
      await (await opened)?.close();
    },
  };
}
