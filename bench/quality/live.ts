import { Replay } from '../../cli/replay.js';
import { read } from '../../crawler/read/read.js';
import { share, type Corpus } from '../corpus.js';

/** Successive snapshots of pages that people really watch, just as `pagebell replay` takes them. */
export async function live(corpus: Corpus, _random, note) {
  const seen = { changed: 0, sameText: 0, noise: 0, unscored: 0 };
  const alerted = { ...seen };
  for (const [site, { url, snapshots }] of Object.entries<{ url; snapshots }>(corpus.json('live/expected.json'))) {
    const replay = new Replay({ selector: null });
    for (const { file, label, sameText, why } of snapshots) {
      const page = corpus.page(`live/${site}/${file}`, url);
      const { alert, reason } = await replay.next(async (task) => (await read(page, [task]))[0]!);
      const group = label === 'unchanged' ? (sameText ? 'sameText' : 'noise') : label;
      seen[group]++;
      alerted[group] += Number(alert);
      if (label !== 'unscored' && alert !== (label === 'changed')) note(`${site}/${file} (${group}: ${why}): ${reason}`);
    }
  }
  return [
    `real changes missed: ${share(seen.changed - alerted.changed, seen.changed)}`,
    `false alerts where no visible text differs: ${share(alerted.sameText, seen.sameText)}`,
    `false alerts where only visible noise differs: ${share(alerted.noise, seen.noise)}`,
  ];
}
