import { createRequire } from 'node:module';
import pLimit from 'p-limit';
import { Piscina } from 'piscina';
import { LIMITS } from '../common/domain/limits.js';
import { failed } from '../common/domain/reading/failure.js';
import type { Reading, Result } from '../common/domain/reading/reading.js';
import { SECOND } from '../common/domain/time/duration.js';
import { isOverBudget, withDeadline } from '../common/infra/runtime/deadline.js';
import type { State } from '../common/models/state.js';
import { decide } from './decide.js';

/** Up to these sizes, a comparison takes less time than a chat would notice. */
const [SMALL_CHARS, SMALL_LINES] = [200_000, 3000];
/** Large results that may wait for the thread. Each holds one of the comparator's lanes. */
const [MAX_WAITING, MAX_WAITING_PER_CHAT] = [8, 2];

function isLarge(reading: Reading | null | undefined): boolean {
  if (reading?.pictures) return true;
  const text = `${reading?.text ?? ''}\n${reading?.boilerplate?.text ?? ''}`;
  return text.length > SMALL_CHARS || text.split('\n', SMALL_LINES + 1).length > SMALL_LINES;
}

export const isLargeResult = (result: Result | null): boolean =>
  result?.type === 'reading' && isLarge(result.reading);

/** Runs `decide`: at once for a small page, and in a worker thread, on a budget, for a large one. */
export class DecidePool {
  /** Tasks queue here and not in the pool, so that waiting does not count against the budget. */
  private readonly oneAtATime = pLimit(1);
  private readonly waitingChats: number[] = [];
  private readonly pool = new Piscina<Parameters<typeof decide>, State | undefined>({
    filename: createRequire(import.meta.url).resolve('#decide-worker'),
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: 20 * SECOND,
    recordTiming: false,
    resourceLimits: { maxOldGenerationSizeMb: LIMITS.compareMemoryMib },
  });

  constructor(private readonly budgetMs = LIMITS.compareMs) {
    // An error after a task was abandoned would otherwise crash the process.
    this.pool.on('error', () => undefined);
  }

  /** Runs `work` for a large result, unless its chat has its share waiting. Resolves to whether it ran. */
  async ifRoomFor(chatId: number, work: () => Promise<void>): Promise<boolean> {
    const { waitingChats } = this;
    const own = waitingChats.filter((id) => id === chatId).length;
    if (own >= MAX_WAITING_PER_CHAT || waitingChats.length >= MAX_WAITING) return false;
    waitingChats.push(chatId);
    await work().finally(() => waitingChats.splice(waitingChats.indexOf(chatId), 1));
    return true;
  }

  /** A comparison over budget counts as a failed check, so the baseline is kept and the user is told. */
  async decide(...task: Parameters<typeof decide>): Promise<State | undefined> {
    const [state, check, context] = task;
    const { baseline, told, noise } = state;
    const isSmall =
      check.result.type === 'failure' ||
      ![check.result.reading, baseline, told, noise.pending?.reading].some(isLarge);
    if (isSmall) return decide(...task);
    try {
      return await this.oneAtATime(() =>
        withDeadline(this.budgetMs, undefined, (signal) => this.pool.run(task, { signal })),
      );
    } catch (error) {
      if (!isOverBudget(error)) throw error;
      return decide(state, { ...check, result: failed('too-slow-to-compare') }, context);
    }
  }

  stop(): Promise<void> {
    return this.pool.destroy();
  }
}
