import { systemClock } from '../common/infra/runtime/clock.js';
import { createLogger } from '../common/infra/runtime/logger.js';
import { loadEnvironment } from '../common/infra/settings/environment.js';
import {
  parseSettings,
  secretsOf,
  type Needs,
  type Settings,
} from '../common/infra/settings/settings.js';
import { tuneHeaps } from './heaps.js';
import { runUntilEnd } from './lifetime.js';
import { SERVICE_NAMES, type ServiceName } from './service-names.js';
import { startSystem } from './system.js';

const BROKER: Needs = {
  AMQP_URL: 'A single service needs RabbitMQ, such as amqp://user:password@host.',
};
const SERVERS: Needs = {
  ...BROKER,
  MONGODB_URL: 'A single service needs MongoDB, such as mongodb://host/pagebell.',
};
const NEEDS: Record<ServiceName, Needs> = {
  bot: { TELEGRAM_BOT_TOKEN: 'Send /newbot to @BotFather in Telegram to get one.', ...SERVERS },
  planner: SERVERS,
  crawler: BROKER,
  comparator: SERVERS,
};

function serve(names: readonly ServiceName[], settings: Settings): Promise<void> {
  tuneHeaps(names.length > 1);
  const log = createLogger(settings.LOG_LEVEL, secretsOf(settings));
  return runUntilEnd(log, ({ fail }) =>
    startSystem(names, { settings, log, clock: systemClock, fail }),
  );
}

export const serveOne = (name: ServiceName): Promise<void> =>
  serve([name], parseSettings(loadEnvironment(), NEEDS[name]));

export async function serveAll(): Promise<void> {
  const settings = parseSettings(loadEnvironment());
  if (settings.TELEGRAM_BOT_TOKEN) return serve(SERVICE_NAMES, settings);
  return (await import('./terminal/chat.js')).terminalChat(settings);
}
