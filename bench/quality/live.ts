import { Replay } from '../../cli/replay.js';
import { itemListsOf } from '../../common/domain/diff.js';
import { read } from '../../crawler/read/read.js';
import { share, type Corpus } from '../corpus.js';

/** Successive snapshots of pages that people really watch, just as `pagebell replay` takes them. */
export async function live(corpus: Corpus, _random, note) {
  const seen = { changed: 0, sameText: 0, noise: 0, unscored: 0 };
  const alerted = { ...seen };
  let failures = 0;
  const sites: number[][] = [];
  for (const [site, { url, snapshots }] of Object.entries<{ url; snapshots }>(
    corpus.json('live/expected.json'),
  )) {
    const replay = new Replay({ selector: null });
    const isListed = snapshots.some(({ newItems }) => newItems?.length);
    const items = { labelled: 0, found: 0, told: 0, right: 0 };
    for (const { file, label, sameText, why, newItems, unscoredItems = [] } of snapshots) {
      const page = corpus.page(`live/${site}/${file}`, url);
      const {
        alert,
        reason,
        isFailure,
        diff = [],
      } = await replay.next(async (task) => (await read(page, [task]))[0]!);
      if (isListed) {
        const has =
          (pieces: string[] = []) =>
          (link: string) =>
            pieces.some((piece) => link.includes(piece));
        const links = itemListsOf(diff)
          .added.flatMap(({ link }) => link ?? [])
          .filter((link) => !has(unscoredItems)(link));
        const missed = (newItems ?? []).filter((piece) => !links.some(has([piece])));
        const wrong =
          label === 'unscored' && !newItems ? [] : links.filter((link) => !has(newItems)(link));
        items.labelled += newItems?.length ?? 0;
        items.found += (newItems?.length ?? 0) - missed.length;
        items.right += links.filter(has(newItems)).length;
        items.told += links.filter(has(newItems)).length + wrong.length;
        if (missed.length + wrong.length > 0)
          note(`${site}/${file}: missed ${missed.join(' ')}; wrongly new ${wrong.join(' ')}`);
      }
      const group = label === 'unchanged' ? (sameText ? 'sameText' : 'noise') : label;
      failures += Number(isFailure);
      seen[group]++;
      alerted[group] += Number(alert);
      if (label !== 'unscored' && alert !== (label === 'changed'))
        note(`${site}/${file} (${group}: ${why}): ${reason}`);
    }
    if (isListed) sites.push([items.found / items.labelled, items.right / (items.told || 1)]);
  }
  const mean = (at: number) =>
    (sites.reduce((sum, one) => sum + one[at]!, 0) / sites.length).toFixed(3);
  return [
    `new items told with their link, mean of ${sites.length} sites: recall ${mean(0)}, precision ${mean(1)}`,
    `real changes missed: ${share(seen.changed - alerted.changed, seen.changed)}`,
    `false alerts where no visible text differs: ${share(alerted.sameText, seen.sameText)}`,
    `false alerts where only visible noise differs: ${share(alerted.noise, seen.noise)}`,
    `snapshots that could not be read: ${failures}`,
  ];
}
