import type { Document, Element } from 'domhandler';
import { failed } from '../../../common/check/failure.js';
import { seen, type Result } from '../../../common/check/reading.js';
import type { Selection } from '../../../common/check/request.js';
import { LIMITS } from '../../../common/limits.js';
import { tidyTitle } from '../../../common/text.js';
import { isPlaceholder } from '../../not-the-page/placeholder.js';
import { hasScripts, isShell, wallOf } from '../../not-the-page/recognise.js';
import { Tree, type Match } from '../select/tree.js';
import { absolute, type Reader, type Source } from '../source.js';
import { attributeLines } from './attributes.js';
import { parseHtml } from './parse.js';
import { visibleLines } from './visible-text.js';

/** Some pages carry all their content in `noscript`, for readers like us. A notice is shorter. */
const NOSCRIPT_CONTENT_CHARS = 400;
const FEEDS =
  'link[rel~=alternate i][href]:is([type*=rss i], [type*=atom i], [type*="feed+json" i])';

function isHtml({ text, type }: Source): boolean {
  const start = text.slice(0, 4096);
  if (
    /^\s*(<\?xml[^>]*>\s*)?(<!--[^]*?-->\s*){0,9}<(!doctype html|html|head|body)[\s>]/i.test(start)
  )
    return true;
  if (type.includes('html')) return /<[a-z!]|&#?\w+;/i.test(text) || !start.trim().includes('\n');
  return !/^text\/(plain|csv|markdown)/.test(type) && /^\s*<[a-z!]/i.test(start);
}

function treeOf(document: Document, url: string): Tree {
  const written = new Tree(document, { base: url }).root.find('base[href]').attr('href');
  return new Tree(document, { base: written ? absolute(written, url) : url });
}

class HtmlPage {
  private readonly tree: Tree;
  private readonly text: string;

  constructor(private readonly source: Source) {
    this.tree = treeOf(parseHtml(source.text), source.page.url);
    this.text = this.wholeText();
    if (source.page.isRendered || this.text.length >= NOSCRIPT_CONTENT_CHARS) return;

    const fallbacks = this.tree.root.find('body noscript').get();
    if (fallbacks.flatMap((one) => visibleLines(one)).join('').length < NOSCRIPT_CONTENT_CHARS)
      return;
    if (wallOf(source, this.tree.root, this.text)) return;
    for (const fallback of fallbacks) fallback.name = 'div';
    this.text = this.wholeText();
  }

  select(selection: Selection): Result {
    const { source, tree } = this;
    const wall = wallOf(source, tree.root, this.text);
    if (wall) return wall;

    const picked = tree.pick(selection);
    const isWhole = selection.selector === null;
    const shown = 'failure' in picked ? '' : this.textOf(picked.matches, picked.excluded, isWhole);
    const canRender = !source.page.isRendered;
    const isWaiting = isPlaceholder(shown);
    if (canRender && (isWhole || !shown || isWaiting) && isShell(tree.root, this.text)) {
      const isByAttributes = !isWhole && !('failure' in picked) && picked.matches.every(isMedia);
      if (!isByAttributes) return failed('needs-browser');
    }
    if ('failure' in picked) return picked;
    if (isWaiting)
      return failed(canRender && hasScripts(tree.root) ? 'needs-browser' : 'placeholder');

    const text = isWhole ? shown : this.describe(picked.matches, picked.excluded, shown);
    return seen({
      kind: 'html',
      title: this.title(),
      text,
      feedUrl: isWhole ? this.feedUrl() : undefined,
    });
  }

  private wholeText(): string {
    return this.tree.root
      .children()
      .get()
      .flatMap((top) => visibleLines(top))
      .join('\n');
  }

  private textOf(matches: Match[], excluded: Set<Element>, isWhole: boolean): string {
    if (isWhole && excluded.size === 0) return this.text;
    return matches
      .flatMap((match) => (typeof match === 'string' ? match || [] : visibleLines(match, excluded)))
      .join('\n');
  }

  /** Where the matches show no text, their attributes stand in for it. */
  private describe(matches: Match[], excluded: Set<Element>, shown: string): string {
    if (shown && !matches.some(isMedia)) return shown;
    return matches
      .flatMap((match) => {
        const text = this.textOf([match], excluded, false);
        if (text || typeof match === 'string') return text || [];
        return !shown || isMedia(match) ? attributeLines(match, this.tree, excluded) : [];
      })
      .join('\n');
  }

  private title(): string {
    const { root } = this.tree;
    return (
      tidyTitle(root.find('title').not('svg title').first().text()) ||
      tidyTitle(root.find('h1').first().text())
    );
  }

  private feedUrl(): string | undefined {
    const urls = this.tree.root
      .find(FEEDS)
      .get()
      .map(({ attribs }) => this.tree.value('href', attribs.href ?? ''));
    return urls.find((url) => /^https?:\/\//.test(url) && url.length <= LIMITS.addressChars);
  }
}

const isMedia = (match: Match): boolean =>
  typeof match !== 'string' &&
  /^(img|a|svg|video|audio|source|iframe|input|meta|link|picture|progress|meter)$/.test(match.name);

export const readHtml: Reader = (source) => {
  if (!isHtml(source)) return undefined;
  const page = new HtmlPage(source);
  return (selection) => page.select(selection);
};
