import type { Fingerprint, Validators } from '../common/domain/reading/fingerprint.js';
import { DAY } from '../common/domain/time/duration.js';
import type { Verdict } from '../common/infra/bus/messages.js';
import type { Schedule } from '../common/models/schedule.js';

/** What a check may skip. A trace is kept only while the planner is sure that the baseline came from it. */

/** Every so many checks the body is asked for, in case the site's validators lie. */
const BODY_EVERY = 10;

/** Once a day or so a page is read and compared in full, which also renews its landmark. */
export function fingerprintFor(
  { known: stored, look: manualCheck, lookServed }: Schedule,
  now: number,
): Fingerprint | undefined {
  const isStale = stored && now - stored.since > DAY && stored.uses >= BODY_EVERY;
  return isStale || manualCheck > lookServed ? undefined : stored?.trace;
}

/** Those of the one body that all the baselines came from, if there is one. */
export function validatorsFor(schedules: Schedule[], now: number): Validators | undefined {
  const [first] = schedules;
  const fingerprint = first && fingerprintFor(first, now);
  const mayAsk = (one: Schedule): boolean =>
    !one.validatorsLie && fingerprintFor(one, now)?.body === fingerprint?.body;
  const uses = Math.max(...schedules.map(({ known: stored }) => stored?.uses ?? 0));
  return fingerprint?.body && uses % BODY_EVERY < BODY_EVERY - 1 && schedules.every(mayAsk)
    ? fingerprint.validators
    : undefined;
}

export function fingerprintAfter(
  { known: stored }: Schedule,
  { trace: fingerprint, isUnchanged }: Verdict,
  now: number,
): Schedule['known'] {
  if (!isUnchanged) return fingerprint && { trace: fingerprint, since: now, uses: 0 };
  // What was dropped while the check was out stays dropped.
  return stored && fingerprint && { ...stored, trace: fingerprint, uses: stored.uses + 1 };
}
