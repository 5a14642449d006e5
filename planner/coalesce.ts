/** Finds the watches that one request to a page can serve. */

import type { Stored } from '../common/infra/store/collection.js';
import type { Store } from '../common/infra/store/store.js';
import type { Schedule } from '../common/models/schedule.js';
import { nextSlot } from './next-check.js';

export const MAX_WATCHES_PER_CHECK = 2000;
/** Pages with at most this many watches are read whole, all in one query. */
const FEW = 8;

export interface Coalesced {
  /** The earliest first. */
  schedules: Stored<Schedule>[];
  /** The end of any long wait that a watch of the page has been asked for. */
  restUntil: number;
}

const isDue = ({ nextAt }: Schedule, now: number): boolean => nextAt !== null && nextAt <= now;

/**
 * For the page of each of `due`: its due watches, plus slower ones that would fall due before its
 * next check and so need a request of their own. For example, an hourly watch joins the check of a
 * 5-minute watch.
 */
export async function coalesce(
  store: Store,
  due: Stored<Schedule>[],
  now: number,
): Promise<Map<string, Coalesced>> {
  const scheduled = (pages: string[]) => ({ page: { in: pages }, nextAt: { gte: 0 } });
  const pages = due.map(({ page }) => page);
  const counts = await store.schedules.countBy('page', scheduled(pages));
  const countOf = (page: string): number => counts.get(page) ?? 0;
  const small = pages.filter((page) => countOf(page) > 1 && countOf(page) <= FEW);
  const ofSmall = small.length > 0 ? await store.schedules.find({ where: scheduled(small) }) : [];
  ofSmall.sort((a, b) => (a.nextAt ?? 0) - (b.nextAt ?? 0));

  async function forPage(found: Stored<Schedule>): Promise<[string, Coalesced]> {
    const { page } = found;
    const upTo = (lte: number | undefined, limit: number) =>
      store.schedules.find({ where: { page, nextAt: { gte: 0, lte } }, orderBy: 'nextAt', limit });
    const isLarge = countOf(page) > FEW;
    const few = countOf(page) > 1 ? ofSmall.filter((one) => one.page === page) : [found];
    const first = isLarge ? await upTo(undefined, FEW) : few;
    const shortestMs = Math.min(
      ...first.filter((one) => isDue(one, now) && one.isRoutine).map((one) => one.intervalMs),
    );
    const until = shortestMs < Infinity ? nextSlot(page, shortestMs, now) - 1 : now;
    const schedules = (isLarge ? await upTo(until, MAX_WATCHES_PER_CHECK) : first).filter(
      (one) =>
        isDue(one, now) ||
        (one.isRoutine && one.intervalMs > shortestMs && (one.nextAt ?? Infinity) <= until),
    );
    return [page, { schedules, restUntil: Math.max(0, ...first.map((one) => one.restUntil ?? 0)) }];
  }
  return new Map(await Promise.all(due.map(forPage)));
}
