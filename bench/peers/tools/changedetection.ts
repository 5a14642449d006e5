import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../../../test/support/wait.js';
import { measure, storeBaselines } from './long-lived.js';
import { startPeer } from './python.js';
import { listed, type Tool } from './tool.js';

const NAME = 'changedetection.io';
const WARM_UP_MS = 1000;

const env = {
  DISABLE_VERSION_CHECK: 'true',
  LITELLM_LOCAL_MODEL_COST_MAP: 'True',
  LLM_FEATURES_DISABLED: 'true',
  ALLOW_IANA_RESTRICTED_ADDRESSES: 'true',
  MINIMUM_SECONDS_RECHECK_TIME: '0',
  LOGGER_LEVEL: 'ERROR',
  DISABLE_BROTLI_TEXT_SNAPSHOT: 'true',
  WORKER_MAX_JOBS: '1000000',
  EXPLICIT_GC_MIN_INTERVAL: '60',
};

const settings = {
  requests: { time_between_check: { weeks: 0, days: 0, hours: 0, minutes: 0, seconds: 0 } },
  application: {
    schema_version: 33,
    // It renders the diff, and sends it nowhere.
    notification_urls: ['null://'],
    notification_format: 'text',
    ui: { socket_io_enabled: false, favicons_enabled: false, use_page_title_in_list: false },
  },
};

function snapshotsOf(folder: string) {
  const history = join(folder, 'history.txt');
  return existsSync(history) ? readFileSync(history, 'utf8').trim().split('\n').length : 0;
}

function assertHealthy(folder: string) {
  const watch = JSON.parse(readFileSync(join(folder, 'watch.json'), 'utf8'));
  const error = watch.last_error || watch.last_notification_error;
  if (error || snapshotsOf(folder) === 0)
    throw new Error(`${watch.url}: ${error || 'no baseline'}`);
}

export const changedetection: Tool = async (trial) => {
  const { workload, site, folder } = trial;
  // Its queue is filled once a second, so it needs more watches than it can check in one.
  const addresses = site.addresses(NAME, workload.name === 'identical' ? 270 : 90);
  // If this file exists, it does not create its sample watches, which would fetch real sites.
  const store = { app_guid: randomUUID(), settings };
  writeFileSync(join(folder, 'changedetection.json'), JSON.stringify(store));
  const watchFolders = addresses.map((url) => {
    const uuid = randomUUID();
    mkdirSync(join(folder, uuid));
    writeFileSync(join(folder, uuid, 'watch.json'), JSON.stringify({ uuid, url }));
    return join(folder, uuid);
  });
  const snapshots = () => watchFolders.reduce((sum, one) => sum + snapshotsOf(one), 0);
  const port = String(await freePort());
  const child = startPeer([NAME, '-d', folder, '-h', '127.0.0.1', '-p', port], folder, { env });
  await storeBaselines(child, trial, NAME, addresses.length);
  // Paused, not restarted: after a start it reads every page in full, even one with the same bytes.
  child.signal('SIGSTOP');

  return {
    watches: addresses.length,
    setup: `${listed(env)}; recheck time 0; text diffs to null://; no live updates of the UI${site.rootFile ? '; it never verifies certificates' : ''}`,
    async run() {
      const before = snapshots();
      child.signal('SIGCONT');
      const run = await measure(child, trial, NAME, WARM_UP_MS);
      child.signal('SIGSTOP');
      watchFolders.forEach(assertHealthy);
      return { ...run, changed: (snapshots() - before) / run.checksWithWarmUp };
    },
    close: () => child.stop(0),
  };
};
