/** Sets V8 and the allocator up for a program that runs for months on a small machine. */

import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // No tree is alive between two pages. V8 would forget the shapes of its nodes, and with them the
  // compiled reader.
  '--retain-maps-for-n-gc=1000000',
  // Sharing a short collection among threads costs more CPU than it saves time.
  '--no-parallel-scavenge',
];

/** V8 would let the young generation alone grow to 64 MiB. */
const YOUNG_GENERATION = '--max-semi-space-size=8';

/**
 * glibc would give each thread an arena of its own, and come to keep even large buffers in them.
 * It rarely returns the free memory of an arena.
 */
const ALLOCATOR = { MALLOC_ARENA_MAX: '1', MALLOC_MMAP_THRESHOLD_: String(128 * 1024) };

/**
 * Applies to every thread, whether the process is idle or busy. V8 lets a heap grow to four times its
 * live size. Collecting sooner costs CPU, which is the right trade only for one process on a small machine.
 */
export function tuneHeaps(isOneProcess: boolean): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
  if (isOneProcess) setFlagsFromString('--heap-growing-percent=30');
}

/**
 * Starts this process again, under the same id, with the settings that cannot change once Node
 * runs. Does nothing if the young generation has a size already, under Node's permission model, or if
 * a parent such as `node --watch` has a channel to this process, which would be closed.
 */
export function restartWithSmallHeaps(): void {
  const { execPath, execArgv, argv, env, platform, channel } = process;
  const isSized = /max.semi.space.size/.test(`${execArgv.join(' ')} ${env.NODE_OPTIONS ?? ''}`);
  const mayRestart = platform !== 'win32' && !channel && !('permission' in process);
  if (isSized || !mayRestart) return;
  process.execve?.(execPath, [execPath, YOUNG_GENERATION, ...execArgv, ...argv.slice(1)], {
    ...ALLOCATOR,
    ...env,
  });
}
