import { isTag, isText, type Element } from 'domhandler';

/** How elements look in a browser, as far as their markup tells. */

const names = (list: string): Set<string> => new Set(list.split(' '));

const UNSEEN = names(
  'head title script style template noscript noembed noframes iframe object embed canvas audio ' +
    'video svg datalist rp annotation annotation-xml',
);

const BLOCKS = names(
  'address article aside blockquote body caption center dd details dialog dir div dl dt ' +
    'fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li ' +
    'listing main menu nav ol optgroup option p plaintext pre search section select summary ' +
    'table tbody td textarea tfoot th thead tr ul xmp br',
);

const PREFORMATTED = names('pre listing plaintext textarea xmp');

/** Boxes of their own, which never run into the word beside them. */
const BOXES = names('button input img');

function styleOf({ attribs }: Element, property: RegExp): string | undefined {
  return attribs.style && property.exec(attribs.style)?.[1]?.toLowerCase();
}

const DISPLAY = /(?:^|;)\s{0,20}display\s*:\s*([\w-]+)/i;
const VISIBILITY = /(?:^|;)\s{0,20}visibility\s*:\s*(\w+)/i;
const WHITE_SPACE = /(?:^|;)\s{0,20}white-space\s*:\s*([\w-]+)/i;

export function isHidden(element: Element): boolean {
  const { name, attribs } = element;
  if (UNSEEN.has(name)) return true;
  // A page that hides its whole body does so only until its scripts have run.
  if (name === 'html' || name === 'body') return false;
  if (name === 'dialog' && attribs.open === undefined) return true;
  // React streams finished parts of a page in hidden boxes (S:0, S:1), then moves them into place.
  if (
    attribs.hidden !== undefined &&
    attribs.hidden !== 'until-found' &&
    !/^S:[0-9a-f]+$/.test(attribs.id ?? '')
  )
    return true;
  if (!attribs.style) return false;
  const visibility = styleOf(element, VISIBILITY);
  return (
    styleOf(element, DISPLAY) === 'none' || visibility === 'hidden' || visibility === 'collapse'
  );
}

export function isBlock(element: Element): boolean {
  const display = styleOf(element, DISPLAY);
  return (
    BLOCKS.has(element.name) || display === 'block' || display === 'flex' || display === 'grid'
  );
}

export function keepsLineBreaks(element: Element): boolean {
  return (
    PREFORMATTED.has(element.name) || (styleOf(element, WHITE_SPACE)?.startsWith('pre') ?? false)
  );
}

/** Links that touch are set apart by a style sheet, as in a menu. */
export function standsApart({ name, prev }: Element): boolean {
  const followsItsLike = prev !== null && 'name' in prev && prev.name === name;
  return BOXES.has(name) || (followsItsLike && (name === 'a' || name === 'label'));
}

export function buttonLabel({ name, attribs }: Element): string {
  const isButton = name === 'input' && /^(submit|button|reset)$/i.test(attribs.type ?? '');
  return isButton ? (attribs.value ?? '') : '';
}

export const isCode = ({ name }: Element): boolean => name === 'script' || name === 'style';

/** All of an element's text, hidden or not, but for that of scripts and styles. */
export function writtenText(element: Element | undefined): string {
  let text = '';
  for (const node of element?.children ?? []) {
    if (isText(node)) text += node.data;
    else if (isTag(node) && !isCode(node)) text += writtenText(node);
  }
  return text;
}
