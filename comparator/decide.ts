import type { Condition } from '../common/domain/conditions/condition.js';
import { offerIn } from '../common/domain/conditions/value.js';
import type { ElementSignature } from '../common/domain/reading/element-signature.js';
import { failed } from '../common/domain/reading/failure.js';
import { succeeded, type Reading, type Result } from '../common/domain/reading/reading.js';
import type { Target } from '../common/infra/bus/messages.js';
import type { News } from '../common/models/alert.js';
import { noNoise } from '../common/models/noise.js';
import type { State } from '../common/models/state.js';
import { classify, withNotes, type Classified, type Options } from './detect/classify.js';
import { applyWhen, asCompared, withPoint } from './detect/conditions.js';
import { afterFailure, outageEndedNews, type FailureContext } from './detect/failures.js';
import { compareFeeds } from './detect/feed-items.js';
import { applyRules } from './detect/noise/filter.js';
import { enqueue, statusNews } from './outbox/enqueue.js';

interface Check extends Omit<Target, 'watchId'> {
  checkId: string;
  url: string;
  result: Result;
}

export interface Context extends FailureContext, Options {
  when: Condition[];
  /** Identifies the URL and the selector. The value history restarts when it changes. */
  subject: string;
}

/** An edit discards the baseline and all that was learned from it. Pending alerts are kept. */
export function atRevision(state: State, revision: number): State {
  if (revision <= state.revision) return state;
  return {
    ...state,
    revision,
    baseline: null,
    pastItems: [],
    noise: noNoise(),
    memories: [],
    trouble: null,
  };
}

/** A web page where a feed or a file used to be is an error page, whatever its status. */
function validated({ baseline }: State, result: Result): Result {
  const wasFile = baseline !== null && !['html', 'text'].includes(baseline.kind);
  const isPage = result.type === 'reading' && ['html', 'text'].includes(result.reading.kind);
  if (wasFile && isPage) return failed('other-kind', { detail: baseline.kind });
  // The first reading decides whether this is a price watch.
  if (!baseline || result.type === 'failure') return result;
  if (baseline.product) return result.reading.product ? result : failed('no-price');
  return succeeded({ ...result.reading, product: undefined });
}

function compare(
  state: State,
  reading: Reading,
  options: Options,
): Classified & Pick<State, 'pastItems'> {
  const { baseline, noise } = state;
  if (!baseline) return { noise, news: [], pastItems: [] };
  if (!baseline.items || !reading.items)
    return {
      ...classify(asCompared(baseline), noise, asCompared(reading), options),
      pastItems: [],
    };

  // A feed item alerts only once, so it needs no confirmation.
  const { pastItems, ...items } = compareFeeds(baseline, state.pastItems, reading);
  const { diff, notes } = applyRules(items.diff, options.filters.ignored.flat(), []);
  const news: News[] = diff.length > 0 ? [{ type: 'change', diff }] : [];
  return { noise: withNotes(noise, notes, options.now), news, pastItems };
}

/**
 * The state after a check, with any new alerts in its outbox. Undefined for a stale result: a
 * duplicate, a late arrival, or a reading from before an edit.
 */
export function decide(previous: State, check: Check, context: Context): State | undefined {
  if (check.revision < previous.revision || check.order <= previous.order) return undefined;
  const { now } = context;
  const state = {
    ...atRevision(previous, check.revision),
    order: check.order,
    checkedAt: now,
    wantsSecondLook: false,
  };
  const manualCheck = check.look > state.lookAnswered ? check.look : null;
  const result = validated(state, check.result);

  if (result.type === 'failure') {
    const mayRelocate =
      result.failure.code === 'no-match' && state.baseline?.landmark !== undefined;
    const { streak, news } = afterFailure(
      state.trouble,
      result.failure,
      manualCheck,
      mayRelocate,
      context,
    );
    return enqueue(
      { ...state, trouble: streak, choices: result.failure.choices ?? state.choices },
      news,
      check,
      now,
    );
  }
  const { reading } = result;
  // A /when condition states exactly what the user wants, so flips are not held back.
  const filters =
    context.when.length > 0 ? { ...context.filters, flips: 'all' as const } : context.filters;
  const classified = compare(state, reading, { ...context, filters });
  if (classified.noise.pending) return { ...state, noise: classified.noise, wantsSecondLook: true };

  const { news, memories, notes } = applyWhen(state, reading, classified.news, context.when);
  const noise = withNotes(classified.noise, notes, now);
  const series = withPoint(state.series, context.subject, offerIn(reading), now);

  const lead = statusNews(state, reading, news.length > 0, manualCheck, context);
  // Confirming a new baseline finds its volatile lines before they can alert.
  const needsConfirmation = context.confirms && !state.baseline && !reading.items;
  const next = {
    ...state,
    baseline: reading,
    pastItems: classified.pastItems,
    noise,
    memories,
    series,
    wantsSecondLook: needsConfirmation,
    trouble: null,
  };
  return enqueue(next, [...lead, ...outageEndedNews(state.trouble), ...news], check, now);
}

/**
 * The signature for the next check to search for. The first miss does not search, since the element
 * may come back.
 */
export function signatureToRelocate(state: State): ElementSignature | undefined {
  const { baseline } = state;
  const isLost =
    state.trouble?.failure.code === 'no-match' || baseline?.repairedSelector !== undefined;
  return isLost ? baseline?.landmark : undefined;
}

/**
 * True if nothing is pending, so that an identical reading would change only the time of the last
 * check.
 */
export function isSettled(state: State): boolean {
  const { baseline, noise } = state;
  const isAging = noise.learned.length > 0 || noise.flips.ages.length > 0 || noise.restlessFor > 0;
  return (
    baseline !== null &&
    baseline.repairedSelector === undefined &&
    !state.trouble &&
    !state.wantsSecondLook &&
    !noise.pending &&
    !isAging
  );
}
