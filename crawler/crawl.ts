import { LIMITS } from '../common/domain/limits.js';
import { failed, type Failed } from '../common/domain/reading/failure.js';
import { READER_VERSION, type Fingerprint } from '../common/domain/reading/fingerprint.js';
import type { PictureResult } from '../common/domain/reading/reading.js';
import { addressAt, extraMsFor, type Credentials } from '../common/domain/reading/request.js';
import { fillDates } from '../common/domain/time/date-placeholders.js';
import type { ReportEnd } from '../common/infra/bus/check-ends.js';
import type { Compare, Crawl, Verdict } from '../common/infra/bus/messages.js';
import { compare, compareNow, jobResults } from '../common/infra/bus/topology.js';
import { hostOf } from '../common/infra/net/web-address.js';
import { unlessAborted } from '../common/infra/runtime/deadline.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { OneOffJob } from '../common/models/one-off-job.js';
import { refusalIn } from './fetch/follow-ups.js';
import type { Headers } from './fetch/headers.js';
import type { Keyring } from './keyring.js';
import { secretsIn } from './mask.js';
import type { LoadRequest, PageLoader } from './page-loader.js';
import type { Outcome, Part } from './read/page.js';
import { resultOf } from './read/read-pool.js';
import { renewedAfter, withRenewedCookies } from './session.js';

export interface CrawlerDependencies extends Omit<Dependencies, 'store'> {
  loader: PageLoader;
  keyring: Keyring;
  reportEnd: ReportEnd;
  /** Aborts when the crawler stops and can wait no longer for the checks in progress. */
  abandon: AbortSignal;
}

/** What a check finds out besides its outcomes. It is filled in as the check goes. */
type Findings = Pick<Compare, 'host' | 'redirectHost' | 'session' | 'picture'>;

/** The crawler's main job: fetches a page, reads it for each selection, and reports the outcomes. */
export async function crawlPage(deps: CrawlerDependencies, queued: Crawl): Promise<void> {
  const job = withoutOldFingerprints(queued);
  const { clock, log, progress, loader } = deps;
  const { checkId, parts } = job;
  const host = hostOf(job.request.url, job.request.via);
  const findings: Findings = { host };
  if (job.errand) return runOneOffJob(deps, job, job.errand, findings);

  const startedAt = clock.now();
  const loaded = (await attempt(deps, job, findings, (request) => loader.load(request))) ?? [];
  const outcomes = 'failure' in loaded ? parts.map(() => ({ result: loaded })) : loaded;

  const names = outcomes.map(nameOf);
  for (const name of names.length > 0 ? names : ['given-back']) progress.meters.crawled(name);
  const level = names.every((name) => name === 'unchanged') ? 'debug' : 'info';
  log[level]({ checkId, host, outcomes: names, tookMs: clock.now() - startedAt }, 'check crawled');

  await report(deps, job, findings, outcomes);
}

/** Takes a screenshot, or searches the page for a part. */
async function runOneOffJob(
  deps: CrawlerDependencies,
  job: Crawl,
  jobType: OneOffJob,
  findings: Findings,
): Promise<void> {
  const { bus, loader } = deps;
  const done = await attempt<Outcome[] | PictureResult>(deps, job, findings, (request) =>
    jobType === 'picture' ? loader.picture(request) : loader.load(request),
  );
  const result = Array.isArray(done) ? done.map(resultOf)[0] : done;
  const targets = job.parts.flatMap((part) => part.targets);
  await bus.publish(jobResults, {
    checkId: job.checkId,
    errand: jobType,
    ...findings,
    picture: undefined,
    targets,
    result: result ?? null,
  });
}

/**
 * Decrypts the user's secrets, fills in dates, and runs `load`, which adds to `findings`. Resolves to undefined
 * if the job waited too long, in its queue or for a reading thread, or if the crawler is stopping;
 * the planner then schedules it again.
 */
