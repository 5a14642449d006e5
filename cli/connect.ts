import { join } from 'node:path';
import { createBus, type Bus } from '../common/bus/bus.js';
import { createLogger, type Logger } from '../common/runtime/logger.js';
import type { Dependencies } from '../common/runtime/service.js';
import { loadEnvironment } from '../common/settings/environment.js';
import { parseSettings, secretsOf, type Settings } from '../common/settings/settings.js';
import { openStore, type Store } from '../common/store/store.js';

/** Chooses the adapters. The ones that are not used are never loaded. */

/** For a command that does one job and ends: its log is only for trouble, and stays out of its output. */
export function operatorSetup(): { settings: Settings; log: Logger } {
  const settings = parseSettings(loadEnvironment());
  return { settings, log: createLogger('warn', secretsOf(settings), process.stderr) };
}

export async function connectStore(settings: Settings, log: Logger): Promise<Store> {
  if (settings.MONGODB_URL) {
    const { mongoAdapter } = await import('../common/store/mongo.js');
    return openStore(await mongoAdapter(settings.MONGODB_URL, log), log);
  }
  const { sqliteAdapter } = await import('../common/store/sqlite.js');
  return openStore(sqliteAdapter(join(settings.DATA_DIR, 'pagebell.db')), log);
}

export async function connectBus(
  { settings, clock, log }: Pick<Dependencies, 'settings' | 'clock' | 'log'>,
  store: () => Promise<Store>,
): Promise<Bus> {
  const retryDelaysMs = settings.RETRY_DELAYS;
  if (settings.AMQP_URL) {
    const { amqpTransport } = await import('../common/bus/amqp/transport.js');
    const layout = { prefix: settings.AMQP_PREFIX, retryDelaysMs };
    return createBus(amqpTransport(settings.AMQP_URL, layout, log), retryDelaysMs, log);
  }
  const { inProcessTransport } = await import('../common/bus/in-process.js');
  return createBus(inProcessTransport({ store: await store(), clock, log }), retryDelaysMs, log);
}
