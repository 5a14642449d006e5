import type { Element } from 'domhandler';
import { failed, type Failed } from '../../../common/domain/reading/failure.js';
import { succeeded, type Result } from '../../../common/domain/reading/reading.js';
import { WHOLE_PAGE, type Task } from '../../../common/domain/reading/request.js';
import { hasScripts, isAppShell } from '../../interstitial/detect.js';
import { isPlaceholder } from '../../interstitial/placeholder.js';
import { findProduct } from '../product/product.js';
import type { Match } from '../select/tree.js';
import { attributeLines } from './attribute-lines.js';
import { readRegion, type Piece } from './block-writer.js';
import { HtmlPage } from './html-page.js';
import { visibleLines } from './visible-text.js';

const MEDIA = /^(img|a|svg|video|audio|source|iframe|input|meta|link|picture|progress|meter)$/;
const isMedia = (match: Match): boolean => typeof match !== 'string' && MEDIA.test(match.name);

function shellFailure({ source, tree, text }: HtmlPage): Failed | undefined {
  return !source.page.isRendered && isAppShell(tree, text) ? failed('needs-browser') : undefined;
}

function placeholderFailure({ source, tree }: HtmlPage, shown: string): Failed | undefined {
  if (!isPlaceholder(shown)) return undefined;
  return failed(!source.page.isRendered && hasScripts(tree) ? 'needs-browser' : 'placeholder');
}

function readContent(page: HtmlPage, { asText, asPrice }: Task, excluded: Set<Element>): Result {
  const reading = {
    kind: 'html',
    title: page.title,
    ...page.regions(excluded),
    feedUrl: page.feedUrl,
  } as const;
  const found = asText ? undefined : findProduct(page);
  const offered =
    found?.isDoubtful && !asPrice
      ? { possibleProduct: found.product }
      : { product: found?.product };
  const { product } = offered;
  // An app shell needs no browser if its structured data gives the price.
  if (product && product.price !== null)
    return succeeded({ ...reading, text: reading.text || product.name, product });
  return (
    shellFailure(page) ??
    placeholderFailure(page, reading.text) ??
    succeeded({ ...reading, ...offered })
  );
}

function readPart(
  page: HtmlPage,
  selector: string,
  matches: Match[],
  excluded: Set<Element>,
  skipSignature: boolean,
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

  // A match with no text is represented by its attributes.
  const pieces = matches.flatMap((match, index): Piece[] => {
    if (texts[index] || typeof match === 'string') return [match];
    return !shown || isMedia(match) ? attributeLines(match, page.tree, excluded) : [match];
  });
  // `disabled` has no value to show, so the state of its element is what changes.
  const owners = shown ? [] : page.tree.attributeOwners(selector, excluded);
  const region = readRegion(
    [...pieces, ...owners.map((one) => ({ statesOf: one }))],
    page.base,
    excluded,
  );
  const signature = isWhole || skipSignature ? undefined : page.locator.signature(selector);
  return succeeded({ kind: 'html', title: page.title, ...region, landmark: signature });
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

/** Reads one selection of a page. */
export function select(page: HtmlPage, task: Task, skipSignature = false): Result {
  const { selector, search } = task;
  if (page.interstitial) return page.interstitial;
  if (search) {
    const choices = page.locator.search(search, selector, page.boilerplate);
    return shellFailure(page) ?? succeeded({ kind: 'html', title: page.title, text: '', choices });
  }

  const picked = page.tree.pick(task);
  if ('failure' in picked) return shellFailure(page) ?? repair(page, task, picked);
  return selector === null
    ? readContent(page, task, picked.excluded)
    : readPart(page, selector, picked.matches, picked.excluded, skipSignature);
}
