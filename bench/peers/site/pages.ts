import { seeded } from '../../../test/support/random.js';
import type { Corpus } from '../../corpus.js';
import { historiesOf } from '../../quality/history.js';
import type { Workload } from '../workloads.js';
import { fixedBody, splicedBody, type Body } from './body.js';
import { ownPage, sentence } from './own-pages.js';

/** What a watch is served at each of its visits. */
type Page = (visit: number) => Body;

const range = (length: number) => Array.from({ length }, (_, index) => index);
const load = (corpus: Corpus, path: string) => Buffer.from(corpus.page(path).body);

const plainPages = (corpus?: Corpus) =>
  corpus?.names('pages').map((name) => load(corpus, `pages/${name}`)) ??
  range(70).map((number) => ownPage(number));

function unchangedRuns(corpus?: Corpus): Buffer[][] {
  if (!corpus) return range(35).map((number) => range(7).map((one) => ownPage(number, one)));
  return historiesOf(corpus).flatMap(([site, { snapshots }]) => {
    const runs: Buffer[][] = [[]];
    for (const { file, label } of snapshots) {
      if (label === 'unchanged') runs.at(-1)!.push(load(corpus, `history/${site}/${file}`));
      else runs.push([]);
    }
    return runs.filter((run) => run.length > 1);
  });
}

/** All of each site's snapshots, changed or not. One of our own pages gains a paragraph at every other one. */
function liveRuns(corpus?: Corpus): Buffer[][] {
  if (!corpus)
    return range(21).map((number) => range(16).map((one) => ownPage(number, one, one >> 1)));
  return historiesOf(corpus, 'live').map(([site, { snapshots }]) =>
    snapshots.map(({ file }) => load(corpus, `live/${site}/${file}`)),
  );
}

/** One sequence starts at each snapshot, so that a run's weight is proportional to its length. */
function walks(run: Buffer[]): Page[] {
  const there = run.map(fixedBody);
  const loop = [...there, ...there.slice(1, -1).reverse()];
  return there.map((_, start) => (visit) => loop[(start + visit) % loop.length]!);
}

async function inOrder({ name }: Workload, corpus?: Corpus): Promise<Page[]> {
  if (name === 'noisy' || name === 'tls') return unchangedRuns(corpus).flatMap(walks);
  if (name === 'live') return liveRuns(corpus).flatMap(walks);
  if (name !== 'changing')
    return plainPages(corpus)
      .map(fixedBody)
      .map((body) => () => body);

  const { offsetInMainText } = await import('./main-text.js');
  const random = seeded(1);
  const pages: Page[] = [];
  for (const page of plainPages(corpus)) {
    const body = splicedBody(
      page,
      await offsetInMainText(page),
      () => `<p>${sentence(random)}</p>`,
    );
    pages.push(() => body);
  }
  return pages;
}

/** Shuffled, so that a partial round is still a fair sample. */
export async function pagesOf(workload: Workload, corpus?: Corpus): Promise<Page[]> {
  const random = seeded(1);
  return (await inOrder(workload, corpus))
    .map((page) => ({ page, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ page }) => page);
}
