import type { Bus } from '../bus/bus.js';
import type { Settings } from '../settings/settings.js';
import type { Store } from '../store/store.js';
import type { Clock } from './clock.js';
import type { Logger } from './logger.js';
import type { ProgressMonitor } from './progress-monitor.js';

export interface Dependencies {
  bus: Bus;
  store: Store;
  clock: Clock;
  log: Logger;
  settings: Settings;
  progress: ProgressMonitor;
}
