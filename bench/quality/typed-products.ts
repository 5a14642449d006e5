import { read } from '../../crawler/read/read.js';
import { share, type Corpus } from '../corpus.js';

async function readingAt(corpus: Corpus, path: string, url: string) {
  const [result] = await read(corpus.page(path, url), [{ selector: null }]);
  return result?.type === 'reading' ? result.reading : undefined;
}

const GROUPS: Record<string, string> = {
  product: 'product pages recognised',
  collection: 'category and listing pages taken for a product',
  listing: 'category and listing pages taken for a product',
};

/** Which pages become a price watch. Only product pages should, as it ignores all other changes. */
export async function typedProducts(
  corpus: Corpus,
  _random: unknown,
  note: (detail: string) => void,
) {
  const typed = Object.entries<{ url: string; type: string }>(corpus.json('typed/expected.json'));
  const live = Object.entries<{ url: string; snapshots: { file: string }[] }>(
    corpus.json('live/expected.json'),
  );
  const pages = [
    ...typed.map(([name, { url, type }]) => ({ path: `typed/${name}`, url, type })),
    ...live.flatMap(([site, { url, snapshots }]) =>
      snapshots.map(({ file }) => ({ path: `live/${site}/${file}`, url, type: 'live' })),
    ),
  ];
  const counts = new Map<string, { all: number; taken: number; offered: number }>();
  for (const { path, url, type } of pages) {
    const { product, possibleProduct } = (await readingAt(corpus, path, url)) ?? {};
    const group =
      GROUPS[type] ?? `${type === 'live' ? 'live snapshots' : 'other pages'} taken for a product`;
    const count = counts.get(group) ?? { all: 0, taken: 0, offered: 0 };
    counts.set(group, count);
    count.all++;
    count.taken += Number(product !== undefined);
    count.offered += Number(possibleProduct !== undefined);
    if (type === 'product' && !product) note(`${path}: ${possibleProduct ? 'in doubt' : 'missed'}`);
    if (type !== 'product' && product) note(`${path}: taken for ${JSON.stringify(product)}`);
  }
  return [...counts].map(
    ([group, { all, taken, offered }]) =>
      `${group}: ${share(taken, all)}; price only offered on ${offered}`,
  );
}
