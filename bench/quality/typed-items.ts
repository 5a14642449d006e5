import { withoutTokens } from '../../common/domain/reading/address-tokens.js';
import { canonicalLink } from '../../common/domain/reading/list.js';
import type { Page } from '../../crawler/read/page.js';
import { read } from '../../crawler/read/read.js';
import { share, type Corpus } from '../corpus.js';
import { historiesOf } from './history.js';

type Note = (detail: string) => void;

interface Labels {
  url: string;
  type: string;
  items?: { links: string[] }[];
}

const mean = (values: number[]) =>
  (values.reduce((sum, value) => sum + value, 0) / values.length).toFixed(3);

const keyOf = (link: string) => canonicalLink(withoutTokens(link));

async function itemsOf(page: Page) {
  const [result] = await read(page, [{ selector: null }]);
  return (result?.type === 'reading' && result.reading.list?.items) || [];
}

/** The F1 of the items' links on each labelled page. A labelled entry counts once. */
async function labelledLists(corpus: Corpus, note: Note) {
  const pages = Object.entries<Labels>(corpus.json('typed/expected.json'));
  const scores: number[] = [];
  for (const [name, { url, items = [] }] of pages.filter(([, one]) => one.items)) {
    const found = await itemsOf(corpus.page(`typed/${name}`, url));
    const keys = new Set(found.flatMap(({ link }) => (link ? keyOf(link) : [])));
    const entries = items.map(({ links }) => links.map(keyOf));
    const labelled = new Set(entries.flat());
    const wrong = [...keys].filter((key) => !labelled.has(key));
    const missed = entries.filter((links) => !links.some((key) => keys.has(key)));
    const right = entries.length - missed.length;
    const score = (2 * right) / (2 * right + wrong.length + missed.length || 1);
    scores.push(score);
    if (score < 0.9)
      note(
        `${name}: ${right} right, ${wrong.length} wrong (${wrong[0] ?? ''}), ${missed.length} missed (${missed[0]?.[0] ?? ''})`,
      );
  }
  return [`F1 of the items' links, as the mean over ${scores.length} pages: ${mean(scores)}`];
}

/** How many pages that are a text, and not a list, get items all the same. */
async function unwantedLists(corpus: Corpus, note: Note) {
  const typed = Object.entries<Labels>(corpus.json('typed/expected.json'));
  const sets = ['article', 'documentation', 'service'].map((type) => ({
    type,
    pages: typed
      .filter(([, one]) => one.type === type && !one.items)
      .map(([name, { url }]) => ({ path: `typed/${name}`, url })),
  }));
  const histories = historiesOf(corpus).map(([site, { url, snapshots }]) => ({
    path: `history/${site}/${snapshots.at(-1)?.file}`,
    url,
  }));
  const lines: string[] = [];
  for (const { type, pages } of [...sets, { type: 'history', pages: histories }]) {
    let listed = 0;
    for (const { path, url } of pages) {
      const items = await itemsOf(corpus.page(path, url));
      listed += Number(items.length > 0);
      if (items[0]) note(`${path}: ${items.length} items, such as ${items[0].title.slice(0, 60)}`);
    }
    lines.push(`${type} pages with a list: ${share(listed, pages.length)}`);
  }
  return lines;
}

export const typedItems = async (corpus: Corpus, _random: unknown, note: Note) => [
  ...(await labelledLists(corpus, note)),
  ...(await unwantedLists(corpus, note)),
];
