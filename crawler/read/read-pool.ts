import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { Piscina } from 'piscina';
import { failed, FailureError } from '../../common/check/failure.js';
import type { Result } from '../../common/check/reading.js';
import type { Task } from '../../common/check/request.js';
import { LIMITS } from '../../common/limits.js';
import type { Logger } from '../../common/runtime/logger.js';
import { MINUTE } from '../../common/time/duration.js';
import { withinBudget } from './budget.js';
import type { Page } from './page.js';
import type { ReadTask } from './worker.js';

/** At least two, so that one page running into its limit never holds up all the others. */
const THREADS = Math.max(2, availableParallelism());

/** Reads pages in worker threads, which can be ended when one takes too long or too much memory. */
export class ReadPool {
  /** Tasks queue here and not in the pool, so that waiting does not count against the limit. */
  private readonly turn = pLimit(THREADS);
  private readonly pool = new Piscina<ReadTask, Result[]>({
    filename: createRequire(import.meta.url).resolve('#read-worker'),
    minThreads: 0,
    maxThreads: THREADS,
    idleTimeout: MINUTE,
    resourceLimits: { maxOldGenerationSizeMb: LIMITS.readMemoryMib, stackSizeMb: 8 },
  });

  constructor(private readonly log: Logger) {
    this.pool.on('error', (err: unknown) => log.error({ err }, 'a reading thread failed'));
  }

  /** One result per selection. It never throws. */
  async read(page: Page, selections: Task[]): Promise<Result[]> {
    try {
      return await this.run({ page, selections });
    } catch (error) {
      if (selections.length === 1) return [this.failure(error)];
      // One watch's selector must not fail the others that share its page.
      const results = [];
      for (const selection of selections) results.push(...(await this.read(page, [selection])));
      return results;
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  private run(task: Omit<ReadTask, 'begun'>): Promise<Result[]> {
    return this.turn(() =>
      withinBudget((signal, begun) => this.pool.run({ ...task, begun }, { signal })),
    );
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
