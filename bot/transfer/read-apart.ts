import { createRequire } from 'node:module';
import pLimit from 'p-limit';
import { Piscina } from 'piscina';
import { LIMITS } from '../../common/domain/limits.js';
import { withDeadline } from '../../common/infra/runtime/deadline.js';
import type { Contents, Unreadable } from './draft.js';

/** Files queue here, so that waiting does not count against the deadline. */
const turn = pLimit(1);

const isOverLimit = (error: unknown): boolean =>
  error instanceof Error &&
  (error.name === 'AbortError' || ('code' in error && error.code === 'ERR_WORKER_OUT_OF_MEMORY'));

async function readInThread(bytes: Uint8Array, deadlineMs: number): Promise<Contents | Unreadable> {
  const thread = new Piscina<Uint8Array, Contents | Unreadable>({
    filename: createRequire(import.meta.url).resolve('#import-worker'),
    minThreads: 0,
    maxThreads: 1,
    resourceLimits: { maxOldGenerationSizeMb: LIMITS.readMemoryMib },
  });
  // A thread that fails after its task was given up has nobody to tell.
  thread.on('error', () => undefined);
  try {
    return await withDeadline(deadlineMs, undefined, (signal) => thread.run(bytes, { signal }));
  } catch (error) {
    if (isOverLimit(error)) return { problem: 'too-heavy' };
    throw error;
  } finally {
    await thread.destroy();
  }
}

/** Reads a file in a thread of its own. Rejects only if no thread can be started. */
export function readApart(
  bytes: Uint8Array,
  deadlineMs = LIMITS.importReadMs,
): Promise<Contents | Unreadable> {
  if (bytes.length > LIMITS.importBytes) return Promise.resolve({ problem: 'too-large' });
  return turn(() => readInThread(bytes, deadlineMs));
}
