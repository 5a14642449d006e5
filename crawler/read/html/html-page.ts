import type { Element } from 'domhandler';
import { LIMITS } from '../../../common/limits.js';
import { lineHash, linesOf, surplus, tidyTitle } from '../../../common/text.js';
import { wallOf } from '../../not-the-page/recognise.js';
import { furnitureOf } from '../content/furniture.js';
import { Locator } from '../locate/locator.js';
import { Tree } from '../select/tree.js';
import { absolute, type Source } from '../source.js';
import { revealEmails } from './hidden-emails.js';
import { parseHtml } from './parse.js';
import { visibleLines } from './visible-text.js';

/** Some pages carry all their content in `noscript`, for readers like us. A notice is shorter. */
const NOSCRIPT_CONTENT_CHARS = 400;
const MAX_FURNITURE_LINES = 3000;
const FEEDS =
  'link[rel~=alternate i][href]:is([type*=rss i], [type*=atom i], [type*="feed+json" i])';

function treeOf({ text, page }: Source): Tree {
  const document = parseHtml(text);
  const plain = new Tree(document, { base: page.url });
  if (text.includes('data-cfemail')) revealEmails(plain.root);
  const base = /<base\s/i.test(text) ? plain.root.find('base[href]').attr('href') : undefined;
  return base ? new Tree(document, { base: absolute(base, page.url) }) : plain;
}

/** A parsed page, and what all its selections have in common. */
export class HtmlPage {
  readonly tree: Tree;
  /** All that it shows, furniture included. */
  readonly text: string;
  readonly body: Element;
  private madeFurniture?: Set<Element>;
  private madeLocator?: Locator;

  constructor(readonly source: Source) {
    const { root } = (this.tree = treeOf(source));
    const top = root.children();
    const body = top.children('body').get(0) ?? top.get(0);
    if (!body) throw new Error('The parser always makes an html element');
    this.body = body;
    this.text = this.textWithout();
    if (source.page.isRendered || this.text.length >= NOSCRIPT_CONTENT_CHARS) return;

    const fallbacks = root.find('body noscript').get();
    const hidden = fallbacks.flatMap((one) => visibleLines(one)).join('');
    if (hidden.length < NOSCRIPT_CONTENT_CHARS || wallOf(source, root, this.text)) return;
    for (const fallback of fallbacks) fallback.name = 'div';
    this.text = this.textWithout();
  }

  get furniture(): Set<Element> {
    return (this.madeFurniture ??= furnitureOf(this.body));
  }

  get locator(): Locator {
    return (this.madeLocator ??= new Locator(this.tree, this.body));
  }

  get title(): string {
    const { root } = this.tree;
    return (
      tidyTitle(root.find('title').not('svg title').first().text()) ||
      tidyTitle(root.find('h1').first().text())
    );
  }

  get feedUrl(): string | undefined {
    const urls = this.tree.root
      .find(FEEDS)
      .get()
      .map(({ attribs }) => this.tree.value('href', attribs.href ?? ''));
    return urls.find((url) => /^https?:\/\//.test(url) && url.length <= LIMITS.addressChars);
  }

  /** The page's own content. A page that is all furniture has nothing else to watch. */
  content(excluded: Set<Element>): { text: string; furniture: number[] } {
    const whole = excluded.size > 0 ? this.textWithout(excluded) : this.text;
    const text = this.textWithout(new Set([...excluded, ...this.furniture])) || whole;
    return {
      text,
      furniture: surplus(linesOf(whole), linesOf(text)).slice(0, MAX_FURNITURE_LINES).map(lineHash),
    };
  }

  private textWithout(excluded?: Set<Element>): string {
    return visibleLines(this.body, excluded).join('\n');
  }
}
