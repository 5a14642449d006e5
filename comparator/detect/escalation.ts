/** Decides when another fetcher is tried: a stronger one after a refusal, and a cheaper one now and then. */

import { isRouteDown, isSlowDown, type Failure } from '../../common/domain/reading/failure.js';
import { fetcherSchema, isInBrowser, type Fetcher } from '../../common/domain/reading/fetcher.js';
import type { Result } from '../../common/domain/reading/reading.js';
import { noEscalation, type Escalation, type State } from '../../common/models/state.js';
import { diffReadings } from './diff.js';

/** Other fetchers are tried again after this many checks, and then after twice as many each time. */
const [FIRST_GAP, LONGEST_GAP] = [10, 320];

interface Attempt {
  fetcher: Fetcher;
  result: Result;
  isManual: boolean;
  /** The fetchers that this watch may use. */
  allowed: Fetcher[];
}

interface Escalated {
  escalation: Escalation | undefined;
  /** What the check counts as. Undefined for a trial that came to nothing. */
  result?: Result;
}

const needsScripts = ({ code }: Failure): boolean =>
  code === 'needs-browser' || code === 'consent-wall';

const isRefusal = ({ code, status }: Failure): boolean => status === 403 || code === 'bad-response';

/** The page itself came, and the fault is in what the watch looks for there. */
const hasReachedPage = ({ code }: Failure): boolean =>
  ['no-match', 'no-price', 'wrong-selector-kind', 'text-too-long', 'login'].includes(code);

export const nextFetcher = ({ escalation }: State): Fetcher =>
  escalation?.trying ?? escalation?.fetcher ?? 'default';

/** The fetchers that a request may use, besides what its user has chosen. */
export function allowedFetchers(isHttps: boolean, mayUseBrowser: boolean): Fetcher[] {
  return fetcherSchema.options.filter((one) =>
    isInBrowser(one) ? mayUseBrowser : isHttps || one === 'default',
  );
}

function paused(escalation: Escalation): Escalation {
  const gap = Math.min(Math.max(2 * escalation.gap, FIRST_GAP), LONGEST_GAP);
  return { ...escalation, trying: null, failure: null, checksLeft: gap, gap };
}

const adopted = (escalation: Escalation, fetcher: Fetcher): Escalation => ({
  ...paused(escalation),
  fetcher,
});

/** The next fetcher that could get past `failure`. */
function candidate(failure: Failure, tried: Fetcher[], allowed: Fetcher[]): Fetcher | undefined {
  const left = allowed.filter((one) => !tried.includes(one));
  if (needsScripts(failure)) return left.find((one) => one === 'browser');
  // Running its scripts does nothing for a document that is refused.
  return isRefusal(failure) ? left.find((one) => one !== 'browser') : undefined;
}

export function escalate(state: State, attempt: Attempt): Escalated {
  const { fetcher, result } = attempt;
  if (!state.escalation && fetcher === 'default' && result.type === 'reading')
    return { escalation: undefined, result };
  // No fetcher was tried. A trial that stayed open would be started again at once, without end.
  if (result.type === 'failure' && isRouteDown(result.failure))
    return {
      escalation: state.escalation && { ...state.escalation, trying: null, failure: null },
      result,
    };
  const stored = state.escalation ?? noEscalation();
  if (stored.trying !== fetcher)
    return afterCheck(state, { ...stored, fetcher, trying: null, failure: null }, attempt);
  return stored.failure
    ? afterTrial(state, stored, stored.failure, attempt)
    : afterCheaperTrial(state, stored, attempt);
}

function afterCheck(state: State, escalation: Escalation, attempt: Attempt): Escalated {
  const { fetcher, result, isManual, allowed } = attempt;
  const checksLeft = Math.max(escalation.checksLeft - 1, 0);
  // Once the default fetcher works again, the next refusal may try the others without waiting.
  if (result.type === 'reading')
    return {
      escalation: { ...escalation, checksLeft: fetcher === 'default' ? 0 : checksLeft },
      result,
    };

  const { failure } = result;
  // A page that was read before gets one more try first, since many refusals are brief.
  const hasLasted = !state.baseline || state.trouble !== null;
  const isWaiting = checksLeft > 0 && state.trouble?.failure.tried !== undefined;
  const isGone = failure.code === 'no-browser' && isInBrowser(fetcher);
  const trying = isGone ? 'default' : candidate(failure, [fetcher], allowed);
  if (trying && (isManual || (hasLasted && !isWaiting)))
    return { escalation: { ...escalation, trying, failure: { ...failure, tried: [] } } };
  const tried = trying && state.trouble?.failure.tried;
  return {
    escalation: { ...escalation, checksLeft },
    result: { ...result, failure: { ...failure, tried } },
  };
}

function afterTrial(
  { baseline }: State,
  escalation: Escalation,
  first: Failure,
  { fetcher, result, allowed }: Attempt,
): Escalated {
  if (result.type === 'reading') {
    const needsMore =
      !baseline &&
      fetcher === 'browser-source' &&
      result.reading.unread?.type === 'scripts' &&
      !first.tried?.includes('browser');
    return needsMore
      ? { escalation: { ...escalation, trying: 'browser' } }
      : { escalation: adopted(escalation, fetcher), result };
  }

  const { failure } = result;
  const isMissing = failure.code === 'no-browser';
  const isOnlyWay = !baseline && fetcher === 'browser' && !isMissing && !isRefusal(failure);
  if (hasReachedPage(failure) || isOnlyWay)
    return { escalation: adopted(escalation, fetcher), result };
  if (isSlowDown(failure)) return { escalation: paused(escalation), result };

  const tried = [...(first.tried ?? []), ...(isMissing ? [] : [fetcher])];
  const cause = needsScripts(failure) ? failure : first;
  const trying = isMissing ? undefined : candidate(cause, [escalation.fetcher, ...tried], allowed);
  return trying
    ? { escalation: { ...escalation, trying, failure: { ...first, tried } } }
    : { escalation: paused(escalation), result: { ...result, failure: { ...first, tried } } };
}

/** A page that was read with its scripts goes back to a plain fetch only if that shows the very same. */
function afterCheaperTrial(
  { baseline }: State,
  escalation: Escalation,
  { fetcher, result }: Attempt,
): Escalated {
  const works =
    result.type === 'reading' &&
    (!baseline?.isEscalated ||
      (!result.reading.unread && diffReadings(baseline, result.reading).length === 0));
  return works
    ? { escalation: adopted(escalation, fetcher), result }
    : { escalation: paused(escalation) };
}

/** Makes the next check try the default fetcher, if that is due. Call it only when nothing is pending. */
export function withCheaperTrial(state: State): State {
  const { escalation } = state;
  const isDue = escalation && escalation.fetcher !== 'default' && escalation.checksLeft === 0;
  return isDue ? { ...state, escalation: { ...escalation, trying: 'default' } } : state;
}
