import { addressAt } from '../common/domain/reading/request.js';
import { endOf, type ReportEnd } from '../common/infra/bus/check-ends.js';
import type { JobResult, Target } from '../common/infra/bus/messages.js';
import { notify } from '../common/infra/bus/topology.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { News } from '../common/models/alert.js';
import { jobScheduleId, type OneOffJob } from '../common/models/one-off-job.js';
import { newState } from '../common/models/state.js';
import type { Watch } from '../common/models/watch.js';
import { enqueue } from './outbox/enqueue.js';
import { forgetIfRemoved, withSweepTime } from './outbox/sweep.js';

type Outcome = NonNullable<JobResult['result']>;

/** Undefined for a search that a later one has replaced. */
function newsOf(
  jobType: OneOffJob,
  result: Outcome,
  { search }: Watch,
  number: number,
): News | undefined {
  const failure = result.type === 'failure' ? result.failure : null;
  if (jobType === 'picture') return { type: 'picture', failure };
  const choices = (result.type === 'reading' && result.reading.choices) || [];
  return search?.number === number
    ? { type: 'found', number, search, choices, failure }
    : undefined;
}

async function saveResult(
  deps: Dependencies,
  message: JobResult,
  { watchId, look: jobNumber }: Target,
  result: Outcome,
): Promise<void> {
  const { store, bus, clock } = deps;
  const { checkId, errand: jobType } = message;
  const watch = await store.watches.get(watchId);
  const news = watch && watch.status !== 'removed' && newsOf(jobType, result, watch, jobNumber);
  if (!news) return;
  if (news.type === 'found' && news.search.type === 'outline') {
    const outline = {
      id: watchId,
      at: clock.now(),
      search: jobNumber,
      parts: news.choices,
      failure: news.failure,
    };
    await store.outlines.modify(watchId, () => outline);
    return forgetIfRemoved(store, watchId);
  }
  if (news.type === 'picture' && watch.marks?.search !== undefined) {
    const picture =
      result.type === 'picture' && result.places ? { ...result.places, jpeg: result.jpeg } : null;
    // A picture from before the last request is of other parts.
    if (jobNumber === watch.pictures)
      await store.outlines.modify(watchId, (outline) =>
        outline && outline.search === watch.marks?.search ? { ...outline, picture } : undefined,
      );
    return;
  }
  if (result.type === 'picture')
    await store.pictures.modify(watchId, () => ({ id: watchId, jpeg: result.jpeg }));

  await store.states.modify(watchId, (stored) => {
    const state = stored ?? newState(watchId);
    if (jobNumber <= state.errandsDone[jobType]) return undefined;
    const choices = news.type === 'found' ? news.choices : state.choices;
    const next = {
      ...state,
      chatId: watch.chatId,
      choices,
      errandsDone: { ...state.errandsDone, [jobType]: jobNumber },
    };
    const now = clock.now();
    return withSweepTime(
      enqueue(next, [news], { checkId, url: addressAt(watch.request, now), look: jobNumber }, now),
      now,
    );
  });
  await forgetIfRemoved(store, watchId);
  await bus.publish(notify, { checkId, chatId: watch.chatId });
}

/**
 * The result of a one-off job goes through the outbox like any alert, and does not touch the
 * baseline.
 */
export async function handleJobResult(
  deps: Dependencies & { reportEnd: ReportEnd },
  message: JobResult,
): Promise<void> {
  const { targets, errand: jobType, result } = message;
  for (const target of targets) if (result) await saveResult(deps, message, target, result);
  const verdicts = targets.map(({ watchId, look: jobNumber }) => {
    return { scheduleId: jobScheduleId(watchId, jobType), failures: 0, lookAnswered: jobNumber };
  });
  await deps.reportEnd(endOf(message, verdicts));
}
