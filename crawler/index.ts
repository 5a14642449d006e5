import type { Crawl } from '../common/bus/messages.js';
import { compare, crawl, crawlNow } from '../common/bus/topology.js';
import type { Result } from '../common/check/reading.js';
import { hostOf } from '../common/net/web-address.js';
import { stopSwitch, together } from '../common/runtime/service.js';
import type { Dependencies, Stoppable } from '../common/runtime/service.js';
import { unlessAborted, waitAtMost } from '../common/time/deadline.js';
import { Inspector } from './inspector.js';

/** How long a check in hand may go on after a stop, before it is given back undone. */
const GRACE_MS = 5000;

/** Fetches and reads pages. It holds no state, opens no database and knows no token. */
export function startCrawler({
  bus,
  clock,
  log,
  settings,
}: Omit<Dependencies, 'store'>): Stoppable {
  const inspector = new Inspector({ allowed: settings.ALLOW_HOSTS }, log);
  const giveUp = stopSwitch();

  /** No results means that the check is given back. */
  async function attempt({ checkId, startBy, request, parts }: Crawl): Promise<Result[]> {
    const lateMs = clock.now() - startBy;
    if (lateMs > 0) {
      log.warn({ checkId, lateMs }, 'check given back: too few crawlers, or clocks out of step');
      return [];
    }
    const selections = parts.map(({ selection }) => selection);
    try {
      const { signal } = giveUp;
      return await unlessAborted(inspector.inspect(request, selections, signal), signal);
    } catch (error) {
      if (giveUp.signal.aborted) return [];
      throw error;
    }
  }

  async function onCrawl(job: Crawl): Promise<void> {
    const { checkId, parts } = job;
    const host = hostOf(job.request.url);
    const startedAt = clock.now();
    const results = await attempt(job);
    const outcomes = results.map((one) => (one.type === 'failure' ? one.failure.code : 'read'));
    log.info({ checkId, host, outcomes, tookMs: clock.now() - startedAt }, 'check crawled');
    for (const [index, { targets }] of parts.entries()) {
      await bus.publish(compare, { checkId, host, targets, result: results[index] ?? null });
    }
  }

  const lanes = together(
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
