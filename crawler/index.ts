import type { Crawl } from '../common/bus/messages.js';
import { compare, crawl, crawlBrowser, crawlNow, errands } from '../common/bus/topology.js';
import { failed, type Failed } from '../common/check/failure.js';
import type { PictureResult, Result } from '../common/check/reading.js';
import { hostOf } from '../common/net/web-address.js';
import { stopSwitch, together } from '../common/runtime/service.js';
import type { Dependencies, Stoppable } from '../common/runtime/service.js';
import { unlessAborted, waitAtMost } from '../common/time/deadline.js';
import { findChromium } from './browser/find-chromium.js';
import { Inspector, type Inspection } from './inspector.js';
import { Keyring } from './keyring.js';

/** How long a check in hand may go on after a stop, before it is given back undone. */
const GRACE_MS = 5000;

/** Fetches and reads pages. It holds no state, opens no database and knows no token. */
export function startCrawler(deps: Omit<Dependencies, 'store'>): Stoppable {
  const { bus, clock, log, settings } = deps;
  const chromium = findChromium(settings.CHROMIUM_PATH);
  const inspector = new Inspector(settings, chromium, log);
  const keyring = new Keyring(deps);
  const giveUp = stopSwitch();

  /** One result per part, or none at all if the check is given back. */
  async function attempt<T>(
    { checkId, startBy, request, parts }: Crawl,
    work: (inspection: Inspection) => Promise<T[]>,
  ): Promise<(T | Failed)[]> {
    const lateMs = clock.now() - startBy;
    if (lateMs > 0) {
      log.warn({ checkId, lateMs }, 'check given back: too few crawlers, or clocks out of step');
      return [];
    }
    const credentials = request.secret && (await keyring.open(request.secret.sealed));
    if (request.secret && !credentials) return parts.map(() => failed('secret-locked'));

    const { signal } = giveUp;
    const selections = parts.map(({ selection }) => selection);
    return unlessAborted(work({ request, selections, credentials, signal }), signal).catch(
      (error: unknown) => {
        if (signal.aborted) return [];
        throw error;
      },
    );
  }

  async function onCrawl(job: Crawl): Promise<void> {
    const { checkId, parts } = job;
    const host = hostOf(job.request.url);
    const { errand } = job;
    if (errand) {
      const [result = null] = await attempt<Result | PictureResult>(job, async (one) =>
        errand === 'picture' ? [await inspector.picture(one)] : inspector.inspect(one),
      );
      const targets = parts.flatMap((part) => part.targets);
      return bus.publish(errands, { checkId, errand, host, targets, result });
    }

    const startedAt = clock.now();
    const results = await attempt(job, (one) => inspector.inspect(one));
    const outcomes = results.map((one) => (one.type === 'failure' ? one.failure.code : 'read'));
    log.info({ checkId, host, outcomes, tookMs: clock.now() - startedAt }, 'check crawled');
    for (const [index, { targets }] of parts.entries()) {
      await bus.publish(compare, { checkId, host, targets, result: results[index] ?? null });
    }
  }

  const lanes = together(
    chromium ? bus.consume(crawlBrowser, settings.BROWSER_LANES, onCrawl) : together(),
    bus.consume(crawl, settings.CRAWLER_LANES, onCrawl),
    bus.consume(crawlNow, Math.max(4, Math.ceil(settings.CRAWLER_LANES / 4)), onCrawl),
  );
  return {
    async stop() {
      const drained = lanes.stop();
      await waitAtMost(GRACE_MS, drained);
      giveUp.abort();
      await drained;
      await inspector.close();
    },
  };
}
