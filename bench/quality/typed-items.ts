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

interface Site {
  url: string;
  snapshots: { file: string; newItems?: string[]; unscoredItems?: string[] }[];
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

/** A link is new if no earlier snapshot had an item with its id. */
async function newItems(corpus: Corpus, note: Note) {
  const [recalls, precisions]: [number[], number[]] = [[], []];
  for (const [site, { url, snapshots }] of Object.entries<Site>(
    corpus.json('live/expected.json'),
  )) {
    const seen = new Set<string>();
    const sum = { labelled: 0, found: 0, told: 0, right: 0 };
    const counts: number[] = [];
    const isLabelled = snapshots.some((one) => one.newItems);
    for (const [at, { file, newItems = [], unscoredItems = [] }] of snapshots.entries()) {
      const items = await itemsOf(corpus.page(`live/${site}/${file}`, url));
      counts.push(items.length);
      const links = items.flatMap(({ link }) => link ?? []);
      const added = items.flatMap(({ id, link }) => (at > 0 && link && !seen.has(id) ? link : []));
      for (const { id } of items) seen.add(id);
      if (!isLabelled) continue;
      for (const piece of newItems) {
        sum.labelled++;
        if (links.some((link) => link.includes(piece))) sum.found++;
        else note(`${site}/${file}: missed ${piece}`);
      }
      for (const link of new Set(added)) {
        if (unscoredItems.some((piece) => link.includes(piece))) continue;
        sum.told++;
        if (newItems.some((piece) => link.includes(piece))) sum.right++;
        else note(`${site}/${file}: not new: ${link}`);
      }
    }
    note(`${site}: items in each snapshot: ${counts.join(' ')}`);
    if (sum.labelled === 0) continue;
    recalls.push(sum.found / sum.labelled);
    precisions.push(sum.told > 0 ? sum.right / sum.told : 0);
  }
  return [
    `new items, as the mean over ${recalls.length} sites: recall ${mean(recalls)}, precision ${mean(precisions)}`,
  ];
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
  ...(await newItems(corpus, note)),
  ...(await unwantedLists(corpus, note)),
];
