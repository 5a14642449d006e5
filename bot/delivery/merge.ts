/** Bounds what is held for a watch, by merging its alerts once they are too many or too large. */

import { unpackDiff } from '../../common/domain/large-diff.js';
import type { Store } from '../../common/infra/store/store.js';
import type { NewsOf } from '../../common/models/alert.js';
import { changeId } from '../../common/models/change.js';
import type { DeferredAlert } from '../../common/models/delivery.js';
import { netDiff, withinSize } from './net-diff.js';
import { saveReceipt, type DeliveryParts } from './outbox.js';
import { findDeferred } from './queue.js';

const MAX_HELD = 20;
/** Sizes are in characters of JSON. */
const MAX_HELD_SIZE = 1_000_000;
const MAX_MERGED_SIZE = 250_000;

/** Leaves the merge to the receiving chat's round, so that no alert is merged while it is being sent. */
export function requestMerge({ toMerge, wake }: DeliveryParts, to: number, watchId: string): void {
  toMerge.getOrInsert(to, new Set()).add(watchId);
  wake(to);
}

/** Runs the merges requested for a chat. If a crash loses a request, the next alert repeats it. */
export async function mergeHeld(deps: DeliveryParts, chatId: number): Promise<void> {
  const watchIds = deps.toMerge.get(chatId) ?? [];
  deps.toMerge.delete(chatId);
  for (const watchId of watchIds) await mergeWatch(deps, String(chatId), watchId);
}

async function mergeWatch(deps: DeliveryParts, to: string, watchId: string): Promise<void> {
  const { store, clock } = deps;
  await finishMerges(store);
  const held = (await findDeferred(store, { where: { watchId } }))
    .filter((one) => one.to === to && one.dueAt > clock.now() && !one.isTextOut)
    .sort((a, b) => a.alert.seq - b.alert.seq);
  if (held.length <= MAX_HELD && JSON.stringify(held).length <= MAX_HELD_SIZE) return;

  // A crash may have left them unacknowledged, and they must not be deferred again.
  await saveReceipt(deps, watchId, { seq: held.at(-1)?.alert.seq });
  for (const type of new Set(held.map(({ alert }) => alert.news.type))) {
    const group = held.filter(({ alert }) => alert.news.type === type);
    const last = group.at(-1);
    // Each of these notices is about something else, and is raised only once.
    if (last && group.length > 1 && type !== 'partial' && type !== 'switched')
      await store.deliveries.save(mergedAlert(group, last));
  }
  await finishMerges(store);
}

/**
 * Removes the alerts that a merged one replaces. A merge takes several writes, so call this before
 * reading the queue, in case one was cut short.
 */
export async function finishMerges(store: Store): Promise<void> {
  for (const merged of await findDeferred(store, { where: { isMerging: true } })) {
    await store.deliveries.removeWhere({ id: { in: merged.replaces ?? [] } });
    await store.deliveries.save({ ...merged, isMerging: undefined, replaces: undefined }, merged);
  }
}

/** Changes become their net change. Of any other type, such as failures, the last one stands. */
function mergedAlert(group: DeferredAlert[], last: DeferredAlert): DeferredAlert {
  const changes = group.flatMap(({ alert: { news } }) => (news.type === 'change' ? news : []));
  const { diff, isCut } = withinSize(
    netDiff(changes.map((one) => unpackDiff(one.diff ?? []))),
    MAX_MERGED_SIZE,
  );
  return {
    ...last,
    id: `${changeId(last.watchId, last.alert.seq)}:merged`,
    wasHeld: true,
    alert: changes.length > 0 ? { ...last.alert, news: { ...netNews(changes), diff } } : last.alert,
    merged: {
      count: group.reduce((sum, { merged }) => sum + (merged?.count ?? 1), 0),
      isCut: isCut || group.some(({ merged }) => merged?.isCut),
    },
    isMerging: true,
    replaces: group.map(({ id }) => id),
  };
}

export function netNews(changes: NewsOf<'change'>[]): Omit<NewsOf<'change'>, 'diff'> {
  const moves = changes.flatMap(({ move }) => move ?? []);
  const [first, last] = [moves[0], moves.at(-1)];
  const hasMoved = first && last && JSON.stringify(first.before) !== JSON.stringify(last.after);
  const isWholeNews = changes.every(({ move }) => move?.isWholeNews);
  return {
    type: 'change',
    // "The lowest since" was worked out for the last step, and may not be true of the whole move.
    move: hasMoved ? { ...last, before: first.before, lowestSince: null, isWholeNews } : undefined,
    fired: changes.at(-1)?.fired,
    allNew: changes.findLast(({ allNew }) => allNew)?.allNew,
    asksAboutFlips: changes.some(({ asksAboutFlips }) => asksAboutFlips) || undefined,
  };
}
