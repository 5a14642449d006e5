import { isTag, type Document, type Element, type ParentNode } from 'domhandler';
import { textContent } from 'domutils';
import { LIMITS } from '../../../common/domain/limits.js';
import { visibleText, type Region } from '../../../common/domain/reading/blocks.js';
import { failed, type Failed } from '../../../common/domain/reading/failure.js';
import type { List } from '../../../common/domain/reading/list.js';
import { tidyTitle } from '../../../common/domain/text.js';
import { isConsentWall, MAX_WALL_CHARS } from '../../interstitial/consent.js';
import { interstitialFailure, MAX_INTERSTITIAL_CHARS } from '../../interstitial/detect.js';
import { boilerplateOf } from '../content/boilerplate.js';
import { clearNameCaches } from '../content/hints.js';
import type { Outline } from '../items/boxes.js';
import { findItems } from '../items/find-items.js';
import { nextPage } from '../items/next-page.js';
import { Locator } from '../locate/locator.js';
import { hasAncestorIn, Tree } from '../select/tree.js';
import { absolute, Source } from '../source.js';
import { readRegion } from './block-writer.js';
import { rawText, rename } from './elements.js';
import { revealEmail } from './hidden-emails.js';
import { revealHidden } from './reveal.js';
import { clearStateCache } from './states.js';
import { openingText, visibleLines } from './visible-text.js';

/** A `noscript` with this much text is the page's content, not an "enable JavaScript" notice. */
const NOSCRIPT_CONTENT_CHARS = 400;

function isFeed({ name, attribs }: Element): boolean {
  if (name !== 'link' || attribs.href === undefined) return false;
  return (
    /(^|\s)alternate(\s|$)/i.test(attribs.rel ?? '') &&
    /rss|atom|feed\+json/i.test(attribs.type ?? '')
  );
}

const isBase = ({ name, attribs }: Element): boolean =>
  name === 'base' && attribs.href !== undefined;

function collect(parent: ParentNode, all: Element[]): Element[] {
  for (const node of parent.children) {
    if (!isTag(node)) continue;
    all.push(node);
    collect(node, all);
  }
  return all;
}

/** A parsed page, with the results that its selections share. */
export class HtmlPage {
  readonly tree: Tree;
  /** In the document's order. */
  readonly elements: Element[];
  /** The visible text, including boilerplate. It is cut short once it is too long for any interstitial. */
  readonly opening: string;
  readonly body: Element;
  /** The address that its links are relative to. */
  readonly base: string;
  /** Set if a bot check, a login or a cookie question has come in the place of the page. */
  readonly interstitial: Failed | undefined;
  /**
   * It has so little text that it may be a bot check. Detecting one reads the scripts, which the
   * markup hash does not cover.
   */
  readonly isSparse: boolean;
  private cachedBoilerplate?: Set<Element>;
  private cachedText?: string;
  private cachedLocator?: Locator;

  constructor(
    readonly source: Source,
    document: Document,
  ) {
    clearNameCaches();
    clearStateCache();
    const { url, isRendered } = source.page;
    const elements = (this.elements = collect(document, []));
    elements.forEach(revealEmail);
    const base = elements.find(isBase)?.attribs.href;
    this.base = base ? absolute(base, url) : url;
    this.tree = new Tree(document, { base: this.base });

    const [top] = elements;
    if (!top) throw new Error('The parser always makes an html element');
    this.body = top.children.filter(isTag).find(({ name }) => name === 'body') ?? top;
    this.opening = openingText(this.body, MAX_WALL_CHARS);
    this.isSparse = this.opening.length < MAX_INTERSTITIAL_CHARS;
    this.interstitial = interstitialFailure(source, this.tree, this.opening);
    if (this.interstitial) return;

    const isFallback =
      !isRendered && this.opening.length < NOSCRIPT_CONTENT_CHARS && this.showNoscript();
    if (revealHidden(elements, isRendered === true) || isFallback)
      this.opening = openingText(this.body, MAX_WALL_CHARS);
    if (isConsentWall(source.page, this.tree, this.body, this.opening))
      this.interstitial = failed('consent-wall');
  }

  /** All visible text, including boilerplate. */
  get text(): string {
    return (this.cachedText ??= visibleLines(this.body).join('\n'));
  }

  get boilerplate(): Set<Element> {
    return (this.cachedBoilerplate ??= boilerplateOf(this.body, this.source.page.url));
  }

  get locator(): Locator {
    return (this.cachedLocator ??= new Locator(this.tree, this.body));
  }

  get title(): string {
    const title = this.elements.find(
      ({ name, namespace }) => name === 'title' && !namespace?.endsWith('svg'),
    );
    const heading = (): Element | undefined => this.elements.find(({ name }) => name === 'h1');
    return tidyTitle(title ? textContent(title) : '') || tidyTitle(rawText(heading()));
  }

  get feedUrl(): string | undefined {
    const urls = this.elements
      .filter(isFeed)
      .map(({ attribs }) => this.tree.value('href', attribs.href ?? ''));
    return urls.find((url) => /^https?:\/\//.test(url) && url.length <= LIMITS.addressChars);
  }

  /** The page's content and its boilerplate. A page that is all boilerplate is read as content. */
  regions(
    excluded: Set<Element>,
    boilerplate = this.boilerplate,
    outline?: Outline,
  ): Region & { boilerplate: Region } {
    const { body, base } = this;
    const left = new Set([...excluded, ...boilerplate]);
    const content = readRegion([body], base, left, outline);
    // Frames do not count here, so that the lines around them read as they do without them.
    if (visibleText(content) === '') {
      outline?.clear();
      return { ...readRegion([body], base, excluded, outline), boilerplate: { text: '' } };
    }
    const outermost = this.elements.filter(
      (one) => boilerplate.has(one) && !excluded.has(one) && !hasAncestorIn(left, one),
    );
    return { ...content, boilerplate: readRegion(outermost, base, excluded) };
  }

  /** The items in a text that was read with this outline. None of them is in `boilerplate`. */
  listIn(outline: Outline, text: string, boilerplate?: Set<Element>): { list?: List } {
    const items = findItems(outline, text, this.base, boilerplate);
    if (items.length === 0) return {};
    const next = nextPage(this.elements, this.base, this.source.page.url);
    return { list: next ? { items, next } : { items } };
  }

  /** On a page that shows next to nothing else, a long `<noscript>` is the page itself. */
  private showNoscript(): boolean {
    const fallbacks = this.tree.root.find('body noscript').get();
    if (fallbacks.flatMap((one) => visibleLines(one)).join('').length < NOSCRIPT_CONTENT_CHARS)
      return false;
    for (const fallback of fallbacks) rename(fallback, 'div');
    return true;
  }
}
