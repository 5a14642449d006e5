import pLimit from 'p-limit';
import { idOf } from '../common/domain/noise/ignore-rule.js';
import { isNoResponse } from '../common/domain/reading/failure.js';
import type { Result } from '../common/domain/reading/reading.js';
import { addressAt, usesBrowser } from '../common/domain/reading/request.js';
import { endOf, type ReportEnd } from '../common/infra/bus/check-ends.js';
import type { Compare, Target, Verdict } from '../common/infra/bus/messages.js';
import { config, notify } from '../common/infra/bus/topology.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import { newState, type State } from '../common/models/state.js';
import { isRunning, type Watch } from '../common/models/watch.js';
import type { DecidePool } from './decide-pool.js';
import { isSettled, signatureToRelocate, type Context } from './decide.js';
import { allowedFetchers, nextFetcher } from './detect/escalation.js';
import { lastingAfter, outageSince } from './detect/failures.js';
import { moveDiffsToHistory, withPicturesSaved } from './outbox/history.js';
import { forgetIfRemoved, withSweepTime } from './outbox/sweep.js';

/** How many of the watches that share one reading are compared at the same time. */
const CONCURRENCY = 16;

type Comparing = Dependencies & { decider: DecidePool; reportEnd: ReportEnd };

/** The comparator's main job: compares a crawler's result for each of its watches, then tells the planner. */
export async function compareCheck(deps: Comparing, message: Compare): Promise<void> {
  const { targets, result } = message;
  const verdicts = await pLimit(CONCURRENCY).map(targets, async (target) => {
    const saved = result ? await compareWatch(deps, target, { ...message, result }) : {};
    return verdictFor(deps, message, target, saved);
  });
  await deps.reportEnd(endOf(message, verdicts));
}

interface Saved {
  state?: State;
  /**
   * False for a duplicate. A check that ran twice gives two results, and only the first is applied.
   */
  isApplied?: boolean;
}

/** Decides what a result means for one watch, saves baseline and alerts in one write, and wakes the bot. */
async function compareWatch(
  deps: Comparing,
  { watchId, ...target }: Target,
  { checkId, result, fetcher, picture }: Compare & { result: Result },
): Promise<Saved> {
  const { store, bus, log } = deps;
  const watch = await store.watches.get(watchId);
  // A schedule can outlive its watch, as after a restore. This message makes the planner drop it.
  if (!watch) await bus.publish(config, { watchId });
  if (!watch || watch.status === 'removed' || target.revision < watch.revision) return {};

  if (picture) await store.pictures.modify(watchId, () => ({ id: watchId, jpeg: picture }));

  let isApplied = false;
  let decided: { from: State; next: State | undefined } | undefined;
  const state = await store.states.modify(watchId, async (stored) => {
    isApplied = false;
    const current = {
      ...(stored ? await moveDiffsToHistory(store, stored) : newState(watchId)),
      chatId: watch.chatId,
    };
    // The watch was paused during the check. Keep the baseline, so that the change is found after
    // /resume.
    if (!isRunning(watch) && target.look <= current.lookAnswered) return undefined;
    // A large comparison outlasts the time between sweeps, so it must not start again after each.
    if (!decided || !isOnlySwept(decided.from, current)) {
      const context = await contextFor(deps, current, watch);
      const url = addressAt(watch.request, context.now);
      const hasPicture =
        picture !== undefined &&
        (result.type === 'failure' || !current.baseline || current.revision < target.revision);
      const isPrivate = watch.request.secret !== undefined;
      const check = { ...target, checkId, url, result, fetcher, hasPicture, isPrivate };
      decided = { from: current, next: await deps.decider.decide(current, check, context) };
    }
    const next =
      decided.next && (await withPicturesSaved(store, withOutboxOf(current, decided.next)));
    isApplied = next !== undefined;
    const needsSweep = next?.sweepAt === null && next.outbox.length > 0;
    return needsSweep ? withSweepTime(next, deps.clock.now()) : next;
  });
  if (state?.version === 1) await forgetIfRemoved(store, watchId);

  const alerts = state?.outbox.filter((alert) => alert.checkId === checkId) ?? [];
  log.info({ checkId, watchId, owes: alerts.map(({ news }) => news.type) }, 'check compared');
  if (alerts.length > 0) await bus.publish(notify, { checkId, chatId: watch.chatId });
  return { state, isApplied };
}

/** True if no check, edit or one-off job has written the state between these two reads. */
const isOnlySwept = (before: State, after: State): boolean =>
  before.order === after.order &&
  before.revision === after.revision &&
  before.lastSeq === after.lastSeq;

/** The decided state, with the stored outbox and the alerts that the decision added to it. */
function withOutboxOf({ outbox, lastSeq, sweepAt, owedSince }: State, decided: State): State {
  const added = decided.outbox.filter(({ seq }) => seq > lastSeq);
  return { ...decided, outbox: [...outbox, ...added], sweepAt, owedSince };
}

async function contextFor(
  deps: Dependencies,
  { trouble: streak }: State,
  { filters, when, urgent, request, selection }: Watch,
): Promise<Context> {
  const mayBeOutage = streak && !streak.told && isNoResponse(streak.failure);
  const now = deps.clock.now();
  return {
    now,
    filters,
    when,
    isUrgent: urgent,
    fetchers: usesBrowser(request)
      ? []
      : allowedFetchers(request.url.startsWith('https:'), !request.noBrowser),
    subject: idOf([request.url, selection.selector]),
    confirms: deps.settings.CONFIRM_DELAY > 0,
    lastingAfter: lastingAfter(deps.settings.RETRY_DELAYS),
    outageSince: mayBeOutage ? await outageSince(deps.store, streak.since, now) : null,
  };
}

/** What the planner needs in order to schedule the watch's next check. */
function verdictFor(
  { settings }: Dependencies,
  message: Compare,
  target: Target,
  { state, isApplied }: Saved,
): Verdict {
  const baseline = state?.revision === target.revision ? state.baseline : null;
  return {
    trace: state && isApplied && isSettled(state) ? message.trace : undefined,
    fetcher: state?.revision === target.revision ? nextFetcher(state) : undefined,
    isRetry: (isApplied && Boolean(state?.escalation?.trying)) || undefined,
    validatorsLie: message.validatorsLie,
    isText: (baseline && !baseline.product) || undefined,
    scheduleId: target.watchId,
    failures: state?.trouble?.count ?? 0,
    isCostly: /^too-(slow|heavy)-to-/.test(state?.trouble?.failure.code ?? ''),
    secondLookMs: state?.wantsSecondLook ? settings.CONFIRM_DELAY : undefined,
    landmark: state && signatureToRelocate(state),
    lookAnswered: state?.lookAnswered ?? 0,
  };
}
