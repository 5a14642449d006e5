import { rmSync } from 'node:fs';
import { TelegramDouble } from '../../test/support/telegram.js';
import { scratchFolder } from '../../test/support/wait.js';
import type { Corpus } from '../corpus.js';
import { Pagebell } from '../peers/pagebell-process.js';
import { startSite } from '../peers/site/site.js';
import { WORKLOADS, type Workload } from '../peers/workloads.js';

export const siteFor = (name: Workload['name'], corpus: Corpus) =>
  startSite(
    WORKLOADS.find((workload) => workload.name === name)!,
    corpus.folder || undefined,
  );

/** One process on SQLite that checks as fast as it can. */
export async function setUp(settings: Record<string, string> = {}) {
  const [folder, telegram] = [scratchFolder(), await TelegramDouble.start()];
  const unthrottled = { MIN_INTERVAL: '50ms', HOST_DELAY: '0', MAX_WATCHES_PER_CHAT: '100000' };
  const product = new Pagebell(folder, telegram, { ...unthrottled, ...settings });
  function clear() {
    telegram.stop();
    rmSync(folder, { recursive: true, force: true });
  }
  return { product, telegram, folder, clear };
}
