import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { treeUsage } from '../../bench/peers/proc.js';
import type { Pages } from './pages.js';
import type { System } from './system.js';

const PARTS = 6;

/**
 * Samples what a leak would raise, until the signal aborts. Resolves to the median of each figure in
 * each sixth of the changes. The processes are those that are not killed after the first round.
 */
export async function sampleGrowth(system: System, pages: Pages, signal: AbortSignal) {
  const names = system.names.filter((name) => name === system.botName || name.endsWith(' 2'));
  const samples: { made: number; figure: string; value: number }[] = [];
  const note = (figure: string, value: number) => samples.push({ made: pages.made, figure, value });
  while (!signal.aborted) {
    for (const name of names) {
      const pid = system.programs.get(name)?.child.pid;
      if (!pid) continue;
      note(`${name}: handles`, readdirSync(`/proc/${pid}/fd`).length);
      note(`${name}: MiB`, treeUsage(pid).rssMib);
    }
    for (const [name, bytes] of await system.storeBytes().catch(() => []))
      note(`${name}: bytes for each watch`, Math.round(bytes / pages.versions.length));
    await sleep(3000, undefined, { signal }).catch(() => undefined);
  }

  const median = (figure: string, part: number) => {
    const values = samples
      .filter(
        (one) =>
          one.figure === figure && Math.floor((PARTS * one.made) / (pages.made + 1)) === part,
      )
      .map(({ value }) => value)
      .sort((a, b) => a - b);
    return Number(values[values.length >> 1]?.toFixed(1));
  };
  const figures = new Set(samples.map(({ figure }) => figure));
  return Object.fromEntries(
    [...figures].map((figure) => [
      figure,
      Array.from({ length: PARTS }, (_, part) => median(figure, part)),
    ]),
  );
}
