import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { LIMITS } from '../../common/domain/limits.js';
import { failed, FailureError } from '../../common/domain/reading/failure.js';
import type { Result } from '../../common/domain/reading/reading.js';
import type { Task } from '../../common/domain/reading/request.js';
import { MINUTE } from '../../common/domain/time/duration.js';
import type { Logger } from '../../common/infra/runtime/logger.js';
import type { RawPage, Redirect } from '../fetch/unpack.js';
import type { Outcome, Page, Part } from './page.js';
import { ReadQueue, type ReadOwner } from './read-queue.js';
import type { ReadTask } from './worker.js';

/** At least two, so that one slow page cannot block all the others. */
const THREADS = Math.max(2, availableParallelism());

/** For a read with no previous fingerprint, whose outcome is never "unchanged". */
export const resultOf = ({ result }: Outcome): Result =>
  result === 'unchanged' ? failed('unreadable') : result;

const newPool = (maxThreads: number): Piscina<ReadTask, Outcome[] | Redirect> =>
  new Piscina<ReadTask, Outcome[] | Redirect>({
    filename: createRequire(import.meta.url).resolve('#read-worker'),
    minThreads: 0,
    maxThreads,
    idleTimeout: MINUTE,
    recordTiming: false,
    resourceLimits: {
      maxOldGenerationSizeMb: LIMITS.readMemoryMib,
      maxYoungGenerationSizeMb: 24,
      stackSizeMb: 8,
    },
  });

/** Reads pages in worker threads, which can be ended when one takes too long or too much memory. */
export class ReadPool {
  /** Tasks queue here and not in the pool, so that waiting does not count against the limit. */
  private readonly queue = new ReadQueue(THREADS);
  private readonly pools = { ordinary: newPool(THREADS + 1), spare: newPool(1) };

  constructor(private readonly log: Logger) {
    for (const pool of Object.values(this.pools))
      pool.on('error', (err: unknown) => log.error({ err }, 'a reading thread failed'));
  }

  /** One outcome per part. It never throws. */
  async readChanged(
    raw: RawPage,
    parts: Part[],
    owner: ReadOwner = {},
  ): Promise<Outcome[] | Redirect> {
    try {
      const outcomes = await this.queue.run(owner, (thread) =>
        withinBudget((signal, begun) => this.pools[thread].run({ raw, parts, begun }, { signal })),
      );
      return outcomes ?? parts.map(() => ({ result: failed('too-slow-to-read') }));
    } catch (error) {
      if (parts.length === 1) return [{ result: this.failure(error) }];
      // One watch's selector must not fail the others that share its page.
      const outcomes = [];
      for (const part of parts) {
        const alone = await this.readChanged(raw, [part], owner);
        if ('redirectTo' in alone) return alone;
        outcomes.push(...alone);
      }
      return outcomes;
    }
  }

  /** One result per selection. It never throws. */
  async read(page: Page, selections: Task[]): Promise<Result[]> {
    const outcomes = await this.readChanged(
      page,
      selections.map((selection) => ({ selection })),
    );
    return 'redirectTo' in outcomes ? [] : outcomes.map(resultOf);
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.pools).map((pool) => pool.destroy()));
  }

  private failure(err: unknown): Result {
    if (err instanceof FailureError) return err.result;
    if (err instanceof Error && 'code' in err && err.code === 'ERR_WORKER_OUT_OF_MEMORY') {
      return failed('too-heavy-to-read');
    }
    this.log.error({ err }, 'a page could not be read');
    return failed('unreadable');
  }
}

const POLL_MS = 50;
const MIB = 1024 * 1024;
/** A wall-clock limit, for a busy machine on which the thread gets little CPU time. */
const LONGEST_MS = 2.5 * LIMITS.readMs;

/**
 * Runs one read with a signal that aborts at the CPU or memory limit. A thread's own figures leave
 * out its buffers and its garbage collection, so the whole process is measured as an upper bound.
 */
async function withinBudget<T>(
  read: (signal: AbortSignal, begun: Int32Array) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const begun = new Int32Array(new SharedArrayBuffer(4));
  const measure = () => ({
    at: performance.now(),
    cpu: process.cpuUsage(),
    rss: process.memoryUsage.rss(),
  });
  // Measuring starts at the first poll, so most reads finish without that cost.
  let start: ReturnType<typeof measure> | undefined;
  const watchdog = setInterval(() => {
    // A new thread's start-up time does not count towards the limit.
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
