import type { Crawl } from '../common/bus/messages.js';
import { crawl, crawlBrowser, crawlNow, errands } from '../common/bus/topology.js';
import { failed, type Failed } from '../common/check/failure.js';
import type { PictureResult, Result } from '../common/check/reading.js';
import { hostOf } from '../common/net/web-address.js';
import { stopSwitch, together } from '../common/runtime/service.js';
import type { Dependencies, Stoppable } from '../common/runtime/service.js';
import { unlessAborted, waitAtMost } from '../common/time/deadline.js';
import { findChromium } from './browser/find-chromium.js';
import { Inspector, type Inspection } from './inspector.js';
import { Keyring } from './keyring.js';
import type { Outcome } from './read/page.js';
import { resultOf } from './read/read-pool.js';
import { report } from './report.js';

/** How long a check in hand may go on after a stop, before it is given back undone. */
const GRACE_MS = 5000;

const nameOf = ({ result }: Outcome): string =>
  result === 'unchanged' ? result : result.type === 'failure' ? result.failure.code : 'read';

/** Fetches and reads pages. It holds no state, opens no database and knows no token. */
export function startCrawler(deps: Omit<Dependencies, 'store'>): Stoppable {
  const { bus, clock, log, settings, vitals } = deps;
  const chromium = findChromium(settings.CHROMIUM_PATH);
  const inspector = new Inspector(settings, chromium, log);
  const keyring = new Keyring(deps);
  const giveUp = stopSwitch();
  const onFetched = (ms: number): void => vitals.meters.fetched(ms);

  /** Undefined if the check is given back. */
  async function attempt<T>(
    { checkId, startBy, request, parts, validators }: Crawl,
    isAsked: boolean,
    work: (inspection: Inspection) => Promise<T>,
  ): Promise<T | Failed | undefined> {
    const lateMs = clock.now() - startBy;
    if (lateMs > 0) {
      log.warn({ checkId, lateMs }, 'check given back: too few crawlers, or clocks out of step');
      return undefined;
    }
    const credentials = request.secret && (await keyring.open(request.secret.sealed));
    if (request.secret && !credentials) return failed('secret-locked');

    const { signal } = giveUp;
    const wanted = parts.map(({ selection, known }) => ({ selection, known }));
    try {
      const done = await unlessAborted(
        work({ request, parts: wanted, validators, credentials, isAsked, signal, onFetched }),
        signal,
      );
      return signal.aborted ? undefined : done;
    } catch (error) {
      if (signal.aborted) return undefined;
      throw error;
    }
  }

  async function onCrawl(job: Crawl, isAsked: boolean): Promise<void> {
    const { checkId, parts, errand } = job;
    const host = hostOf(job.request.url);
    if (errand) {
      const result = await attempt<Result | PictureResult | undefined>(job, isAsked, async (one) =>
        errand === 'picture'
          ? inspector.picture(one)
          : (await inspector.inspect(one)).map(resultOf)[0],
      );
      const targets = parts.flatMap((part) => part.targets);
      return bus.publish(errands, { checkId, errand, host, targets, result: result ?? null });
    }

    const startedAt = clock.now();
    const done = (await attempt(job, isAsked, (one) => inspector.inspect(one))) ?? [];
    const outcomes = 'failure' in done ? parts.map(() => ({ result: done })) : done;
    const names = outcomes.map(nameOf);
    for (const name of names.length > 0 ? names : ['given-back']) vitals.meters.crawled(name);
    const level = names.every((name) => name === 'unchanged') ? 'debug' : 'info';
    log[level](
      { checkId, host, outcomes: names, tookMs: clock.now() - startedAt },
      'check crawled',
    );
    await report(bus, job, host, outcomes, isAsked);
  }

  const lanes = together(
    chromium
      ? bus.consume(crawlBrowser, settings.BROWSER_LANES, (job) => onCrawl(job, true))
      : together(),
    bus.consume(crawl, settings.CRAWLER_LANES, (job) => onCrawl(job, false)),
    bus.consume(crawlNow, Math.max(4, Math.ceil(settings.CRAWLER_LANES / 8)), (job) =>
      onCrawl(job, true),
    ),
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
