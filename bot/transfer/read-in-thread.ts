import { createRequire } from 'node:module';
import pLimit from 'p-limit';
import { Piscina } from 'piscina';
import { LIMITS } from '../../common/domain/limits.js';
import { isOverBudget, withDeadline } from '../../common/infra/runtime/deadline.js';
import type { Contents, Unreadable } from './draft.js';

/** Files are read one at a time. The deadline starts only when a file leaves this queue. */
const oneAtATime = pLimit(1);

async function runThread(bytes: Uint8Array, deadlineMs: number): Promise<Contents | Unreadable> {
  const thread = new Piscina<Uint8Array, Contents | Unreadable>({
    filename: createRequire(import.meta.url).resolve('#import-worker'),
    minThreads: 0,
    maxThreads: 1,
    resourceLimits: { maxOldGenerationSizeMb: LIMITS.readMemoryMib },
  });
  // An error after the task was abandoned would otherwise be unhandled and crash the process.
  thread.on('error', () => undefined);
  try {
    return await withDeadline(deadlineMs, undefined, (signal) => thread.run(bytes, { signal }));
  } catch (error) {
    if (isOverBudget(error)) return { problem: 'too-heavy' };
    throw error;
  } finally {
    await thread.destroy();
  }
}

/**
 * Parses a file in a worker thread with a time and memory limit. Rejects only if the thread cannot
 * start.
 */
export function readInThread(
  bytes: Uint8Array,
  deadlineMs = LIMITS.importReadMs,
): Promise<Contents | Unreadable> {
  if (bytes.length > LIMITS.importBytes) return Promise.resolve({ problem: 'too-large' });
  return oneAtATime(() => runThread(bytes, deadlineMs));
}
