interface Batch<T> {
  items: T[];
  start: () => void;
  done: Promise<void>;
}

/**
 * Returns a function that adds an item to a batch, and settles as `run` does for that batch. A batch
 * starts at once after a quiet time or when it has `most` items, and otherwise `gapMs` after the last.
 */
export function batched<T>(
  { gapMs, most }: { gapMs: () => number; most: number },
  run: (items: T[]) => Promise<void>,
): (item: T) => Promise<void> {
  let open: Batch<T> | undefined;
  let startedAt = -Infinity;

  function openBatch(): Batch<T> {
    const { promise: done, resolve: settle }: PromiseWithResolvers<void> = Promise.withResolvers();
    const batch: Batch<T> = {
      items: [],
      done,
      start() {
        if (open !== batch) return;
        [open, startedAt] = [undefined, performance.now()];
        settle(Promise.resolve(batch.items).then(run));
      },
    };
    const waitMs = startedAt + gapMs() - performance.now();
    if (waitMs > 0) setTimeout(batch.start, waitMs);
    else setImmediate(batch.start);
    return batch;
  }

  return (item) => {
    const batch = (open ??= openBatch());
    if (batch.items.push(item) >= most) batch.start();
    return batch.done;
  };
}
