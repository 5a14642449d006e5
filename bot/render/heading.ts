import { domainToUnicode } from 'node:url';
import type { Preview } from '../../common/domain/reading/preview.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { addressAt } from '../../common/domain/reading/request.js';
import { clip } from '../../common/domain/text.js';
import type { Watch } from '../../common/models/watch.js';
import type { Words } from '../wording/index.js';
import { itemTitle } from './details.js';
import { button, type Button } from './message.js';
import { bold, joined, lines, link, own, rich, type Rich } from './rich.js';

const TITLE_CHARS = 80;

/** With today's date, if the address has one. */
export const linkTo = ({ request }: Watch): string => addressAt(request, Date.now());

export function siteOf(url: string): string {
  const { hostname } = new URL(url);
  return clip((domainToUnicode(hostname) || hostname).replace(/^www\./, ''), 60);
}

/** The name that the user gave, or the page's title, or the last part of its path. */
export function titleOf(watch: Watch, pageTitle = '', url = linkTo(watch)): string {
  const file = new URL(url).pathname.split('/').filter(Boolean).at(-1) ?? '';
  return watch.name ?? clip(pageTitle || file || siteOf(url), TITLE_CHARS);
}

export function heading(watch: Watch, pageTitle = '', url = linkTo(watch)): Rich {
  const [title, site] = [titleOf(watch, pageTitle, url), siteOf(url)];
  return title === site ? link(site, url) : rich`${bold(title)} · ${link(site, url)}`;
}

/** The command that opens a watch's card. */
export const tagOf = (watch: Watch): Rich => own(`/w${watch.number}`);

/**
 * Describes the watched part, quotes its content, and lists the /when rules that are already met.
 */
export function describePreview(
  words: Words,
  watch: Watch,
  kind: Reading['kind'] | undefined,
  preview: Preview,
): Rich {
  const holding =
    preview.holding.length > 0 &&
    words.prices.holding(preview.holding, preview.product?.currency ?? null);
  return lines(
    words.watch.part(watch, preview.product ? 'product' : kind, preview.isEscalated),
    quotePreview(words, preview),
    holding,
  );
}

export function quotePreview(
  words: Words,
  { lines: shown, totalLines, isSummary, product, list }: Preview,
): Rich {
  if (product) return words.prices.product(product);
  if (list) {
    const rows = list.first.map(
      (item) => rich`│ ${joined([itemTitle(item), item.details[0]], ' · ')}`,
    );
    return lines(words.lists.size(list.size), ...rows);
  }
  if (totalLines === 0) return words.watch.empty;
  const more = totalLines - shown.length;
  return lines(
    ...shown.map((line) => rich`│ ${line}`),
    isSummary ? words.watch.linesInAll(totalLines) : more > 0 && words.watch.moreLines(more),
  );
}

export const openAndSettings = (words: Words, watch: Watch, url = linkTo(watch)): Button[] => [
  { label: words.buttons.open, url },
  button(words.buttons.settings, 'card', watch.number),
];
