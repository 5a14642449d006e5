/**
 * Returns a function that adds an item to a batch, and settles as `run` does for that batch. A batch
 * starts at once after a quiet time, and otherwise `gapMs` after the one before it.
 */
export function batched<T, R>(
  gapMs: () => number,
  run: (items: T[]) => Promise<R>,
): (item: T) => Promise<R> {
  let open: { items: T[]; done: Promise<R> } | undefined;
  let startedAt = -Infinity;

  function openBatch(): NonNullable<typeof open> {
    const items: T[] = [];
    const waitMs = startedAt + gapMs() - performance.now();
    const due = new Promise<void>((start) =>
      waitMs > 0 ? setTimeout(start, waitMs) : setImmediate(start),
    );
    const done = due.then(() => {
      [open, startedAt] = [undefined, performance.now()];
      return run(items);
    });
    return { items, done };
  }

  return (item) => {
    open ??= openBatch();
    open.items.push(item);
    return open.done;
  };
}
