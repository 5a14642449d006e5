import { isTag, type Document, type Element, type ParentNode } from 'domhandler';
import { textContent } from 'domutils';
import { LIMITS } from '../../../common/domain/limits.js';
import { lineHash, linesOf, surplus, tidyTitle } from '../../../common/domain/text.js';
import { interstitialFailure, MAX_INTERSTITIAL_CHARS } from '../../interstitial/detect.js';
import { boilerplateOf } from '../content/boilerplate.js';
import { Locator } from '../locate/locator.js';
import { Tree } from '../select/tree.js';
import { absolute, type Source } from '../source.js';
import { rawText, rename } from './elements.js';
import { revealEmail } from './hidden-emails.js';
import { visibleLines } from './visible-text.js';

/** A `noscript` with this much text is the page's content, not an "enable JavaScript" notice. */
const NOSCRIPT_CONTENT_CHARS = 400;
const MAX_BOILERPLATE_LINES = 3000;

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
  /** All visible text, including boilerplate. */
  readonly text: string;
  readonly body: Element;
  /**
   * It has so little text that it may be a bot check. Detecting one reads the scripts, which the
   * markup hash does not cover.
   */
  readonly isSparse: boolean;
  private cachedBoilerplate?: Set<Element>;
  private cachedLocator?: Locator;

  constructor(
    readonly source: Source,
    document: Document,
  ) {
    const { url, isRendered } = source.page;
    const elements = (this.elements = collect(document, []));
    elements.forEach(revealEmail);
    const base = elements.find(isBase)?.attribs.href;
    this.tree = new Tree(document, { base: base ? absolute(base, url) : url });

    const [top] = elements;
    if (!top) throw new Error('The parser always makes an html element');
    this.body = top.children.filter(isTag).find(({ name }) => name === 'body') ?? top;
    this.text = this.textWithout();
    this.isSparse = this.text.length < MAX_INTERSTITIAL_CHARS;
    if (isRendered || this.text.length >= NOSCRIPT_CONTENT_CHARS) return;

    const fallbacks = this.tree.root.find('body noscript').get();
    const hidden = fallbacks.flatMap((one) => visibleLines(one)).join('');
    if (hidden.length < NOSCRIPT_CONTENT_CHARS || interstitialFailure(source, this.tree, this.text))
      return;
    for (const fallback of fallbacks) rename(fallback, 'div');
    this.text = this.textWithout();
  }

  get boilerplate(): Set<Element> {
    return (this.cachedBoilerplate ??= boilerplateOf(this.body));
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

  /**
   * The text without boilerplate, and hashes of the removed lines. If the page is all boilerplate,
   * its whole text is used.
   */
  content(excluded: Set<Element>): { text: string; boilerplate: number[] } {
    const whole = excluded.size > 0 ? this.textWithout(excluded) : this.text;
    const left = new Set([...excluded, ...this.boilerplate]);
    const text = (this.boilerplate.size > 0 && this.textWithout(left)) || whole;
    const boilerplate = text === whole ? [] : surplus(linesOf(whole), linesOf(text));
    return { text, boilerplate: boilerplate.slice(0, MAX_BOILERPLATE_LINES).map(lineHash) };
  }

  private textWithout(excluded?: Set<Element>): string {
    return visibleLines(this.body, excluded).join('\n');
  }
}
