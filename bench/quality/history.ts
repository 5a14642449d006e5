import { Replay } from '../../cli/replay.js';
import { read } from '../../crawler/read/read.js';
import { share, type Corpus } from '../corpus.js';

interface History {
  url: string;
  snapshots: { file: string; label: 'changed' | 'unchanged' | 'unscored' }[];
}

export const historiesOf = (corpus: Corpus, set = 'history') =>
  Object.entries<History>(corpus.json(`${set}/expected.json`));

/** Each site's snapshots in order, with no selector, just as `pagebell replay` takes them. */
export async function history(corpus: Corpus, _random, note) {
  const seen = { changed: 0, unchanged: 0, unscored: 0 };
  const alerted = { ...seen };
  let failures = 0;
  for (const [site, { url, snapshots }] of historiesOf(corpus)) {
    const replay = new Replay({ selector: null });
    for (const { file, label } of snapshots) {
      const page = corpus.page(`history/${site}/${file}`, url);
      const { alert, reason, isFailure } = await replay.next(
        async (task) => (await read(page, [task]))[0]!,
      );
      failures += Number(isFailure);
      seen[label]++;
      alerted[label] += Number(alert);
      if (alert !== (label === 'changed')) note(`${site}/${file} (${label}): ${reason}`);
    }
  }
  return [
    `false alerts: ${share(alerted.unchanged, seen.unchanged)}`,
    `changes caught: ${share(alerted.changed, seen.changed)}`,
    `snapshots that could not be read: ${failures}`,
  ];
}
