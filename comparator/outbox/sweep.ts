/**
 * The sweep removes delivered alerts from the outboxes, and reminds the bot of those still pending.
 */

import pLimit from 'p-limit';
import { MINUTE, SECOND } from '../../common/domain/time/duration.js';
import { notify } from '../../common/infra/bus/topology.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import type { Stored } from '../../common/infra/store/collection.js';
import type { Store } from '../../common/infra/store/store.js';
import type { Outbox } from '../../common/models/state.js';
import { moveDiffsToHistory, pruneByCount } from './history.js';

const FIRST_SWEEP_MS = 2 * SECOND;
const SLOWEST_SWEEP_MS = MINUTE;
const SWEEP_POLL_MS = 500;
const BATCH = 100;
/** One at a time, the sweep falls behind the comparisons, and the history grows past its limit. */
const CONCURRENCY = 16;

/**
 * Sets the next sweep. An outbox that stays full (a blocked chat, Telegram down) is swept less and
 * less often.
 */
export function withSweepTime<T extends Outbox>(state: T, now: number): T {
  const oldest = state.outbox[0];
  if (!oldest) return { ...state, sweepAt: null, owedSince: null };
  const waitMs = Math.min(Math.max((now - oldest.at) / 4, FIRST_SWEEP_MS), SLOWEST_SWEEP_MS);
  return { ...state, sweepAt: now + Math.round(waitMs), owedSince: oldest.at };
}

export async function forgetWatch(store: Store, watchId: string): Promise<void> {
  await store.changes.removeWhere({ watchId });
  await store.pictures.remove(watchId);
  await store.pictures.removeWhere({ watchId });
  await store.outlines.remove(watchId);
  await store.states.remove(watchId);
}

/** Call this after a write, which may have recreated the data of a watch that was just removed. */
export async function forgetIfRemoved(store: Store, watchId: string): Promise<void> {
  const watch = await store.watches.get(watchId);
  if (!watch || watch.status === 'removed') await forgetWatch(store, watchId);
}

/** Drops the alerts that the bot has acknowledged, and notifies it again if any remain. */
async function sweepOne(deps: Dependencies, state: Stored<Outbox>, remind: boolean): Promise<void> {
  const { store, bus, clock } = deps;
  const watch = await store.watches.get(state.id);
  if (!watch || watch.status === 'removed') return forgetWatch(store, state.id);

  const delivered = (await store.receipts.get(state.id))?.seq ?? 0;
  const outbox = (await moveDiffsToHistory(store, state)).outbox.filter(
    ({ seq }) => seq > delivered,
  );
  if (outbox.length < state.outbox.length) await pruneByCount(deps, state.id, delivered);
  const swept = withSweepTime({ ...state, chatId: watch.chatId, outbox }, clock.now());
  const pendingSince = watch.suspended ? null : swept.owedSince;
  if (!(await store.outboxes.save({ ...swept, owedSince: pendingSince }, state)))
    await forgetIfRemoved(store, state.id);
  if (remind && outbox[0] && !watch.suspended) {
    await bus.publish(notify, { checkId: outbox[0].checkId, chatId: watch.chatId });
  }
}

/** One round of the sweep. Resolves to how long to sleep. */
export async function sweep(deps: Dependencies): Promise<number> {
  const { store, bus, clock } = deps;
  const where = { sweepAt: { lte: clock.now() } };
  const due = await store.outboxes.find({ where, orderBy: 'sweepAt', limit: BATCH });
  // While the bot is down, more notifications would only pile up.
  const remind = due.length > 0 && (await bus.depth(notify)) < BATCH;
  const limit = pLimit(CONCURRENCY);
  const sweeps = due.map((state) => limit(sweepOne, deps, state, remind));
  // A failure is thrown only once the others have ended, so that none outlasts its round.
  await Promise.allSettled(sweeps);
  await Promise.all(sweeps);
  return due.length === BATCH ? 0 : SWEEP_POLL_MS;
}

/** Makes every non-empty outbox due now, so that pending alerts go out right after a restart. */
export async function sweepAll(deps: Dependencies): Promise<void> {
  const { store, clock } = deps;
  const now = clock.now();
  for (;;) {
    const where = { sweepAt: { gte: now + 1 } };
    const waiting = await store.outboxes.find({ where, limit: BATCH });
    for (const state of waiting) await store.outboxes.save({ ...state, sweepAt: now }, state);
    if (waiting.length < BATCH) return;
  }
}
