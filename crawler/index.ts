import { crawl, crawlBrowser, crawlNow } from '../common/infra/bus/topology.js';
import { waitAtMost } from '../common/infra/runtime/deadline.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import {
  sharedAbortController,
  stopTogether,
  type Stoppable,
} from '../common/infra/runtime/stopping.js';
import { findChromium } from './browser/find-chromium.js';
import { crawlPage } from './crawl.js';
import { Keyring } from './keyring.js';
import { PageLoader } from './page-loader.js';

/** How long a check in hand may go on after a stop, before it is given back undone. */
const GRACE_MS = 5000;

/** Fetches and reads pages. It holds no state, opens no database and knows no token. */
export function startCrawler(deps: Omit<Dependencies, 'store'>): Stoppable {
  const { bus, log, settings } = deps;
  const chromium = findChromium(settings.CHROMIUM_PATH);
  const loader = new PageLoader(settings, chromium, log);
  const abandon = sharedAbortController();
  const parts = { ...deps, loader, keyring: new Keyring(deps), abandon: abandon.signal };

  const lanes = stopTogether(
    chromium
      ? bus.consume(crawlBrowser, settings.BROWSER_LANES, (job) => crawlPage(parts, job, true))
      : stopTogether(),
    bus.consume(crawl, settings.CRAWLER_LANES, (job) => crawlPage(parts, job, false)),
    bus.consume(crawlNow, Math.max(4, Math.ceil(settings.CRAWLER_LANES / 8)), (job) =>
      crawlPage(parts, job, true),
    ),
  );
  return {
    async stop() {
      const drained = lanes.stop();
      await waitAtMost(GRACE_MS, drained);
      abandon.abort();
      await drained;
      await loader.close();
    },
  };
}
