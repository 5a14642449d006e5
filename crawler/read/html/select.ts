import type { Element } from 'domhandler';
import { failed, type Failed } from '../../../common/domain/reading/failure.js';
import { succeeded, type Result } from '../../../common/domain/reading/reading.js';
import { WHOLE_PAGE, type Task } from '../../../common/domain/reading/request.js';
import { isPlaceholder } from '../../not-the-page/placeholder.js';
import { hasScripts, isShell, wallOf } from '../../not-the-page/recognise.js';
import { productOf } from '../product/product.js';
import type { Match } from '../select/tree.js';
import { attributeLines } from './attributes.js';
import type { HtmlPage } from './html-page.js';
import { visibleLines } from './visible-text.js';

const MEDIA = /^(img|a|svg|video|audio|source|iframe|input|meta|link|picture|progress|meter)$/;
const isMedia = (match: Match): boolean => typeof match !== 'string' && MEDIA.test(match.name);

function shellFailure({ source, tree, text }: HtmlPage): Failed | undefined {
  return !source.page.isRendered && isShell(tree, text) ? failed('needs-browser') : undefined;
}

function placeholderFailure({ source, tree }: HtmlPage, shown: string): Failed | undefined {
  if (!isPlaceholder(shown)) return undefined;
  return failed(!source.page.isRendered && hasScripts(tree) ? 'needs-browser' : 'placeholder');
}

function readContent(page: HtmlPage, { asText }: Task, excluded: Set<Element>): Result {
  const { text, furniture: boilerplate } = page.content(excluded);
  const reading = {
    kind: 'html',
    title: page.title,
    text,
    furniture: boilerplate,
    feedUrl: page.feedUrl,
  } as const;
  const product = asText ? undefined : productOf(page);
  // A shell whose markup gives the price needs no browser.
  if (product && product.price !== null)
    return succeeded({ ...reading, text: text || product.name, product });
  return shellFailure(page) ?? placeholderFailure(page, text) ?? succeeded({ ...reading, product });
}

function readPart(
  page: HtmlPage,
  selector: string,
  matches: Match[],
  excluded: Set<Element>,
  isBrief: boolean,
): Result {
  const texts = matches.map((match) =>
    typeof match === 'string' ? match : visibleLines(match, excluded).join('\n'),
  );
  const shown = texts.filter(Boolean).join('\n');
  const isWhole = selector === WHOLE_PAGE;
  const mayBeShell = isWhole || (!shown && !matches.every(isMedia));
  const failure = (mayBeShell ? shellFailure(page) : undefined) ?? placeholderFailure(page, shown);
  if (failure) return failure;
  if (isWhole && !shown) return failed('no-text');

  // Where a match shows no text, its attributes stand in for it.
  const lines = matches.flatMap((match, index) => {
    if (texts[index] || typeof match === 'string') return texts[index] || [];
    return !shown || isMedia(match) ? attributeLines(match, page.tree, excluded) : [];
  });
  const signature = isWhole || isBrief ? undefined : page.locator.signature(selector);
  return succeeded({
    kind: 'html',
    title: page.title,
    text: lines.join('\n'),
    landmark: signature,
  });
}

function repair(
  page: HtmlPage,
  { selector, landmark: signature, exclude }: Task,
  failure: Failed,
): Result {
  if (selector === null || !signature) return failure;
  const found = page.locator.repair(selector, signature);
  if ('choices' in found) return failed('no-match', { detail: selector, choices: found.choices });
  const result = select(page, { selector: found.selector, exclude });
  return result.type === 'reading'
    ? succeeded({ ...result.reading, repairedSelector: found.selector })
    : result;
}

/** Reads one selection of a page. With `isBrief`, it makes no landmark. */
export function select(page: HtmlPage, task: Task, isBrief = false): Result {
  const { selector, search } = task;
  const wall = wallOf(page.source, page.tree, page.text);
  if (wall) return wall;
  if (search) {
    const choices = page.locator.search(search, selector, page.furniture);
    return shellFailure(page) ?? succeeded({ kind: 'html', title: page.title, text: '', choices });
  }

  const picked = page.tree.pick(task);
  if ('failure' in picked) return shellFailure(page) ?? repair(page, task, picked);
  return selector === null
    ? readContent(page, task, picked.excluded)
    : readPart(page, selector, picked.matches, picked.excluded, isBrief);
}
