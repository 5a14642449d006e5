import type { Task } from '../../../common/domain/reading/request.js';
import type { Reader, Source } from '../source.js';
import { detailFor, EVERYTHING, TEXT, type Detail } from './detail.js';
import { isCode } from './elements.js';
import { HtmlPage } from './html-page.js';
import { markupHashOf } from './markup-hash.js';
import { markupOf } from './markup.js';
import { buildTree, parseHtml } from './parse.js';
import { select } from './select.js';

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

/** Only the tree can tell that a selector such as `#data` means a script. */
const meansCode = ({ tree }: HtmlPage, { selector }: Task): boolean =>
  selector !== null &&
  tree.query(selector).some((match) => typeof match !== 'string' && isCode(match));

/** Scans the page for what its tasks can see. No tree is built until one of them has to be read. */
export const readHtml: Reader = (source) => {
  if (!isHtml(source)) return undefined;
  const {
    tasks,
    page: { url, askedUrl, isRendered },
  } = source;
  const detail = (tasks ?? [])
    .map(detailFor)
    .reduce<Detail>((most, one) => (one > most ? one : most), TEXT);
  // The scanner leaves out the parser's rules for NUL.
  let markup = tasks && !source.hasNul ? markupOf(source.narrow, detail) : undefined;
  const salt = JSON.stringify([url, askedUrl, isRendered, source.guessedEncoding]);
  let markupHash = markup && markupHashOf(markup, detail, salt);
  let page: HtmlPage | undefined;
  let isWhole = false;

  function parsed(): HtmlPage {
    const document = markup && buildTree(markup);
    markup = undefined;
    isWhole = !document || detail === EVERYTHING;
    const built = new HtmlPage(source, document ?? parseHtml(source.text));
    if (!document || built.isSparse) markupHash = undefined;
    return built;
  }

  function read(task: Task, isBrief = false): ReturnType<typeof select> {
    page ??= parsed();
    if (!isWhole && meansCode(page, task)) page = parsed();
    return select(page, task, isBrief);
  }
  return Object.assign(read, { fingerprint: () => markupHash });
};
