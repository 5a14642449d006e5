/**
 * Chooses the fingerprint and validators that let a check skip work. A fingerprint is kept only
 * while it is certain to be the baseline's.
 */

import type { Fingerprint, Validators } from '../common/domain/reading/fingerprint.js';
import { DAY } from '../common/domain/time/duration.js';
import type { Verdict } from '../common/infra/bus/messages.js';
import type { Schedule } from '../common/models/schedule.js';

/** Every nth check is unconditional, in case the site answers 304 for a page that has changed. */
const BODY_EVERY = 10;

/**
 * Undefined forces a full comparison: for a manual check, and about once a day, which also renews
 * the element signature.
 */
export function fingerprintFor(schedule: Schedule, now: number): Fingerprint | undefined {
  const stored = schedule.known;
  const isStale = stored && now - stored.since > DAY && stored.uses >= BODY_EVERY;
  return isStale || schedule.look > schedule.lookServed ? undefined : stored?.trace;
}

/** The validators for a conditional request, if all the baselines came from the same body. */
export function validatorsFor(schedules: Schedule[], now: number): Validators | undefined {
  const [first] = schedules;
  const fingerprint = first && fingerprintFor(first, now);
  const allowsValidators = (one: Schedule): boolean =>
    !one.validatorsLie && fingerprintFor(one, now)?.body === fingerprint?.body;
  const uses = Math.max(...schedules.map((one) => one.known?.uses ?? 0));
  return fingerprint?.body &&
    uses % BODY_EVERY < BODY_EVERY - 1 &&
    schedules.every(allowsValidators)
    ? fingerprint.validators
    : undefined;
}

export function fingerprintAfter(
  { known: stored }: Schedule,
  { trace: fingerprint, isUnchanged }: Verdict,
  now: number,
): Schedule['known'] {
  if (!isUnchanged) return fingerprint && { trace: fingerprint, since: now, uses: 0 };
  // A fingerprint that was dropped during the check is not restored.
  return stored && fingerprint && { ...stored, trace: fingerprint, uses: stored.uses + 1 };
}
