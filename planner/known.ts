import type { Verdict } from '../common/bus/messages.js';
import type { Trace, Validators } from '../common/check/trace.js';
import type { Schedule } from '../common/models/schedule.js';
import { DAY } from '../common/time/duration.js';

/** What a check may skip. A trace is kept only while the planner is sure that the baseline came from it. */

/** Every so many checks the body is asked for, in case the site's validators lie. */
const BODY_EVERY = 10;

/** Once a day or so a page is read and compared in full, which also renews its landmark. */
export function traceFor({ known, look, lookServed }: Schedule, now: number): Trace | undefined {
  const isStale = known && now - known.since > DAY && known.uses >= BODY_EVERY;
  return isStale || look > lookServed ? undefined : known?.trace;
}

/** Those of the one body that all the baselines came from, if there is one. */
export function validatorsFor(schedules: Schedule[], now: number): Validators | undefined {
  const [first] = schedules;
  const trace = first && traceFor(first, now);
  const mayAsk = (one: Schedule): boolean =>
    !one.validatorsLie && traceFor(one, now)?.body === trace?.body;
  const uses = Math.max(...schedules.map(({ known }) => known?.uses ?? 0));
  return trace?.body && uses % BODY_EVERY < BODY_EVERY - 1 && schedules.every(mayAsk)
    ? trace.validators
    : undefined;
}

export function knownAfter(
  { known }: Schedule,
  { trace, isUnchanged }: Verdict,
  now: number,
): Schedule['known'] {
  if (!isUnchanged) return trace && { trace, since: now, uses: 0 };
  // What was dropped while the check was out stays dropped.
  return known && trace && { ...known, trace, uses: known.uses + 1 };
}
