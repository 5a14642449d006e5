/**
 * Reads the frames of a page's own origin, and those that the browser has loaded, as part of it.
 * This thread fetches nothing: it names the addresses that it needs, and `fetch/frames.ts` has the
 * page read again with them.
 */

import type { Element } from 'domhandler';
import { LIMITS } from '../../../common/domain/limits.js';
import { isFileAddress, withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import { FailureError, isSlowDown, type Failure } from '../../../common/domain/reading/failure.js';
import type { Unread } from '../../../common/domain/reading/reading.js';
import { redirectTarget } from '../../fetch/unpack.js';
import { isAppShell } from '../../interstitial/detect.js';
import { isPlaceholder } from '../../interstitial/placeholder.js';
import type { Fetched, Page } from '../page.js';
import { absolute, Source } from '../source.js';
import { PICTURE_ATTRIBUTES } from './addresses.js';
import { ancestorsOf, conceal, isMain, rename, reveal } from './elements.js';
import { frameSource, isFrame, isSubstantial, mayBeContent } from './frame-kinds.js';
import { HtmlPage } from './html-page.js';
import { hasAncestorIn } from '../select/tree.js';
import { parseHtml } from './parse.js';

const MAX_DEPTH = 3;
/** Counts `srcdoc` frames too, which cost no request. */
const MAX_FRAMES = 20;
const SHORT_PAGE_CHARS = 600;
/** The site says that there is no such frame. Failing for that would hide the rest of the page for good. */
const GONE = [404, 410];

/** The frames of one selection. */
export interface Frames {
  /** Each frame that is read, and the body that it shows. */
  bodies: Map<Element, Element>;
  /** The selection's excluded elements, in the page and in its frames. */
  excluded: Set<Element>;
  unread?: Unread;
  /** The address of a frame that is gone. */
  gone?: string;
}

/** What a frame shows: a document, or the reason why there is none to read. */
type Content = HtmlPage | 'empty' | 'gone' | 'unread' | 'failed' | 'scripts';

/** The boilerplate finder goes by text, so it does not mark a footer that holds only a frame. */
const isAroundContent = ({ name, attribs }: Element): boolean =>
  /^(nav|footer)$/.test(name) || /^(navigation|contentinfo)$/.test(attribs.role ?? '');

/** The frames below `roots`, or in the page's content if there are none. */
function framesIn(
  page: HtmlPage,
  roots: Set<Element> | undefined,
  excluded: Set<Element>,
): Element[] {
  const found: Element[] = [];
  for (const frame of page.elements.filter(isFrame)) {
    const above = ancestorsOf(frame);
    if ([frame, ...above].some((one) => excluded.has(one)) || !mayBeContent(frame)) continue;
    const isWanted = roots
      ? above.some((one) => roots.has(one))
      : !above.some(isAroundContent) && !hasAncestorIn(page.boilerplate, frame);
    if (isWanted) found.push(frame);
  }
  return found;
}

function addressOf(written: string | undefined, base: string): string | undefined {
  return written ? redirectTarget(written, base)?.href : undefined;
}

/** Widgets are often given the time of the visit in milliseconds, under any name. */
const VISIT_TIME = /(?<=[?&])\w+=1\d{12}(&|$)/g;

/** The address to tell the user, which is the same at every check. */
function stableAddressOf(frame: Element, base: string): string | undefined {
  const bare = withoutTokens(withoutTokens(frameSource(frame) ?? '#').replace(VISIT_TIME, ''));
  // The route of a single-page app is part of its address.
  const [located, route = ''] = bare.split(/(?=#)/);
  const address = bare.startsWith('#') ? undefined : addressOf(located, base);
  const url = address && new URL(route, address).href;
  return url && url.length <= LIMITS.addressChars ? url : undefined;
}

/** A request to slow down keeps its own code, so that the host is paced as it is for a page. */
const frameError = (detail: string | undefined, failure?: Failure): FailureError =>
  failure && isSlowDown(failure)
    ? new FailureError(failure.code, failure)
    : new FailureError('frame-failed', { detail, status: failure?.status });

/** Makes a frame's document fit into another: its addresses absolute, and its main region an ordinary one. */
function prepare({ elements, base }: HtmlPage): void {
  const resolved = (written: string): string =>
    /^\s*(#(?![!/])|$)/.test(written) ? written : absolute(written, base);
  for (const element of elements) {
    const { attribs } = element;
    if (isMain(element)) {
      delete attribs.role;
      rename(element, 'section');
    }
    for (const name of ['href', 'data', ...PICTURE_ATTRIBUTES])
      if (attribs[name]) attribs[name] = resolved(attribs[name]);
    if (attribs.srcset) attribs.srcset = attribs.srcset.replace(/\S+/, resolved);
    if (attribs.style)
      attribs.style = attribs.style.replace(
        /(url\(\s*["']?)([^"')]+)/gi,
        (_, start: string, url: string) => start + resolved(url),
      );
  }
}

function parseFrame(page: Page): Content {
  const source = new Source(page);
  if (!/html|^text\/plain$|^$/.test(source.type) || source.hasNul) return 'unread';
  const html = source.type === 'text/plain' ? `<plaintext>${source.text}` : source.text;
  const parsed = new HtmlPage(source, parseHtml(html));
  prepare(parsed);
  const hasFrames = parsed.elements.some((one) => isFrame(one) && mayBeContent(one));
  const isShell =
    !parsed.interstitial &&
    !page.isRendered &&
    !hasFrames &&
    isAppShell(parsed.tree, parsed.opening);
  return isShell ? 'scripts' : parsed;
}

/** Finds and parses the frames of one page. Each is parsed once, however many selections read it. */
export class FrameReader {
  /** The addresses that the latest selection needs, whether or not they have been fetched. */
  readonly addresses = new Set<string>();
  private readonly parsed = new Map<Element, Content>();

  constructor(private readonly page: HtmlPage) {}

  /** Throws `FailureError` if one of the frames has failed, or is still to be fetched. */
  select(
    roots: Set<Element> | undefined,
    pageExcluded: Set<Element>,
    exclude: string[] = [],
  ): Frames {
    const frames: Frames = { bodies: new Map(), excluded: new Set(pageExcluded) };
    const { bodies, excluded } = frames;
    const isPageShort = this.page.opening.length < SHORT_PAGE_CHARS;
    // Breadth first, so that the frames within the limits stay the same as deeper ones arrive.
    const queue = [{ page: this.page, depth: 0 }];
    for (const { page, depth } of queue) {
      for (const frame of framesIn(page, depth === 0 ? roots : undefined, excluded)) {
        const url = stableAddressOf(frame, page.base);
        const isWithinLimits = depth < MAX_DEPTH && bodies.size < MAX_FRAMES;
        const content = isWithinLimits ? this.contentOf(frame, page, url, isPageShort) : 'unread';
        if (content instanceof HtmlPage) {
          if (content.interstitial || isPlaceholder(content.opening)) throw frameError(url);
          bodies.set(frame, content.body);
          queue.push({ page: content, depth: depth + 1 });
          for (const match of exclude.flatMap((one) => content.tree.query(one)))
            if (typeof match !== 'string') excluded.add(match);
        } else if (content === 'gone') frames.gone ??= url;
        else if (content !== 'empty' && url && isSubstantial(frame, isPageShort))
          frames.unread ??=
            content === 'scripts'
              ? { type: content }
              : { type: 'frame', url, ...(content === 'failed' && { hasFailed: true }) };
      }
    }
    const { fetched } = this.page.source.page.frames ?? {};
    const missing = [...this.addresses].find((address) => !fetched?.has(address));
    if (missing) throw frameError(withoutTokens(missing).slice(0, LIMITS.addressChars));
    return frames;
  }

  private contentOf(
    frame: Element,
    parent: HtmlPage,
    shownUrl: string | undefined,
    isPageShort: boolean,
  ): Content {
    const { url, frames, isRendered } = this.page.source.page;
    const { srcdoc } = frame.attribs;
    if (srcdoc !== undefined && frame.name === 'iframe') {
      const contentType = 'text/html; charset=utf-8';
      return this.parse(frame, {
        url: parent.base,
        contentType,
        body: Buffer.from(srcdoc),
        isRendered,
      });
    }
    const address = addressOf(frameSource(frame), parent.base);
    // Browsers leave a frame empty if it names the page that it is in.
    if (!address || address === url || address === parent.source.page.url) return 'empty';
    // An embedded file is watched as a link, and could be a film.
    const isFile = isFileAddress(address) && !/\.(txt|phtml|php\d|jsf)(\?|$)/i.test(address);
    if (!frames || isFile) return 'unread';
    if (new URL(address).origin !== new URL(url).origin)
      return isSubstantial(frame, isPageShort)
        ? this.foreignContent(frame, frames.fetched.get(address))
        : 'unread';
    if (!this.addresses.has(address) && this.addresses.size >= frames.limit) return 'unread';

    this.addresses.add(address);
    const fetched = frames.fetched.get(address);
    if (!fetched) return 'empty';
    if (fetched.type === 'page') return this.parse(frame, fetched.page);
    if (GONE.includes(fetched.failure.status ?? 0)) return 'gone';
    throw frameError(shownUrl, fetched.failure);
  }

  /** Another site may refuse to be framed for good, so its failure does not fail the page here. */
  private foreignContent(frame: Element, loaded: Fetched | undefined): Content {
    if (!loaded) return 'unread';
    const content = loaded.type === 'page' ? this.parse(frame, loaded.page) : 'failed';
    const isBroken =
      content instanceof HtmlPage && (content.interstitial ?? isPlaceholder(content.opening));
    return isBroken ? 'failed' : content;
  }

  private parse(frame: Element, page: Page): Content {
    const content = this.parsed.get(frame) ?? parseFrame(page);
    this.parsed.set(frame, content);
    return content;
  }
}

/**
 * Runs `read` with each frame's body in the frame's place. The tree is restored afterwards, so that
 * selectors match what they match in a browser, and never an element inside a frame.
 */
export function withFrames<T>({ bodies }: Frames, read: () => T): T {
  const fallbacks = [...bodies.keys()].map((frame) => ({ frame, children: frame.children }));
  for (const [frame, body] of bodies) frame.children = [body];
  for (const frame of bodies.keys()) reveal(frame);
  try {
    return read();
  } finally {
    for (const { frame, children } of fallbacks) {
      frame.children = children;
      conceal(frame);
    }
  }
}
