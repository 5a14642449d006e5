/** Runs a watch's steps. With a kept session, those that log in are skipped. */

import {
  failed,
  isSlowDown,
  type Failed,
  type Failure,
} from '../../../common/domain/reading/failure.js';
import { stepLine, withoutFilledValue, type Step } from '../../../common/domain/reading/steps.js';
import { DAY, MINUTE } from '../../../common/domain/time/duration.js';
import type { Session } from '../../session.js';
import { responseFailure, type RenderFailure, type Tab } from '../tab.js';
import {
  hasLogout,
  hasPasswordField,
  isLoggedOut,
  loginAfter,
  saysRefused,
  showsForm,
} from './login.js';
import { runStep, type Done, type Problem } from './run-step.js';

export interface StepsJob {
  url: string;
  steps: Step[];
  /** It is updated as the steps go, so that a time-out cannot lose the count of logins. */
  session: Session;
  delayMs: number;
  /** On `performance.now()`'s clock: no step starts after this. */
  lastStartAt: number;
  now: number;
}

const LOGGED_OUT = { type: 'logged-out' } as const;
export type StepsFailure = RenderFailure | typeof LOGGED_OUT;

const [QUIET_MS, PAGE_MS] = [500, 4000];
const LOGIN_MS = 12_000;
/** After this many logins that were not seen to work, each further one waits four times as long. */
const FREE_LOGINS = 2;
const FIRST_LOGIN_WAIT_MS = 30 * MINUTE;

function stepFailure(steps: Step[], at: number, problem: Problem, status?: number): Failed {
  const [step] = steps.slice(at).map(withoutFilledValue);
  const detail = step && stepLine(step);
  return failed('step-failed', { step: { number: at + 1, problem }, detail, status });
}

/** A login form is often served with one of these. */
const asksForLogin = (failure: RenderFailure | undefined): boolean =>
  failure?.type === 'failure' &&
  failure.failure.code === 'http-status' &&
  [401, 403].includes(failure.failure.status ?? 0);

/** How the page was just before a step that may send a password. */
interface Before {
  at: number;
  saidRefused: boolean;
  hadLogout: boolean;
}

/** Some sites have a "log out" control in their markup for guests too, so only a new one counts. */
const hasNewLogout = async ({ page }: Tab, before: Before): Promise<boolean> =>
  !before.hadLogout && hasLogout(page);

/** Waits for the answer to a password. Undefined if the login seems to have worked. */
async function loginFailure(
  tab: Tab,
  { steps, session }: StepsJob,
  at: number,
  sent: Before,
): Promise<Failed | undefined> {
  const isAnswered = await tab.waitForIdle(2 * QUIET_MS, LOGIN_MS);
  const hasForm = (): Promise<boolean> => showsForm(tab.page, steps.slice(0, at));
  const isNewRefusal = async (): Promise<boolean> => !sent.saidRefused && saysRefused(tab.page);
  // Some pages say "Welcome" for a moment before they move on.
  if ((await hasForm()) && !(await isNewRefusal())) await tab.waitForIdle(3000, LOGIN_MS / 2);
  // A member's page may well have a password field, or a log of failed logins.
  if (await hasNewLogout(tab, sent)) return undefined;
  const isForbidden =
    tab.navigatedAt > sent.at && asksForLogin(await responseFailure(tab.response));
  if (isForbidden || (await isNewRefusal())) return failed('login-refused');
  if (!(await hasForm())) {
    if (!session.hadLogout || tab.erredAt > sent.at) return undefined;
    await tab.waitForIdle(3000, LOGIN_MS / 2);
    return (await hasLogout(tab.page)) ? undefined : failed('login');
  }
  return tab.erredAt > sent.at || !isAnswered
    ? stepFailure(steps, at, 'not-loaded')
    : failed('login-refused');
}

/** A click that sends nothing and leaves the form in place, as on "Remember me", is no login. */
async function hasSubmitted(
  tab: Tab,
  steps: Step[],
  at: number,
  done: Done | Problem,
  before: Before,
): Promise<boolean> {
  if (typeof done === 'string') return done === 'not-loaded';
  if (!done.maySubmit) return false;
  const isLastChance = !steps
    .slice(at + 1)
    .some(({ action }) => ['click', 'press'].includes(action));
  return isLastChance || tab.sentAt > before.at || !(await showsForm(tab.page, steps.slice(0, at)));
}

