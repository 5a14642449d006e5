import { LIMITS } from '../../common/domain/limits.js';
import { FailureError } from '../../common/domain/reading/failure.js';

const POLL_MS = 50;
const MIB = 1024 * 1024;
/** On a busy machine a thread gets less than a whole core, but it cannot be waited for for ever. */
const LONGEST_MS = 2.5 * LIMITS.readMs;

/**
 * Runs one read with a signal that aborts at its limits. Node tells neither a thread's CPU time
 * nor its buffers, so the whole process is measured: no thread can have used more than that.
 */
export async function withinBudget<T>(
  read: (signal: AbortSignal, begun: Int32Array) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const begun = new Int32Array(new SharedArrayBuffer(4));
  const measure = () => ({
    at: performance.now(),
    cpu: process.cpuUsage(),
    rss: process.memoryUsage.rss(),
  });
  // Nearly every read is over before the first poll, and is never measured.
  let start: ReturnType<typeof measure> | undefined;
  const watchdog = setInterval(() => {
    // The time that a new thread takes to load is not the page's.
    if (!start || Atomics.load(begun, 0) === 0) start = measure();
    const { user, system } = process.cpuUsage(start.cpu);
    const elapsedMs = performance.now() - start.at;
    if (Math.min(elapsedMs, (user + system) / 1000) > LIMITS.readMs || elapsedMs > LONGEST_MS) {
      controller.abort(new FailureError('too-slow-to-read'));
    } else if (process.memoryUsage.rss() - start.rss > LIMITS.readMemoryMib * MIB) {
      controller.abort(new FailureError('too-heavy-to-read'));
    }
  }, POLL_MS);

  try {
    return await read(controller.signal, begun);
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    clearInterval(watchdog);
  }
}
