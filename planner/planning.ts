import type { Host } from '../common/models/host.js';
import type { Schedule } from '../common/models/schedule.js';
import type { Dependencies } from '../common/runtime/service.js';
import { Ledger } from './ledger.js';
import { Watchman } from './watchman.js';

export interface Planning extends Dependencies {
  hosts: Ledger<Host>;
  /** It remembers only those that are claimed. */
  schedules: Ledger<Schedule>;
  watchman: Watchman;
}

export const planningWith = (deps: Dependencies): Planning => ({
  ...deps,
  hosts: new Ledger(deps.store.hosts, 5000),
  schedules: new Ledger(deps.store.schedules, 5000),
  watchman: new Watchman(deps),
});
