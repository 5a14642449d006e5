import { withSpareLanes } from '../common/domain/lanes.js';
import { endReporter } from '../common/infra/bus/check-ends.js';
import type { Crawl } from '../common/infra/bus/messages.js';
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
  const crawlerDeps = {
    ...deps,
    loader,
    keyring: new Keyring(deps),
    reportEnd: endReporter(deps),
    abandon: abandon.signal,
  };

  const run = (job: Crawl): Promise<void> => crawlPage(crawlerDeps, job);
  // Jobs from an older planner have no `isInteractive`. On these queues, assume that a person waits.
  const runPromptly = (job: Crawl): Promise<void> =>
    run({ ...job, isInteractive: job.isInteractive ?? true });

  const consumers = stopTogether(
    chromium
      ? bus.consume(crawlBrowser, withSpareLanes('browser', settings.BROWSER_LANES), runPromptly)
      : stopTogether(),
    bus.consume(crawl, withSpareLanes('routine', settings.CRAWLER_LANES), run),
    bus.consume(crawlNow, Math.max(4, Math.ceil(settings.CRAWLER_LANES / 8)), runPromptly),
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
