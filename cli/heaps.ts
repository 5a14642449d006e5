import { setFlagsFromString } from 'node:v8';
import { SECOND } from '../common/domain/time/duration.js';

const SPAN_MS = 10 * SECOND;
/** Of the main thread's time. */
const BUSY_SHARE = 1 / 3;

/** How far a heap may outgrow what is in use before it is collected. 0 leaves it to V8. */
const allowGrowth = (percent: number): void =>
  setFlagsFromString(`--heap-growing-percent=${percent}`);

/**
 * V8 lets each thread's heap grow to four times what is in use. To collect sooner saves a fifth of
 * the memory and can nearly double a check's CPU, so it is done only while there is CPU to spare.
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
