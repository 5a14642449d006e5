import pLimit from 'p-limit';
import type { Compare, Target, Verdict } from '../common/bus/messages.js';
import { checked, config, notify } from '../common/bus/topology.js';
import { isSilence } from '../common/check/failure.js';
import type { Result } from '../common/check/reading.js';
import { newState, type State } from '../common/models/state.js';
import { isRunning, type Watch } from '../common/models/watch.js';
import { idOf } from '../common/noise/rule.js';
import type { Dependencies } from '../common/runtime/service.js';
import { contactOf } from './contact.js';
import { decide, isSettled, landmarkToSeek, type Context } from './decide.js';
import { archived } from './history.js';
import { outageSince } from './outage.js';
import { forgetIfRemoved, withSweepTime } from './outbox.js';
import { lastingAfter } from './trouble.js';

/** Of the watches that share one reading. */
const AT_ONCE = 16;

async function circumstances(
  deps: Dependencies,
  { trouble }: State,
  { filters, when, request, selection }: Watch,
): Promise<Context> {
  const mayBeOutage = trouble && !trouble.told && isSilence(trouble.failure);
  const now = deps.clock.now();
  return {
    now,
    filters,
    when,
    subject: idOf([request.url, selection.selector]),
    confirms: deps.settings.CONFIRM_DELAY > 0,
    lastingAfter: lastingAfter(deps.settings.RETRY_DELAYS),
    outageSince: mayBeOutage ? await outageSince(deps.store, trouble.since, now) : null,
  };
}

/** Saves what one watch makes of a result, in one write, and tells the bot if it owes anything. */
async function record(
  deps: Dependencies,
  { watchId, ...target }: Target,
  checkId: string,
  result: Result,
): Promise<{ state?: State; isFromThis?: boolean }> {
  const { store, bus, log } = deps;
  const watch = await store.watches.get(watchId);
  // Its schedule has outlived it, as after a restore, and the planner drops that on hearing of it.
  if (!watch) await bus.publish(config, { watchId });
  if (!watch || watch.status === 'removed' || target.revision < watch.revision) return {};

  // A check that is run twice can bring two readings under one order, and only the first counts.
  let isFromThis = false;
  const state = await store.states.modify(watchId, async (stored) => {
    isFromThis = false;
    const current = {
      ...(stored ? await archived(store, stored) : newState(watchId)),
      chatId: watch.chatId,
    };
    // Paused in mid-check: the baseline stays, so a change is still found after /resume.
    if (!isRunning(watch) && target.look <= current.lookAnswered) return undefined;
    const context = await circumstances(deps, current, watch);
    const next = decide(current, { ...target, checkId, url: watch.request.url, result }, context);
    isFromThis = next !== undefined;
    const startsOwing = next?.sweepAt === null && next.outbox.length > 0;
    return startsOwing ? withSweepTime(next, context.now) : next;
  });

  if (state?.version === 1) await forgetIfRemoved(store, watchId);

  const owed = state?.outbox.filter((alert) => alert.checkId === checkId) ?? [];
  log.info({ checkId, watchId, owes: owed.map(({ news }) => news.type) }, 'check compared');
  if (owed.length > 0) await bus.publish(notify, { checkId, chatId: watch.chatId });
  return { state, isFromThis };
}

export async function compareCheck(deps: Dependencies, message: Compare): Promise<void> {
  const { checkId, host, targets, result, trace, validatorsLie } = message;
  const verdicts = await pLimit(AT_ONCE).map(targets, async (target): Promise<Verdict> => {
    const { state, isFromThis } = result ? await record(deps, target, checkId, result) : {};
    const baseline = state?.revision === target.revision ? state.baseline : null;
    return {
      trace: state && isFromThis && isSettled(state) ? trace : undefined,
      validatorsLie,
      isText: (baseline && !baseline.product) || undefined,
      scheduleId: target.watchId,
      failures: state?.trouble?.count ?? 0,
      isCostly: /^too-(slow|heavy)-to-read$/.test(state?.trouble?.failure.code ?? ''),
      secondLookMs: state?.wantsSecondLook ? deps.settings.CONFIRM_DELAY : undefined,
      landmark: state && landmarkToSeek(state),
      lookAnswered: state?.lookAnswered ?? 0,
    };
  });
  await deps.bus.publish(checked, { checkId, host, ...contactOf(result), verdicts });
}
