import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // No tree is alive between two pages. V8 would forget the shapes of its nodes, and with them the
  // compiled reader.
  '--retain-maps-for-n-gc=1000000',
  // Sharing a short collection among threads costs more CPU than it saves time.
  '--no-parallel-scavenge',
];

/**
 * Applies to every thread, whether the process is idle or busy. V8 lets a heap grow to four times its
 * live size. Collecting sooner costs CPU, which is the right trade only for one process on a small machine.
 */
export function tuneHeaps(isOneProcess: boolean): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
  if (isOneProcess) setFlagsFromString('--heap-growing-percent=30');
}
