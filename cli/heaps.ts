import { setFlagsFromString } from 'node:v8';
import { SECOND } from '../common/domain/time/duration.js';

const SPAN_MS = 10 * SECOND;
/** The main thread's utilisation above which the process counts as busy. */
const BUSY_SHARE = 1 / 3;

/** How far a heap may outgrow what is in use before it is collected. 0 leaves it to V8. */
const allowGrowth = (percent: number): void =>
  setFlagsFromString(`--heap-growing-percent=${percent}`);

/**
 * V8 lets each heap grow to four times its live size. Collecting sooner saves a fifth of the memory
 * but can nearly double a check's CPU time, so it is done only while the process is not busy.
 */
export function keepHeapsSmall(): void {
  let last = performance.eventLoopUtilization();
  function adjust(): void {
    const { utilization } = performance.eventLoopUtilization(last);
    last = performance.eventLoopUtilization();
    allowGrowth(utilization > BUSY_SHARE ? 0 : 25);
  }
  allowGrowth(25);
  setInterval(adjust, SPAN_MS).unref();
}
