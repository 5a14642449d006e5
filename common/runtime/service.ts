import { setMaxListeners } from 'node:events';
import type { Bus } from '../bus/bus.js';
import type { Settings } from '../settings/settings.js';
import type { Store } from '../store/store.js';
import type { Clock } from '../time/clock.js';
import type { Logger } from './logger.js';
import type { Vitals } from './vitals.js';

export interface Stoppable {
  /** Takes no new work, and resolves when the work in hand is done. */
  stop(): Promise<void>;
}

export interface Dependencies {
  bus: Bus;
  store: Store;
  clock: Clock;
  log: Logger;
  settings: Settings;
  vitals: Vitals;
}

export function together(...parts: Stoppable[]): Stoppable {
  return {
    async stop() {
      await Promise.all(parts.map((part) => part.stop()));
    },
  };
}

/** An abort controller that any number of waiting tasks may listen to. */
export function stopSwitch(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}
