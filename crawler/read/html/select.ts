import { failed, type Failed } from '../../../common/domain/reading/failure.js';
import { succeeded, type Result, type Unread } from '../../../common/domain/reading/reading.js';
import { WHOLE_PAGE, type Task } from '../../../common/domain/reading/request.js';
import { hasEmptyMount, hasScripts, isAppShell } from '../../interstitial/detect.js';
import { isPlaceholder } from '../../interstitial/placeholder.js';
import { Outline } from '../items/boxes.js';
import { findProduct } from '../product/product.js';
import type { Match } from '../select/tree.js';
import { attributeLines } from './attribute-lines.js';
import { readRegion, type Piece } from './block-writer.js';
import { ancestorsOf } from './elements.js';
import { selectEmbeddedJson } from './embedded-json.js';
import { withFrames, type FrameReader, type Frames } from './frames.js';
import type { HtmlPage } from './html-page.js';
import { isUnfilled } from './unfilled.js';
import { visibleLines } from './visible-text.js';

const MEDIA = /^(img|a|svg|video|audio|source|iframe|input|meta|link|picture|progress|meter)$/;
const isMedia = (match: Match): boolean => typeof match !== 'string' && MEDIA.test(match.name);

function shellFailure({ source, tree, opening }: HtmlPage): Failed | undefined {
  return !source.page.isRendered && isAppShell(tree, opening) ? failed('needs-browser') : undefined;
}

function placeholderFailure({ source, tree }: HtmlPage, shown: string): Failed | undefined {
  if (!isPlaceholder(shown)) return undefined;
  return failed(!source.page.isRendered && hasScripts(tree) ? 'needs-browser' : 'placeholder');
}

/** A page that is only a wrapper for a frame has no text of its own, but is no app shell. */
const isWrapper = ({ tree }: HtmlPage, { bodies, unread }: Frames): boolean =>
  (bodies.size > 0 || unread?.type === 'frame') && !hasEmptyMount(tree);

const unreadOf = (page: HtmlPage, { unread, excluded }: Frames, text: string): Unread | undefined =>
  unread ?? (isUnfilled(page, text, excluded) ? { type: 'scripts' } : undefined);

/** What is read of a page that shows nothing but a frame that is not read. */
const standIn = ({ unread }: Frames): string => (unread?.type === 'frame' ? unread.url : '');

function noTextFailure({ gone, unread }: Frames): Failed {
  if (unread?.type === 'scripts') return failed('needs-browser');
  return gone ? failed('frame-failed', { detail: gone }) : failed('no-text');
}

function readContent(page: HtmlPage, { asText, asPrice }: Task, frames: Frames): Result {
  // Found before the frames are in place, since it is shared with selections that do not read them.
  const { boilerplate } = page;
  const outline = new Outline();
  const regions = withFrames(frames, () => page.regions(frames.excluded, boilerplate, outline));
  const reading = {
    kind: 'html',
    title: page.title,
    ...regions,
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
  const failure = isWrapper(page, frames)
    ? undefined
    : (shellFailure(page) ?? placeholderFailure(page, reading.text));
  if (failure) return failure;
  const text = reading.text || standIn(frames);
  if (!text) return noTextFailure(frames);
  const listed = withFrames(frames, () => page.listIn(outline, reading.text));
  return succeeded({
    ...reading,
    ...offered,
    ...listed,
    text,
    unread: unreadOf(page, frames, text),
  });
}

function readPart(
  page: HtmlPage,
  selector: string,
  matches: Match[],
  frames: Frames,
  skipSignature: boolean,
): Result {
  const { excluded } = frames;
  const texts = matches.map((match) =>
    typeof match === 'string' ? match : visibleLines(match, excluded).join('\n'),
  );
  const shown = texts.filter(Boolean).join('\n');
  const isWhole = selector === WHOLE_PAGE;
  const mayBeShell = isWhole || (!shown && !matches.every(isMedia));
  const failure = (mayBeShell ? shellFailure(page) : undefined) ?? placeholderFailure(page, shown);
  if (failure && !isWrapper(page, frames)) return failure;
  const framed = new Set([...frames.bodies.keys()].flatMap(ancestorsOf));

  // A match with no text is represented by its attributes.
  const pieces = matches.flatMap((match, index): Piece[] => {
    if (texts[index] || typeof match === 'string') return [match];
    if (isWhole || (shown && !isMedia(match))) return [match];
    return [...attributeLines(match, page.tree, excluded), ...(framed.has(match) ? [match] : [])];
  });
  // `disabled` has no value to show, so the state of its element is what changes.
  const owners = shown ? [] : page.tree.attributeOwners(selector, excluded);
  const boilerplate = isWhole ? page.boilerplate : undefined;
  const region = withFrames(frames, () => {
    const outline = new Outline();
    const all = [...pieces, ...owners.map((one) => ({ statesOf: one }))];
    const read = readRegion(all, page.base, excluded, outline);
    return { ...read, ...page.listIn(outline, read.text, boilerplate) };
  });
  const text = region.text || (isWhole ? standIn(frames) : '');
  if (isWhole && !text) return noTextFailure(frames);
  const unread = isWhole ? unreadOf(page, frames, text) : frames.unread;
  const signature = isWhole || skipSignature ? undefined : page.locator.signature(selector);
  return succeeded({
    kind: 'html',
    title: page.title,
    ...region,
    text,
    unread,
    landmark: signature,
  });
}

function repair(
  page: HtmlPage,
  frameReader: FrameReader,
  { selector, landmark: signature, exclude }: Task,
  failure: Failed,
): Result {
  if (selector === null || !signature) return failure;
  const found = page.locator.repair(selector, signature);
  if ('choices' in found) return failed('no-match', { detail: selector, choices: found.choices });
  const result = select(page, frameReader, { selector: found.selector, exclude });
  return result.type === 'reading'
    ? succeeded({ ...result.reading, repairedSelector: found.selector })
    : result;
}

/** Reads one selection of a page. */
export function select(
  page: HtmlPage,
  frameReader: FrameReader,
  task: Task,
  skipSignature = false,
): Result {
  const { selector, search } = task;
  if (page.interstitial) return page.interstitial;
  if (search) {
    const choices = page.locator.search(search, selector, page.boilerplate);
    return shellFailure(page) ?? succeeded({ kind: 'html', title: page.title, text: '', choices });
  }

  const json = selectEmbeddedJson(page, task);
  if (json) return json.type === 'failure' ? (shellFailure(page) ?? json) : json;

  const picked = page.tree.pick(task);
  if ('failure' in picked) return shellFailure(page) ?? repair(page, frameReader, task, picked);
  // A selector that names a frame itself watches its address, so only frames below a match are read.
  const roots =
    selector === null
      ? undefined
      : new Set(picked.matches.filter((match) => typeof match !== 'string'));
  const frames = frameReader.select(roots, picked.excluded, task.exclude);
  return selector === null
    ? readContent(page, task, frames)
    : readPart(page, selector, picked.matches, frames, skipSignature);
}
