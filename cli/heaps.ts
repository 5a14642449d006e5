import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // V8 would let a heap grow to four times its live size before collecting it.
  '--heap-growing-percent=30',
  // No tree is alive between two pages. V8 would forget the shapes of its nodes, and with them the
  // compiled reader.
  '--retain-maps-for-n-gc=1000000',
  // Sharing a short collection among threads costs more CPU than it saves time.
  '--no-parallel-scavenge',
];

/** Applies to every thread, whether the process is idle or busy. */
export function tuneHeaps(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
}
