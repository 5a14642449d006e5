import type { JobResult, Target } from '../common/infra/bus/messages.js';
import { checked, notify } from '../common/infra/bus/topology.js';
import type { Dependencies } from '../common/infra/runtime/service.js';
import type { News } from '../common/models/alert.js';
import { jobScheduleId } from '../common/models/one-off-job.js';
import { newState } from '../common/models/state.js';
import type { Watch } from '../common/models/watch.js';
import { contactOf } from './compare.js';
import { enqueue } from './outbox/enqueue.js';
import { forgetIfRemoved, withSweepTime } from './outbox/sweep.js';

type Outcome = NonNullable<JobResult['result']>;

/** Undefined for a search that a later one has overtaken. */
function newsOf(
  { errand: jobType }: JobResult,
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
  { watchId, look: manualCheck }: Target,
  result: Outcome,
): Promise<void> {
  const { store, bus, clock } = deps;
  const { checkId, errand: jobType } = message;
  const watch = await store.watches.get(watchId);
  const news = watch && watch.status !== 'removed' && newsOf(message, result, watch, manualCheck);
  if (!news) return;
  if (result.type === 'picture')
    await store.pictures.modify(watchId, () => ({ id: watchId, jpeg: result.jpeg }));

  await store.states.modify(watchId, (stored) => {
    const state = stored ?? newState(watchId);
    if (manualCheck <= state.errandsDone[jobType]) return undefined;
    const choices = news.type === 'found' ? news.choices : state.choices;
    const next = {
      ...state,
      chatId: watch.chatId,
      choices,
      errandsDone: { ...state.errandsDone, [jobType]: manualCheck },
    };
    const now = clock.now();
    return withSweepTime(
      enqueue(next, [news], { checkId, url: watch.request.url, look: manualCheck }, now),
      now,
    );
  });
  await forgetIfRemoved(store, watchId);
  await bus.publish(notify, { checkId, chatId: watch.chatId });
}

/** What an errand brings goes through the outbox like any alert, and leaves the baseline alone. */
export async function handleJobResult(deps: Dependencies, message: JobResult): Promise<void> {
  const { checkId, host, targets, errand: jobType, result } = message;
  for (const target of targets) if (result) await saveResult(deps, message, target, result);
  const verdicts = targets.map(({ watchId, look: manualCheck }) => {
    return { scheduleId: jobScheduleId(watchId, jobType), failures: 0, lookAnswered: manualCheck };
  });
  await deps.bus.publish(checked, { checkId, host, ...contactOf(result), verdicts });
}
