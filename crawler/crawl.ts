import { LIMITS } from '../common/domain/limits.js';
import { failed, type Failed } from '../common/domain/reading/failure.js';
import { READER_VERSION, type Fingerprint } from '../common/domain/reading/fingerprint.js';
import type { PictureResult, Result } from '../common/domain/reading/reading.js';
import type { Bus } from '../common/infra/bus/bus.js';
import type { Checked, Crawl, Verdict } from '../common/infra/bus/messages.js';
import { checked, compare, compareNow, jobResults } from '../common/infra/bus/topology.js';
import { hostOf } from '../common/infra/net/web-address.js';
import { unlessAborted } from '../common/infra/runtime/deadline.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { OneOffJob } from '../common/models/one-off-job.js';
import { refusalIn } from './fetch/follow-ups.js';
import type { Keyring } from './keyring.js';
import type { LoadRequest, PageLoader } from './page-loader.js';
import type { Outcome, Part } from './read/page.js';
import { resultOf } from './read/read-pool.js';

export interface CrawlerDependencies extends Omit<Dependencies, 'store'> {
  loader: PageLoader;
  keyring: Keyring;
  /** Aborts when the crawler stops and can wait no longer for the checks in progress. */
  abandon: AbortSignal;
}

/** The page's host and, once a request has gone elsewhere, that host. */
type Hosts = Pick<Checked, 'host' | 'redirectHost'>;

/** The crawler's main job: fetches a page, reads it for each selection, and reports the outcomes. */
export async function crawlPage(deps: CrawlerDependencies, queued: Crawl): Promise<void> {
  const job = withoutOldFingerprints(queued);
  const { bus, clock, log, progress, loader } = deps;
  const { checkId, parts } = job;
  const host = hostOf(job.request.url);
  const hosts: Hosts = { host };
  if (job.errand) return runOneOffJob(deps, job, job.errand, hosts);

  const startedAt = clock.now();
  const loaded = (await attempt(deps, job, hosts, (request) => loader.load(request))) ?? [];
  const outcomes = 'failure' in loaded ? parts.map(() => ({ result: loaded })) : loaded;

  const names = outcomes.map(nameOf);
  for (const name of names.length > 0 ? names : ['given-back']) progress.meters.crawled(name);
  const level = names.every((name) => name === 'unchanged') ? 'debug' : 'info';
  log[level]({ checkId, host, outcomes: names, tookMs: clock.now() - startedAt }, 'check crawled');

  await report(bus, job, hosts, outcomes);
}

/** Takes a screenshot, or searches the page for a part. */
async function runOneOffJob(
  deps: CrawlerDependencies,
  job: Crawl,
  jobType: OneOffJob,
  hosts: Hosts,
): Promise<void> {
  const { bus, loader } = deps;
  const result = await attempt<Result | PictureResult | undefined>(
    deps,
    job,
    hosts,
    async (request) =>
      jobType === 'picture'
        ? loader.picture(request)
        : (await loader.load(request)).map(resultOf)[0],
  );
  const targets = job.parts.flatMap((part) => part.targets);
  await bus.publish(jobResults, {
    checkId: job.checkId,
    errand: jobType,
    ...hosts,
    targets,
    result: result ?? null,
  });
}

/**
 * Decrypts the user's headers and runs `load`. Notes any redirect in `hosts`. Resolves to undefined
 * if the job waited too long, in its queue or for a reading thread, or if the crawler is stopping;
 * the planner then schedules it again.
 */