async function attempt<T extends Outcome[] | PictureResult>(
  { clock, log, progress, keyring, abandon: signal }: CrawlerDependencies,
  job: Crawl,
  findings: Findings,
  load: (request: LoadRequest) => Promise<T>,
): Promise<T | Failed | undefined> {
  const { checkId, chatId, isInteractive, startBy, request, fetcher, parts, validators } = job;
  const lateMs = clock.now() - startBy;
  if (lateMs > 0) {
    log.warn({ checkId, lateMs }, 'check given back: too few crawlers, or clocks out of step');
    return undefined;
  }
  const credentials =
    request.secret && (await keyring.open(request.secret.sealed, parts[0]?.targets[0]?.watchId));
  if (credentials === 'locked') return failed('secret-locked');
  if (credentials === 'no-answer') {
    log.warn({ checkId }, 'check given back: the bot has not sent the key to its headers');
    return undefined;
  }

  const now = clock.now();
  const session = credentials && keyring.openSession(credentials, job.session);
  const kept = session?.renewed ?? [];
  let renewed = kept;
  const onResponse = (url: URL, headers: Headers): void => {
    if (credentials) renewed = renewedAfter(renewed, credentials, url, headers);
  };
  const secrets = (): string[] =>
    credentials
      ? [[], kept, renewed].flatMap((one) => secretsIn(withRenewedCookies(credentials, one)))
      : [];

  const wanted = parts.map(({ selection, known }): Part => ({ selection, previous: known }));
  const onFetched = (ms: number): void => progress.meters.fetched(ms);
  const onRequest = (url: string): void => {
    const host = hostOf(url, request.via);
    findings.redirectHost = host === findings.host ? undefined : host;
  };
  // A check that waited any longer would outlast its claim, and hold a lane that nobody counts.
  const waitUntil =
    performance.now() +
    startBy -
    clock.now() +
    LIMITS.fetchMs +
    LIMITS.readMs +
    extraMsFor(request);
  const dropped = new AbortController();
  const owner = { chatId, isInteractive, waitUntil, onDropped: () => dropped.abort() };
  try {
    const done = await unlessAborted(
      load({
        request: { ...request, url: addressAt(request, now) },
        fetcher,
        parts: wanted,
        validators,
        credentials:
          credentials && withDates(withRenewedCookies(credentials, kept), request.zone, now),
        secrets,
        session,
        now,
        owner,
        signal,
        onFetched,
        onRequest,
        onResponse,
        onPicture: (jpeg) => (findings.picture = jpeg),
      }),
      signal,
    );
    // A site that denies access may set a guest's cookie, which must not replace the user's.
    if (isAccessDenied(done)) renewed = kept;
    return signal.aborted || dropped.signal.aborted ? undefined : done;
  } catch (error) {
    if (signal.aborted) return undefined;
    throw error;
  } finally {
    if (session && (credentials.steps ?? renewed.join() !== kept.join()))
      findings.session = keyring.sealSession({ ...session, renewed });
  }
}

function withDates(credentials: Credentials, zone: string | undefined, now: number): Credentials {
  if (zone === undefined) return credentials;
  const filled = (text: string): string => fillDates(text, zone, now);
  const { post, steps } = credentials;
  return {
    ...credentials,
    post: post && filled(post),
    steps: steps?.map((step) => ({
      ...step,
      target: filled(step.target),
      value: step.value && filled(step.value),
    })),
  };
}

function isAccessDenied(done: Outcome[] | PictureResult): boolean {
  const results = Array.isArray(done) ? done.map(({ result }) => result) : [done];
  return results.some((result) => {
    if (result === 'unchanged' || result.type !== 'failure') return false;
    const { code, status } = result.failure;
    return code === 'login' || status === 401 || status === 403;
  });
}

/**
 * Sends changed readings and failures to the comparator. Unchanged parts skip it and go to the
 * planner in one small message. A part with no outcome is sent with a null result, so that it is
 * scheduled again.
 */
async function report(
  { bus, reportEnd }: CrawlerDependencies,
  { checkId, parts, isInteractive, fetcher }: Crawl,
  { picture, ...findings }: Findings,
  outcomes: Outcome[],
): Promise<void> {
  // The planner paces the host by the first report of a check. If only a later page was refused,
  // a part that was read in full could be reported first, so the refusal is sent ahead of it.
  const refusal = refusalIn(outcomes);
  const contact = refusal
    ? ({ contact: 'slow-down', retryAfterMs: refusal.failure.retryAfterMs } as const)
    : ({ contact: 'answered' } as const);
  if (refusal && outcomes.some((one) => !refusalIn([one])))
    await reportEnd({ checkId, ...findings, ...contact, done: true, verdicts: [] });

  const verdicts: Verdict[] = [];
  for (const [at, { targets, known: previous }] of parts.entries()) {
    const { result = null, fingerprint } = outcomes[at] ?? {};
    if (result !== 'unchanged') {
      await bus.publish(isInteractive ? compareNow : compare, {
        checkId,
        ...findings,
        targets,
        result,
        fetcher,
        picture,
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
    await reportEnd({ checkId, ...findings, ...contact, done: true, verdicts });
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
