import type { Bus } from '../bus/bus.js';
import type { Settings } from '../settings/settings.js';
import type { Store } from '../store/store.js';
import type { Clock } from './clock.js';
import type { Logger } from './logger.js';
import type { ProgressMonitor } from './progress-monitor.js';

export interface Dependencies {
  bus: Bus;
  /** Each region's own queues, by its name. Only the bot and the planner connect to them. */
  regions: Map<string, Bus>;
  store: Store;
  clock: Clock;
  log: Logger;
  settings: Settings;
  progress: ProgressMonitor;
}
