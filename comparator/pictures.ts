import type { Pictured, Target } from '../common/bus/messages.js';
import { checked, notify } from '../common/bus/topology.js';
import type { PictureResult } from '../common/check/reading.js';
import type { News } from '../common/models/alert.js';
import { pictureScheduleId } from '../common/models/schedule.js';
import type { Dependencies } from '../common/runtime/service.js';
import { contactOf } from './contact.js';
import { newState, owing } from './decide.js';
import { withSweepTime } from './outbox.js';

async function owePicture(
  deps: Dependencies,
  { watchId, look }: Target,
  checkId: string,
  result: PictureResult,
): Promise<void> {
  const { store, bus, clock } = deps;
  const watch = await store.watches.get(watchId);
  if (!watch || watch.status === 'removed') return;
  if (result.type === 'picture') {
    await store.pictures.modify(watchId, () => ({ id: watchId, jpeg: result.jpeg }));
  }

  const news: News = {
    type: 'picture',
    failure: result.type === 'failure' ? result.failure : null,
  };
  await store.states.modify(watchId, (stored) => {
    const state = stored ?? newState(watchId);
    if (look <= state.pictureAnswered) return undefined;
    const check = { checkId, url: watch.request.url, look };
    const now = clock.now();
    return withSweepTime(owing({ ...state, pictureAnswered: look }, [news], check, now), now);
  });
  await bus.publish(notify, { checkId, chatId: watch.chatId });
}

/** A picture goes through the outbox like any alert, and leaves the baseline alone. */
export async function passPicture(deps: Dependencies, message: Pictured): Promise<void> {
  const { checkId, host, targets, result } = message;
  for (const target of targets) if (result) await owePicture(deps, target, checkId, result);
  const verdicts = targets.map(({ watchId, look }) => {
    return { scheduleId: pictureScheduleId(watchId), failures: 0, lookAnswered: look };
  });
  await deps.bus.publish(checked, { checkId, host, ...contactOf(result), verdicts });
}
