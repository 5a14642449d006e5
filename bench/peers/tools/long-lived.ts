import { setTimeout as sleep } from 'node:timers/promises';
import type { Child } from '../child.js';
import { peakRssMib, treeUsage } from '../proc.js';
import type { Trial } from './tool.js';

/** Waits until every watch has been fetched and the last baseline has had time to be stored. */
export async function storeBaselines(child: Child, { site }: Trial, name: string, watches: number) {
  const isDone = async () => (await site.counts(name)).watches >= watches;
  await child.until('fetched every page', isDone);
  await sleep(1500);
}

/** Measures a running tool, once it has been checking for `warmUpMs`. */
export async function measure(
  child: Child,
  { site, seconds }: Trial,
  name: string,
  warmUpMs: number,
) {
  const checks = async () => (await site.counts(name)).checks;
  const sample = async () => ({
    checks: await checks(),
    at: performance.now(),
    ...treeUsage(child.pid),
  });
  const atStart = await checks();
  await child.until('made a check', async () => (await checks()) > atStart, 60_000);
  await sleep(warmUpMs);

  const before = await sample();
  const rssMib = await peakRssMib(child.pid, sleep(seconds * 1000));
  const after = await sample();
  child.assertRunning();
  return {
    checks: after.checks - before.checks,
    seconds: (after.at - before.at) / 1000,
    cpuSeconds: after.cpuSeconds - before.cpuSeconds,
    rssMib,
    checksWithWarmUp: after.checks - atStart,
  };
}
