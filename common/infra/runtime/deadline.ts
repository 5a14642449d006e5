import { once } from 'node:events';

/** Runs `work` with a signal that aborts after `ms`, or as soon as `parent` does. */
export async function withDeadline<T>(
  ms: number,
  parent: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  // Not AbortSignal.any, which keeps the timer and the link to the parent until garbage collection.
  const controller = new AbortController();
  const follow = (): void => controller.abort(parent?.reason);
  const timer = setTimeout(
    () => controller.abort(new DOMException(`No answer within ${ms} ms`, 'TimeoutError')),
    ms,
  );
  if (parent?.aborted) follow();
  parent?.addEventListener('abort', follow);
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    parent?.removeEventListener('abort', follow);
  }
}

/** Settles as `promise` does, or rejects once `signal` aborts. The work itself goes on. */
export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void =>
      reject(signal.reason instanceof Error ? signal.reason : new Error('Aborted'));
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Settles as `promise` does, or rejects after `ms`. The work itself goes on. */
export const withTimeout = <T>(ms: number, promise: Promise<T>): Promise<T> =>
  withDeadline(ms, undefined, (signal) => unlessAborted(promise, signal));

/** Waits at most `ms` for `promise`, and ignores its result or error. */
export async function waitAtMost(ms: number, promise: Promise<unknown>): Promise<void> {
  await withTimeout(ms, promise).catch(() => undefined);
}

export const whenAborted = (signal: AbortSignal): Promise<unknown> =>
  signal.aborted ? Promise.resolve() : once(signal, 'abort');

/** True if a worker thread's task was ended by its deadline or by the thread's memory limit. */
export const isOverBudget = (error: unknown): boolean =>
  error instanceof Error &&
  (error.name === 'AbortError' || ('code' in error && error.code === 'ERR_WORKER_OUT_OF_MEMORY'));
