import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { Piscina } from 'piscina';
import { LIMITS } from '../../common/domain/limits.js';
import { failed, FailureError } from '../../common/domain/reading/failure.js';
import type { Result } from '../../common/domain/reading/reading.js';
import type { Task } from '../../common/domain/reading/request.js';
import { MINUTE } from '../../common/domain/time/duration.js';
import type { Logger } from '../../common/infra/runtime/logger.js';
import type { Onward, Packed } from '../fetch/unpack.js';
import { withinBudget } from './budget.js';
import type { Outcome, Page, Part } from './page.js';
import type { ReadTask } from './worker.js';

/** At least two, so that one page running into its limit never holds up all the others. */
const THREADS = Math.max(2, availableParallelism());

/** Longer than a thread takes to load and warm up, or every start would count as a backlog. */
const BACKLOG_MS = 4000;

/** With nothing known, there is always a result. */
export const resultOf = ({ result }: Outcome): Result =>
  result === 'unchanged' ? failed('unreadable') : result;

/** Reads pages in worker threads, which can be ended when one takes too long or too much memory. */
export class ReadPool {
  /** Tasks queue here and not in the pool, so that waiting does not count against the limit. */
  private readonly turn = pLimit(THREADS);
  /** A backlog waits here first, so that a page which a person is waiting for passes it. */
  private readonly backlog = pLimit(1);
  private widening?: NodeJS.Timeout;
  private readonly pool = new Piscina<ReadTask, Outcome[] | Onward>({
    filename: createRequire(import.meta.url).resolve('#read-worker'),
    minThreads: 0,
    maxThreads: THREADS,
    idleTimeout: MINUTE,
    recordTiming: false,
    // The chat's replies are the main thread's, and it must not have to compete for a core.
    niceIncrement: 5,
    resourceLimits: {
      maxOldGenerationSizeMb: LIMITS.readMemoryMib,
      maxYoungGenerationSizeMb: 24,
      stackSizeMb: 8,
    },
  });

  constructor(private readonly log: Logger) {
    this.pool.on('error', (err: unknown) => log.error({ err }, 'a reading thread failed'));
  }

  /** One outcome per part. It never throws. */
  async readChanged(packed: Packed, parts: Part[], isAsked = false): Promise<Outcome[] | Onward> {
    const run = () =>
      this.turn(() =>
        withinBudget((signal, begun) => this.pool.run({ packed, parts, begun }, { signal })),
      );
    try {
      return await (isAsked ? run() : this.inBacklog(run));
    } catch (error) {
      if (parts.length === 1) return [{ result: this.failure(error) }];
      // One watch's selector must not fail the others that share its page.
      const outcomes = [];
      for (const part of parts) {
        const alone = await this.readChanged(packed, [part], isAsked);
        if ('onward' in alone) return alone;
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
    return 'onward' in outcomes ? [] : outcomes.map(resultOf);
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  /** A thread takes 60 MiB, so more than one are used only for a backlog that lasts. */
  private async inBacklog<T>(run: () => Promise<T>): Promise<T> {
    const { backlog } = this;
    this.widening ??= setTimeout(() => (backlog.concurrency = THREADS), BACKLOG_MS).unref();
    try {
      return await backlog(run);
    } finally {
      if (backlog.pendingCount + backlog.activeCount <= 1) {
        clearTimeout(this.widening);
        [this.widening, backlog.concurrency] = [undefined, 1];
      }
    }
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
