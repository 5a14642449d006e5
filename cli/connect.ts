/** Connects the store and the bus that the settings name. Unused adapters are never loaded. */

import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createBus, type Bus } from '../common/infra/bus/bus.js';
import { REGION_ROUTES, regionPrefix, ROUTES } from '../common/infra/bus/topology.js';
import { createLogger, type Logger } from '../common/infra/runtime/logger.js';
import { OperatorError } from '../common/infra/runtime/operator-error.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import { loadEnvironment } from '../common/infra/settings/environment.js';
import { parseSettings, secretsOf, type Settings } from '../common/infra/settings/settings.js';
import type { StoreAdapter } from '../common/infra/store/adapter.js';
import { openStore } from '../common/infra/store/open.js';
import { retryUntilReachable } from '../common/infra/store/reachable.js';
import type { Store } from '../common/infra/store/store.js';

/**
 * Setup for one-off commands. They log only warnings, to standard error, to keep their output
 * clean.
 */
export function operatorSetup(): { settings: Settings; log: Logger } {
  const settings = parseSettings(loadEnvironment());
  return { settings, log: createLogger('warn', secretsOf(settings), process.stderr) };
}

export const databaseFile = ({ DATA_DIR }: Settings): string => join(DATA_DIR, 'pagebell.db');

/**
 * Without this, a backup run in the wrong folder would create an empty database and report success.
 */
export function requireDatabase(settings: Settings): void {
  if (!settings.MONGODB_URL && !existsSync(databaseFile(settings)))
    throw new OperatorError(
      `There is no ${resolve(databaseFile(settings))}. Set DATA_DIR or MONGODB_URL.`,
    );
}

export async function connectAdapter(settings: Settings, log: Logger): Promise<StoreAdapter> {
  if (settings.MONGODB_URL)
    return (await import('../common/infra/store/mongo.js')).mongoAdapter(settings.MONGODB_URL, log);
  return (await import('../common/infra/store/sqlite.js')).sqliteAdapter(databaseFile(settings));
}

export async function connectStore(settings: Settings, log: Logger): Promise<Store> {
  const adapter = await connectAdapter(settings, log);
  return retryUntilReachable(log, () => openStore(adapter, log));
}

type BusOptions = Pick<Dependencies, 'settings' | 'clock' | 'log'> &
  Partial<Pick<Dependencies, 'progress'>>;

async function connectBroker(
  { settings, log, progress }: BusOptions,
  nodes: string[],
  region: string | undefined,
): Promise<Bus> {
  const { amqpTransport } = await import('../common/infra/bus/amqp/transport.js');
  const layout = {
    prefix: settings.AMQP_PREFIX + (region ? regionPrefix(region) : ''),
    routes: region ? REGION_ROUTES : ROUTES,
    retryDelaysMs: settings.RETRY_DELAYS,
  };
  return createBus(amqpTransport(nodes, layout, log), settings.RETRY_DELAYS, log, progress);
}

export async function connectBus(options: BusOptions, store: () => Promise<Store>): Promise<Bus> {
  const { settings, clock, log, progress } = options;
  if (settings.AMQP_URL) return connectBroker(options, settings.AMQP_URL, settings.CRAWLER_REGION);
  const { inProcessTransport } = await import('../common/infra/bus/in-process.js');
  return createBus(
    inProcessTransport({ store: await store(), clock, log }),
    settings.RETRY_DELAYS,
    log,
    progress,
  );
}

/** These report no progress, so that a region which is down cannot fail `/healthz`. */
export async function connectRegions({
  settings,
  clock,
  log,
}: BusOptions): Promise<Map<string, Bus>> {
  const regions = new Map<string, Bus>();
  for (const [region, broker] of settings.REGIONS) {
    const options = { settings, clock, log: log.child({ region }) };
    const nodes = broker ? [broker] : (settings.AMQP_URL ?? []);
    regions.set(region, await connectBroker(options, nodes, region));
  }
  return regions;
}
