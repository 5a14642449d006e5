import { routeNames } from '../../common/infra/settings/settings.js';
import type { Schedule } from '../../common/models/schedule.js';
import type { State } from '../../common/models/state.js';
import type { Watch } from '../../common/models/watch.js';
import { countDeferred } from '../delivery/queue.js';
import { releaseAt } from '../delivery/routing.js';
import { usesModel } from '../model/consent.js';
import type { CardFacts } from '../render/card.js';
import { heading } from '../render/heading.js';
import { currentState } from '../render/health.js';
import type { Rich } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';

/** The comparator's state for a watch, unless it dates from before the last edit. */

export const stateOf = async (ctx: ChatContext, watch: Watch): Promise<State | undefined> =>
  currentState(watch, await ctx.parts.store.states.get(watch.id));

/** A watch's title and site, for use in a sentence. */
export const nameOf = async (ctx: ChatContext, watch: Watch): Promise<Rich> =>
  heading(watch, (await stateOf(ctx, watch))?.baseline?.title);

/**
 * Only the planner records a check whose fingerprint matched, so take the later of the two times.
 */
export const lastCheckOf = (state: State, schedule: Schedule | undefined): number | null =>
  Math.max(state.checkedAt ?? 0, schedule?.unchangedAt ?? 0) || null;

export async function factsOf(ctx: ChatContext, watch: Watch): Promise<CardFacts> {
  const { store, clock, settings } = ctx.parts;
  const [state, schedule, chat, waiting, receipt] = await Promise.all([
    stateOf(ctx, watch),
    store.schedules.get(watch.id),
    ctx.loadChat(),
    countDeferred(store, watch.id),
    store.receipts.get(watch.id),
  ]);
  const now = clock.now();
  return {
    watch,
    state: state && { ...state, checkedAt: lastCheckOf(state, schedule) },
    schedule,
    waiting,
    model: settings.LLM_URL ? { isUsed: usesModel(watch) } : undefined,
    hasRoutes: routeNames(settings).length > 0,
    heldByModel: receipt?.held ?? [],
    releaseAt: releaseAt(chat, watch, now, now),
    now,
  };
}
