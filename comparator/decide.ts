import { offerIn } from '../common/domain/conditions/value.js';
import type { Hunk } from '../common/domain/diff.js';
import { mainText } from '../common/domain/reading/blocks.js';
import type { ElementSignature } from '../common/domain/reading/element-signature.js';
import { failed } from '../common/domain/reading/failure.js';
import type { Fetcher } from '../common/domain/reading/fetcher.js';
import { succeeded, type Reading, type Result } from '../common/domain/reading/reading.js';
import { packVersion } from '../common/domain/reading/version.js';
import type { Target } from '../common/infra/bus/messages.js';
import { noNoise } from '../common/models/noise.js';
import { noEscalation, type State } from '../common/models/state.js';
import { applyConditions, holdsBack } from './detect/conditions.js';
import { detect, type Detected, type DetectOptions } from './detect/detect.js';
import { escalate, nextFetcher, withCheaperTrial } from './detect/escalation.js';
import { afterFailure, outageEndedNews, type FailureContext } from './detect/failures.js';
import { withNotes } from './detect/notes.js';
import { detectAcrossViews, detectByFormer, showsOtherParts } from './detect/other-reader.js';
import { withPoint } from './detect/series.js';
import { withCorrectedProduct } from './detect/upgrade.js';
import { compareVisually } from './detect/visual/visual.js';
import { enqueue, noticesFor, statusNews, withSwitchNotice } from './outbox/enqueue.js';

interface Check extends Omit<Target, 'watchId'> {
  checkId: string;
  url: string;
  result: Result;
  fetcher?: Fetcher;
  /** The check came with a picture of where its steps ended. */
  hasPicture?: boolean;
  /** It was made with a user's secrets. */
  isPrivate?: boolean;
}

export interface Context extends FailureContext, DetectOptions {
  /** Identifies the URL and the selector. The value history restarts when it changes. */
  subject: string;
  /** The readings are saved files, so `now` says nothing of when they were fetched. */
  isReplay?: boolean;
  /** The fetchers that may be tried if this one is refused. */
  fetchers?: Fetcher[];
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
  const fetcher = check.fetcher ?? 'default';
  const { escalation, result } = escalate(state, {
    fetcher,
    result: validated(state, check.result),
    isManual: manualCheck !== null,
    allowed: context.fetchers ?? [],
  });
  if (!result) return { ...state, escalation };

  if (result.type === 'failure') {
    const { failure } = result;
    const mayRelocate = failure.code === 'no-match' && state.baseline?.landmark !== undefined;
    const { streak, news } = afterFailure(
      state.trouble,
      failure,
      manualCheck,
      mayRelocate,
      context,
    );
    return enqueue(
      { ...state, escalation, trouble: streak, choices: failure.choices ?? state.choices },
      news,
      check,
      now,
    );
  }

  const { former, pictures, ...read } = result.reading;
  const reading = {
    ...read,
    ...(!context.isReplay && { readAt: now }),
    ...(fetcher === 'browser' && ({ isEscalated: true } as const)),
  };
  const found = findNews(withCorrectedProduct(state, reading), reading, former, context);
  const { update } = found;
  if (!update.baseline) return { ...state, ...update, escalation, wantsSecondLook: true };

  const visual =
    pictures &&
    compareVisually(state.picture, pictures, found.news, {
      isFile: reading.kind === 'binary',
      isWhole: reading.unread === undefined,
      mustConfirm: context.confirms && !context.isUrgent,
      hasRules: holdsBack(context.when, reading),
    });
  const news = visual?.news ?? found.news;
  const noise = visual?.held
    ? withNotes(update.noise, [{ why: visual.held, conditions: context.when }], now)
    : update.noise;
  const next = {
    ...state,
    ...update,
    noise,
    picture: visual?.known ?? (reading.kind === 'binary' ? undefined : state.picture),
    series: withPoint(update.series ?? state.series, context.subject, offerIn(reading), now),
    // Fetching a new baseline again finds its volatile lines before they can alert.
    wantsSecondLook:
      noise.pending !== null || noise.isBaselineNew || visual?.known.isPending === true,
    trouble: null,
    escalation: escalation && { ...escalation, told: [...new Set([...escalation.told, fetcher])] },
  };
  const status = withSwitchNotice(
    statusNews(state, next, reading, news.length > 0, manualCheck, context),
    { fetcher, isTold: escalation?.told.includes(fetcher) ?? false, diff: found.diff },
  );
  const known = state.told ?? state.baseline;
  const { notices, noticed } = noticesFor(next, reading, status);
  const saved = enqueue(
    { ...next, noticed },
    [...status, ...outageEndedNews(state.trouble), ...news, ...notices],
    {
      ...check,
      picture: visual?.picture,
      versions:
        known && news.length > 0
          ? { before: packVersion(known), after: packVersion(reading) }
          : undefined,
    },
    now,
  );
  return saved.wantsSecondLook || saved.told ? saved : withCheaperTrial(saved);
}

