import type { ErrandDone, Target } from '../common/bus/messages.js';
import { checked, notify } from '../common/bus/topology.js';
import type { News } from '../common/models/alert.js';
import { errandScheduleId } from '../common/models/errand.js';
import { newState } from '../common/models/state.js';
import type { Watch } from '../common/models/watch.js';
import type { Dependencies } from '../common/runtime/service.js';
import { contactOf } from './contact.js';
import { owing } from './owing.js';
import { forgetIfRemoved, withSweepTime } from './outbox.js';

type Outcome = NonNullable<ErrandDone['result']>;

/** Undefined for a search that a later one has overtaken. */
function newsOf(
  { errand }: ErrandDone,
  result: Outcome,
  { search }: Watch,
  number: number,
): News | undefined {
  const failure = result.type === 'failure' ? result.failure : null;
  if (errand === 'picture') return { type: 'picture', failure };
  const choices = (result.type === 'reading' && result.reading.choices) || [];
  return search?.number === number
    ? { type: 'found', number, search, choices, failure }
    : undefined;
}

async function owe(
  deps: Dependencies,
  message: ErrandDone,
  { watchId, look }: Target,
  result: Outcome,
): Promise<void> {
  const { store, bus, clock } = deps;
  const { checkId, errand } = message;
  const watch = await store.watches.get(watchId);
  const news = watch && watch.status !== 'removed' && newsOf(message, result, watch, look);
  if (!news) return;
  if (result.type === 'picture')
    await store.pictures.modify(watchId, () => ({ id: watchId, jpeg: result.jpeg }));

  await store.states.modify(watchId, (stored) => {
    const state = stored ?? newState(watchId);
    if (look <= state.errandsDone[errand]) return undefined;
    const choices = news.type === 'found' ? news.choices : state.choices;
    const next = {
      ...state,
      chatId: watch.chatId,
      choices,
      errandsDone: { ...state.errandsDone, [errand]: look },
    };
    const now = clock.now();
    return withSweepTime(owing(next, [news], { checkId, url: watch.request.url, look }, now), now);
  });
  await forgetIfRemoved(store, watchId);
  await bus.publish(notify, { checkId, chatId: watch.chatId });
}

/** What an errand brings goes through the outbox like any alert, and leaves the baseline alone. */
export async function passErrand(deps: Dependencies, message: ErrandDone): Promise<void> {
  const { checkId, host, targets, errand, result } = message;
  for (const target of targets) if (result) await owe(deps, message, target, result);
  const verdicts = targets.map(({ watchId, look }) => {
    return { scheduleId: errandScheduleId(watchId, errand), failures: 0, lookAnswered: look };
  });
  await deps.bus.publish(checked, { checkId, host, ...contactOf(result), verdicts });
}