/** Runs the steps from the start, or with `resumes`, from the end of the kept login. */
export async function runSteps(
  tab: Tab,
  job: StepsJob,
  resumes: boolean,
): Promise<StepsFailure | undefined> {
  const { url, steps, session, delayMs } = job;
  const kept = resumes ? session.login : undefined;
  // An address with a date in it changes each day, and then `kept.to` is out of date.
  const early = await tab.goto(kept?.from === url ? kept.to : url);
  if (early && kept && !isOutage(early)) return LOGGED_OUT;
  if (early && !asksForLogin(early)) return early;
  await tab.waitForIdle(QUIET_MS, PAGE_MS);
  if (kept && (await isLoggedOut(tab.page, steps, kept))) {
    await tab.waitForIdle(3 * QUIET_MS, PAGE_MS);
    if (await isLoggedOut(tab.page, steps, kept)) return LOGGED_OUT;
  }
  if (kept) session.doubtfulLogins = 0;

  let hasPassword = false;
  for (const [at, step] of steps.entries()) {
    if (kept && at < kept.steps) continue;
    if (performance.now() > job.lastStartAt) return stepFailure(steps, at, 'out-of-time');
    const shown = tab.response;
    const sent: Before = {
      at: performance.now(),
      saidRefused: hasPassword && (await saysRefused(tab.page)),
      hadLogout: hasPassword && (await hasLogout(tab.page)),
    };
    const done = await runStep(tab, step, delayMs, resumes ? session.toggles[at] : undefined);
    if (kept && done === 'not-found' && session.optionalSteps.includes(at)) continue;
    const isSubmit: boolean = hasPassword && (await hasSubmitted(tab, steps, at, done, sent));
    if (isSubmit) session.doubtfulLogins++;
    if (typeof done === 'string') return stepFailure(steps, at, done);
    if (!resumes && done.wasOn !== undefined) session.toggles[at] = done.wasOn;
    hasPassword = !isSubmit && (hasPassword || done.isPassword === true);

    const refusal = isSubmit ? await loginFailure(tab, job, at, sent) : undefined;
    const failure = tab.response === shown ? undefined : await responseFailure(tab.response);
    // A server error does not show that the password is wrong, so this login is not counted.
    if (isSubmit && tab.erredAt > sent.at && (refusal ?? failure)) session.doubtfulLogins--;
    if (refusal) return refusal;
    if (kept && asksForLogin(failure)) return LOGGED_OUT;
    if (failure?.type === 'not-rendered') return stepFailure(steps, at, 'not-loaded');
    if (failure && (isSlowDown(failure.failure) || failure.failure.code === 'bot-check'))
      return failure;
    if (failure && (!asksForLogin(failure) || at === steps.length - 1))
      return stepFailure(steps, at, 'not-loaded', failure.failure.status);
    if (!isSubmit) continue;
    session.login = await loginAfter(
      tab,
      steps.slice(0, at + 1),
      url,
      await hasNewLogout(tab, sent),
    );
    if (session.login.hasLogout) [session.doubtfulLogins, session.hadLogout] = [0, true];
  }
  if (
    kept &&
    (await hasPasswordField(tab.page)) &&
    (await showsForm(tab.page, steps.slice(0, kept.steps)))
  )
    return LOGGED_OUT;
  session.doubtfulLogins = 0;
  return undefined;
}

/** The site is down or refuses us, so a new login would not help. */
function isOutage(failure: RenderFailure): boolean {
  if (failure.type === 'not-rendered') return true;
  const { code, status = 0 } = failure.failure;
  return code === 'bot-check' || status === 429 || status >= 500;
}

const isFailed = (result: { type: string } | Failed): result is Failed => 'failure' in result;

const isStepFailure = (result: { type: string } | Failed): result is Failed =>
  isFailed(result) && result.failure.code === 'step-failed';

/**
 * Tries the kept session, and then a fresh start if the session has ended or a step fails with it. `attempt`
 * opens a new context, with the session's storage if it `resumes`, and calls `runSteps` there.
 */
export async function withSession<T extends { type: string }>(
  job: StepsJob | undefined,
  attempt: (resumes: boolean) => Promise<T | StepsFailure>,
): Promise<T | RenderFailure> {
  const isLoggedOutResult = (result: T | StepsFailure): result is typeof LOGGED_OUT =>
    result === LOGGED_OUT;
  const afresh = async (): Promise<T | RenderFailure> => {
    const result = await attempt(false);
    return isLoggedOutResult(result) ? failed('login') : result;
  };
  if (!job) return afresh();
  const { session, now } = job;
  let failedStep: Failure['step'];
  if (session.storage && !session.needsFreshStart) {
    const resumed = await attempt(true);
    failedStep = isStepFailure(resumed) ? resumed.failure.step : undefined;
    if (!failedStep) session.failedAfreshAt = undefined;
    // A step that keeps failing gets one new login a day. More could lock the account, and with
    // none it could fail for ever.
    const mayStartAfresh = now >= (session.failedAfreshAt ?? -Infinity) + DAY;
    if (!isLoggedOutResult(resumed) && !(failedStep && mayStartAfresh)) return resumed;
  }

  const { blocked } = session;
  if (blocked && now < (blocked.until ?? Infinity))
    return { type: 'failure', failure: blocked.failure };
  [session.login, session.storage, session.blocked] = [undefined, undefined, undefined];
  const result = await afresh();
  const failure = isFailed(result) ? result.failure : undefined;
  session.failedAfreshAt = failedStep && isStepFailure(result) ? now : undefined;
  if (failedStep && !failure) {
    if (!hasLogin(session)) session.needsFreshStart = true;
    else if (
      failedStep.problem === 'not-found' &&
      failedStep.number === nextAfterLogin(session) + 1
    )
      session.optionalSteps.push(failedStep.number - 1);
  }

  const extraLogins = session.doubtfulLogins - FREE_LOGINS;
  if (failure?.code === 'login-refused') session.blocked = { until: null, failure };
  else if (failure && extraLogins >= 0)
    session.blocked = {
      until: now + Math.min(FIRST_LOGIN_WAIT_MS * 4 ** extraLogins, DAY),
      failure,
    };
  // Without a login, what a failed run leaves is of no use.
  if (failure && !hasLogin(session)) session.storage = undefined;
  return result;
}

const hasLogin = ({ login }: Session): boolean => login !== undefined;

/** The index of the first step that is known to be needed with a kept login. */
const nextAfterLogin = ({ login, optionalSteps }: Session): number =>
  (login?.steps ?? 0) + optionalSteps.length;
