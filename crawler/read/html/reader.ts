import type { Task } from '../../../common/domain/reading/request.js';
import type { Reader, Source } from '../source.js';
import { detailFor, EVERYTHING, TEXT, type Detail } from './detail.js';
import { isCode } from './elements.js';
import { FrameReader } from './frames.js';
import { HtmlPage } from './html-page.js';
import { markupHashOf } from './markup-hash.js';
import { buildTree, parseHtml } from './parse.js';
import { select } from './select.js';
import { tokenize } from './tokenize.js';

function isHtml(source: Source): boolean {
  const [start, { type }] = [source.start.slice(0, 4096), source];
  if (
    /^\s*(<\?xml[^>]*>\s*)?(<!--[^]*?-->\s*){0,9}<(!doctype html|html|head|body)[\s>]/i.test(start)
  )
    return true;
  if (type.includes('html'))
    return /<[a-z!]|&#?\w+;/i.test(source.text) || !start.trim().includes('\n');
  return !/^text\/(plain|csv|markdown)/.test(type) && /^\s*<[a-z!]/i.test(start);
}

/**
 * True if the selector matches a script or style, whose text the fast path drops. For a selector
 * such as `#data`, only the tree can tell.
 */
const matchesCode = ({ tree }: HtmlPage, { selector }: Task): boolean =>
  selector !== null &&
  tree.query(selector).some((match) => typeof match !== 'string' && isCode(match));

/** Tokenizes and hashes the page. The tree is built only when a selection has to be read. */
export const readHtml: Reader = (source) => {
  if (!isHtml(source)) return undefined;
  const {
    tasks,
    page: { url, askedUrl, isRendered },
  } = source;
  const detail = (tasks ?? [])
    .map(detailFor)
    .reduce<Detail>((most, one) => (one > most ? one : most), TEXT);
  // The scanner does not implement the HTML standard's rules for NUL.
  let tokens = tasks && !source.hasNul ? tokenize(source.utf8Bytes, detail) : undefined;
  const salt = JSON.stringify([url, askedUrl, isRendered, source.guessedEncoding]);
  let markupHash = tokens && markupHashOf(tokens, detail, salt);
  let page: HtmlPage | undefined;
  let frames: FrameReader | undefined;
  let isWhole = false;

  function parsed(): HtmlPage {
    const document = tokens && buildTree(tokens);
    tokens = undefined;
    isWhole = !document || detail === EVERYTHING;
    const built = new HtmlPage(source, document ?? parseHtml(source.text));
    if (!document || built.isSparse) markupHash = undefined;
    frames = undefined;
    return built;
  }

  function read(task: Task, skipSignature = false): ReturnType<typeof select> {
    page ??= parsed();
    if (!isWhole && matchesCode(page, task)) page = parsed();
    frames ??= new FrameReader(page);
    frames.addresses.clear();
    return select(page, frames, task, skipSignature);
  }
  return Object.assign(read, {
    // The markup says nothing of another site's frame, which the browser may load or fail to.
    markupHash: () => (isRendered && source.page.frames?.fetched.size ? undefined : markupHash),
    frames: () => [...(frames?.addresses ?? [])],
  });
};
