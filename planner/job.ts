/** Makes the message that tells a crawler what to fetch. */

import type { Crawl, Target } from '../common/infra/bus/messages.js';
import type { Schedule } from '../common/models/schedule.js';
import { fingerprintFor, validatorsFor } from './fingerprints.js';
import { hasManualCheck, START_WITHIN_MS } from './schedule.js';

export function jobFor(
  schedules: [Schedule, ...Schedule[]],
  { checkId, chatId }: Pick<Crawl, 'checkId' | 'chatId'>,
  now: number,
): Crawl {
  const [{ errand, request, fetcher, session }] = schedules;
  return {
    checkId,
    chatId,
    isInteractive: schedules.some(hasManualCheck),
    errand,
    startBy: now + START_WITHIN_MS,
    request,
    fetcher,
    session,
    parts: partsOf(schedules, now),
    validators: validatorsFor(schedules, now),
  };
}

/** Watches with the same selection and fingerprint share a part, which the crawler reads once. */
function partsOf(schedules: Schedule[], now: number): Crawl['parts'] {
  const parts = new Map<string, Crawl['parts'][number]>();
  for (const schedule of schedules) {
    const { selection } = schedule;
    const fingerprint = fingerprintFor(schedule, now);
    const key = schedules.length > 1 ? JSON.stringify([selection, fingerprint]) : '';
    const part = parts.get(key) ?? { selection, known: fingerprint, targets: [] };
    part.targets.push(targetOf(schedule));
    parts.set(key, part);
  }
  return [...parts.values()];
}

export const targetOf = ({ watchId, revision, order, look }: Schedule): Target => ({
  watchId,
  revision,
  order,
  look,
});
