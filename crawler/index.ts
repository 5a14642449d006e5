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

/** How long running checks may continue after a stop. Unfinished ones are scheduled again. */
const GRACE_MS = 5000;

/** Starts the crawler, which is stateless and has neither the database nor the bot token. */
export function startCrawler(deps: Omit<Dependencies, 'store'>): Stoppable {
  const { bus, log, settings } = deps;
  const chromium = findChromium(settings.CHROMIUM_PATH);
  const loader = new PageLoader(settings, chromium, log);
  const abandon = sharedAbortController();
  const crawlerDeps = { ...deps, loader, keyring: new Keyring(deps), abandon: abandon.signal };

  const consumers = stopTogether(
    chromium
      ? bus.consume(crawlBrowser, settings.BROWSER_LANES, (job) =>
          crawlPage(crawlerDeps, job, true),
        )
      : stopTogether(),
    bus.consume(crawl, settings.CRAWLER_LANES, (job) => crawlPage(crawlerDeps, job, false)),
    bus.consume(crawlNow, Math.max(4, Math.ceil(settings.CRAWLER_LANES / 8)), (job) =>
      crawlPage(crawlerDeps, job, true),
    ),
  );
  return {
    async stop() {
      const drained = consumers.stop();
      await waitAtMost(GRACE_MS, drained);
      abandon.abort();
      await drained;
      await loader.close();
    },
  };
}