async function attempt<T>(
  { clock, log, progress, keyring, abandon: signal }: CrawlerDependencies,
  { checkId, chatId, isInteractive, startBy, request, parts, validators }: Crawl,
  hosts: Hosts,
  load: (request: LoadRequest) => Promise<T>,
): Promise<T | Failed | undefined> {
  const lateMs = clock.now() - startBy;
  if (lateMs > 0) {
    log.warn({ checkId, lateMs }, 'check given back: too few crawlers, or clocks out of step');
    return undefined;
  }
  const credentials = request.secret && (await keyring.open(request.secret.sealed));
  if (credentials === 'locked') return failed('secret-locked');
  if (credentials === 'no-answer') {
    log.warn({ checkId }, 'check given back: the bot has not sent the key to its headers');
    return undefined;
  }

  const wanted = parts.map(({ selection, known }): Part => ({ selection, previous: known }));
  const onFetched = (ms: number): void => progress.meters.fetched(ms);
  const onRequest = (url: string): void => {
    const host = hostOf(url);
    hosts.redirectHost = host === hosts.host ? undefined : host;
  };
  // A check that waited any longer would outlast its claim, and hold a lane that nobody counts.
  const waitUntil = performance.now() + startBy - clock.now() + LIMITS.fetchMs + LIMITS.readMs;
  const dropped = new AbortController();
  const owner = { chatId, isInteractive, waitUntil, onDropped: () => dropped.abort() };
  try {
    const done = await unlessAborted(
      load({
        request,
        parts: wanted,
        validators,
        credentials,
        owner,
        signal,
        onFetched,
        onRequest,
      }),
      signal,
    );
    return signal.aborted || dropped.signal.aborted ? undefined : done;
  } catch (error) {
    if (signal.aborted) return undefined;
    throw error;
  }
}

/**
 * Sends changed readings and failures to the comparator. Unchanged parts skip it and go to the
 * planner in one small message. A part with no outcome is sent with a null result, so that it is
 * scheduled again.
 */
async function report(
  bus: Bus,
  { checkId, parts, isInteractive }: Crawl,
  hosts: Hosts,
  outcomes: Outcome[],
): Promise<void> {
  // The planner hears of the host from the first report of a check. If only a later page was
  // refused, that could be the report of a part that was read well.
  const refusal = refusalIn(outcomes);
  const contact = refusal
    ? ({ contact: 'slow-down', retryAfterMs: refusal.failure.retryAfterMs } as const)
    : ({ contact: 'answered' } as const);
  if (refusal && outcomes.some((one) => !refusalIn([one])))
    await bus.publish(checked, { checkId, ...hosts, ...contact, done: true, verdicts: [] });

  const verdicts: Verdict[] = [];
  for (const [at, { targets, known: previous }] of parts.entries()) {
    const { result = null, fingerprint } = outcomes[at] ?? {};
    if (result !== 'unchanged') {
      await bus.publish(isInteractive ? compareNow : compare, {
        checkId,
        ...hosts,
        targets,
        result,
        trace: fingerprint,
        validatorsLie: validatorsLie(previous, fingerprint),
      });
      continue;
    }
    for (const { watchId } of targets)
      verdicts.push({
        scheduleId: watchId,
        failures: 0,
        lookAnswered: 0,
        isUnchanged: true,
        trace: fingerprint,
      });
  }
  if (verdicts.length > 0)
    await bus.publish(checked, { checkId, ...hosts, ...contact, done: true, verdicts });
}

/**
 * True if the page changed but its validators did not, so a 304 from this site cannot be trusted.
 */
const validatorsLie = (
  previous: Fingerprint | undefined,
  fingerprint: Fingerprint | undefined,
): true | undefined =>
  (previous?.validators !== undefined &&
    JSON.stringify(previous.validators) === JSON.stringify(fingerprint?.validators)) ||
  undefined;

const nameOf = ({ result }: Outcome): string =>
  result === 'unchanged' ? result : result.type === 'failure' ? result.failure.code : 'read';

/** A fingerprint from an older reader would let a check skip what only this one can see. */
function withoutOldFingerprints(job: Crawl): Crawl {
  if (job.parts.every(({ known }) => !known || known.version === READER_VERSION)) return job;
  return {
    ...job,
    validators: undefined,
    parts: job.parts.map((part) => ({ ...part, known: undefined })),
  };
}
