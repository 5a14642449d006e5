/**
 * Finds the boxes whose heading or name says "Latest news" or "Filter". The same words can stand
 * over a page's real content, so each is judged against what the rest of the page holds.
 */

import type { Element } from 'domhandler';
import { findAll } from 'domutils';
import { withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import { rawText } from '../html/elements.js';
import { namesOf } from './hints.js';
import { isDownload, linkShare, type TextStats } from './measure.js';
import { LIST_LINKS, type SubstanceFinder } from './substance.js';

const NEWS_HEADING = new RegExp(
  '^((the |our )?(latest|recent|popular|top|other|more) (news|posts|articles|stories|headlines)|most (read|viewed|popular)|' +
    'frequently viewed|(neueste|aktuelle|letzte) (nachrichten|beiträge|artikel|meldungen|news)|' +
    'derni[eè]re?s (actualités|articles|nouvelles)|les plus lus|[uú]ltimas not[ií]cias|lo más leído|mais lidas|' +
    'ultime notizie|ultimi articoli|laatste nieuws|последние новости|популярное|最新(ニュース|記事|新闻)|人気記事):?$',
  'i',
);
/** A front page, or the page of a site's news. There the latest news is what people watch. */
const NEWS_PAGE =
  /^https?:\/\/[^/]+(\/[a-z]{2}([-_][a-z]{2})?)?(\/(index|home|default)(\.\w+)?)?\/?$|\/(news|blog|press|aktuelles|actualites|noticias)(\.\w+)?\/?$/i;
const FILTER = / (filters?|facets?|faceted|refinements?|layered nav) /;

const HEADING_CHARS = 40;
const HEADLINE_CHARS = 25;
/** A page with less text of its own than this has nothing for a box to stand beside. */
const CONTENT_CHARS = 250;

interface Sum {
  chars: number;
  linkChars: number;
  /** The first step of each headline's path, such as `news`. */
  folders: string[];
}

function folderOf({ attribs }: Element): string {
  const steps = withoutTokens(attribs.href ?? '')
    .replace(/^(https?:)?\/\/[^/]*|\?.*/g, '')
    .split('/')
    .filter(Boolean);
  return steps.length > 1 ? (steps[0] ?? '') : '';
}

function sumOf(
  all: TextStats[],
  leftOut: Set<Element>,
  sum: Sum = { chars: 0, linkChars: 0, folders: [] },
): Sum {
  for (const { element, chars, linkChars, shown } of all) {
    if (leftOut.has(element)) continue;
    if (element.name === 'a' && chars >= HEADLINE_CHARS) sum.folders.push(folderOf(element));
    sum.chars += shown.reduce((own, one) => own - one.chars, chars);
    sum.linkChars += shown.reduce((own, one) => own - one.linkChars, linkChars);
    sumOf(shown, leftOut, sum);
  }
  return sum;
}

const isTeasers = (stats: TextStats): boolean =>
  !stats.hasTitle &&
  !stats.hasMain &&
  stats.anchors > 0 &&
  (linkShare(stats) > 0.5 || (stats.element.name !== 'p' && stats.chars / stats.anchors < 200));

export class SideBoxFinder {
  /** Each search sums the whole page, so only a few are made. */
  private searchesLeft = 6;
  private hasPassedTitle = false;
  private charsSinceTitle = 0;

  constructor(
    private readonly page: TextStats,
    private readonly url: string,
    private readonly boilerplate: Set<Element>,
    private readonly substance: SubstanceFinder,
  ) {}

  /** Adds the boxes to the boilerplate. */
  mark(path: TextStats[] = [this.page]): void {
    const siblings = path.at(-1)?.shown ?? [];
    for (const [index, stats] of siblings.entries()) this.visit(stats, index, siblings, path);
  }

  private visit(stats: TextStats, index: number, siblings: TextStats[], path: TextStats[]): void {
    const { element } = stats;
    if (this.boilerplate.has(element) || element.name === 'a') return;
    if (this.isFilterPanel(stats)) return void this.boilerplate.add(element);
    if (element.name === 'h1')
      return void ([this.hasPassedTitle, this.charsSinceTitle] = [true, 0]);
    const isShort = stats.chars <= HEADING_CHARS && !stats.hasTitle;
    const next = siblings[index + 1];
    if (isShort && next && next.anchors > 0 && NEWS_HEADING.test(rawText(element).trim()))
      return this.markNews(stats, siblings.slice(index + 1, index + 30), path);
    this.charsSinceTitle += stats.chars;
    if (isShort) return;
    for (const { chars } of stats.shown) this.charsSinceTitle -= chars;
    path.push(stats);
    this.mark(path);
    path.pop();
  }

  private markNews(heading: TextStats, following: TextStats[], path: TextStats[]): void {
    if (NEWS_PAGE.test(this.url.replace(/[?#].*/, '')) && !this.url.includes('?')) return;
    if (this.hasPassedTitle && this.charsSinceTitle < HEADING_CHARS) return;
    const end = following.findIndex((one) => !isTeasers(one));
    const box = [heading, ...(end < 0 ? following : following.slice(0, end))];
    if (box.reduce((sum, { anchors }) => sum + anchors, 0) < LIST_LINKS) return;
    if (this.searchesLeft-- <= 0) return;

    // Such boxes often stand in a row of their own, beside others with any heading.
    const chars = box.reduce((sum, one) => sum + one.chars, 0);
    const row = path.findLast((one) => one.chars > chars);
    const isRow =
      row &&
      row.shown.length <= 4 &&
      row.shown.every((one) => isTeasers(one) && linkShare(one) > 0.7 && one.chars < 2 * chars);
    const found = (isRow ? [[row], box] : [box]).find((one) => this.standsBeside(one));
    for (const { element } of found ?? []) this.boilerplate.add(element);
  }

  private standsBeside(box: TextStats[]): boolean {
    const inside = sumOf(box, this.boilerplate);
    const rest = sumOf(
      [this.page],
      new Set([...this.boilerplate, ...box.map(({ element }) => element)]),
    );
    const files = box.flatMap(({ element }) => findAll(isDownload, element.children));
    if (files.length >= LIST_LINKS) return false;
    // Among other sections of the same kind of headlines, it is one more section.
    const folders = new Set(inside.folders);
    const alike = rest.folders.filter((one) => folders.has(one));
    if (alike.length >= LIST_LINKS && rest.linkChars > 0.15 * rest.chars) return false;
    const isMostlyLinks = inside.linkChars > 0.7 * inside.chars && inside.folders.length <= 15;
    return (
      rest.chars >=
      (isMostlyLinks && rest.chars - rest.linkChars >= CONTENT_CHARS ? 0.4 : 1.5) * inside.chars
    );
  }

  /** Short choices under a name such as "filters". The results may have that name too. */
  private isFilterPanel(stats: TextStats): boolean {
    const { element, chars, hasTitle, hasMain } = stats;
    if (hasTitle || hasMain || stats.shown.length === 0) return false;
    const names = namesOf(element);
    if (!FILTER.test(names) || chars > 20_000) return false;
    const inner = findAll(
      ({ name }) => /^(a|input|option|table|article|time|img)$/.test(name),
      element.children,
    );
    const choices = inner.filter(({ name, attribs }) =>
      name === 'a'
        ? /\?.*(filter|facet|refine)/i.test(withoutTokens(attribs.href ?? ''))
        : name === 'option' || /^(checkbox|radio)$/.test(attribs.type ?? ''),
    );
    const counts = rawText(element).match(/\(\d+\)/g)?.length ?? 0;
    const size = Math.max(choices.length, counts);
    if (size < LIST_LINKS || chars > 40 * size) return false;
    const hasResults = inner.some(
      (one) =>
        /^(table|article|time|img)$/.test(one.name) ||
        (one.name === 'a' && rawText(one).replace(/\s+/g, ' ').length > 60),
    );
    const otherLinks = stats.anchors - size;
    return !hasResults && otherLinks < LIST_LINKS && !this.substance.of(stats).hasData;
  }
}
