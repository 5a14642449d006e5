import type { Bus } from '../common/bus/bus.js';
import type { Crawl, Verdict } from '../common/bus/messages.js';
import { checked, compare, compareNow } from '../common/bus/topology.js';
import type { Trace } from '../common/check/trace.js';
import type { Outcome } from './read/page.js';

/** The page has changed, and would have answered 304. */
const validatorsLie = (known: Trace | undefined, trace: Trace | undefined): true | undefined =>
  (known?.validators !== undefined &&
    JSON.stringify(known.validators) === JSON.stringify(trace?.validators)) ||
  undefined;

/**
 * Sends what is news, or may be, to the comparator. For the rest one small message to the planner
 * is enough. A part with no outcome is given back undone.
 */
export async function report(
  bus: Bus,
  { checkId, parts }: Crawl,
  host: string,
  outcomes: Outcome[],
  isAsked: boolean,
): Promise<void> {
  const verdicts: Verdict[] = [];
  for (const [at, { targets, known }] of parts.entries()) {
    const { result = null, trace } = outcomes[at] ?? {};
    if (result !== 'unchanged') {
      await bus.publish(isAsked ? compareNow : compare, {
        checkId,
        host,
        targets,
        result,
        trace,
        validatorsLie: validatorsLie(known, trace),
      });
      continue;
    }
    for (const { watchId } of targets)
      verdicts.push({
        scheduleId: watchId,
        failures: 0,
        lookAnswered: 0,
        isUnchanged: true,
        trace,
      });
  }
  if (verdicts.length > 0)
    await bus.publish(checked, { checkId, host, contact: 'answered', done: true, verdicts });
}