function findNews(
  state: State,
  reading: Reading,
  former: Reading['former'],
  context: Context,
): Detected & { diff?: Hunk[] } {
  const { baseline, series } = state;
  if (baseline) {
    const withBaseline = { ...state, baseline };
    // Only in format 2, whose readings have no time, does an empty feed stand for XML that has content.
    const isFormer =
      baseline.kind !== 'feed' || (baseline.readAt === undefined && !context.isReplay);
    const found =
      former?.kind === baseline.kind && isFormer
        ? detectByFormer(withBaseline, reading, former, context)
        : (showsOtherParts(baseline, reading) ? detectAcrossViews : detect)(
            withBaseline,
            reading,
            context,
          );
    return { ...found, update: { ...found.update, series } };
  }
  const { memories } = applyConditions(context.when, state, reading, {
    all: [],
    notIgnored: [],
    volatile: [],
  });
  return {
    update: {
      baseline: reading,
      memories,
      noise: { ...state.noise, isBaselineNew: context.confirms && !reading.items },
    },
    news: [],
  };
}

/** A web page where a feed or a file used to be is an error page, whatever its status. */
function validated({ baseline }: State, result: Result): Result {
  if (!baseline || result.type === 'failure') return result;
  const { reading } = result;
  const isPage = ({ kind }: Reading): boolean => kind === 'html' || kind === 'text';
  const hasFilled = reading.former?.kind === baseline.kind && baseline.text === '';
  if (!isPage(baseline) && isPage(reading) && !hasFilled)
    return failed('other-kind', { detail: baseline.kind });

  // The content that was there has given way to "Loading…", with a banner or the like left around it.
  const hasEmptied =
    reading.unread?.type === 'scripts' &&
    !baseline.unread &&
    !reading.product &&
    2 * mainText(reading).length < mainText(baseline).length;
  if (hasEmptied && baseline.layout) return failed('placeholder');

  // The text of another site's frame must not count as removed when that frame fails to load.
  const { unread } = reading;
  if (unread?.type === 'frame' && unread.hasFailed && !baseline.unread && baseline.layout) {
    if (reading.text.length < baseline.text.length)
      return failed('frame-failed', { detail: unread.url });
  }

  // The items of a page that cannot be had must not count as gone.
  const pages = reading.list?.pages;
  if (pages?.isNextMissing && pages.count < (baseline.list?.pages?.count ?? 0))
    return failed('page-missing', { detail: String(pages.count + 1) });

  // The first reading decides whether this is a price watch.
  if (!baseline.product) return succeeded({ ...reading, product: undefined });
  // With another name, the product has been replaced by a list, and the price is of something else.
  const { possibleProduct } = reading;
  const product =
    reading.product ??
    (possibleProduct?.name === baseline.product.name ? possibleProduct : undefined);
  return product ? succeeded({ ...reading, product }) : failed('no-price');
}

/** An edit discards the baseline and all that was learned from it. Pending alerts are kept. */
export function atRevision(state: State, revision: number): State {
  if (revision <= state.revision) return state;
  return {
    ...state,
    revision,
    baseline: null,
    told: null,
    picture: undefined,
    noticed: [],
    pastItems: [],
    noise: noNoise(),
    memories: [],
    trouble: null,
    escalation: state.escalation && {
      ...noEscalation(),
      checksLeft: state.escalation.checksLeft,
      told: state.escalation.told,
    },
  };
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
    !state.told &&
    !state.picture?.masks.length &&
    !noise.isBaselineNew &&
    !isAging &&
    // The comparator must see each check, to count those left until a cheaper fetcher is tried.
    nextFetcher(state) === 'default' &&
    !state.escalation?.trying
  );
}
