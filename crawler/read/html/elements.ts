/** How elements look in a browser, as far as their markup tells. */

import { isTag, isText, type Element } from 'domhandler';

declare module 'domhandler' {
  interface Element {
    /** Cached, because every traversal needs it and reading `attribs` is slow in V8. */
    displayFlags?: number;
  }
}

const [HIDDEN, BLOCK, PREFORMATTED, BOX, MAIN, REVEALED] = [1, 2, 4, 8, 16, 32];

const BY_NAME = new Map<string, number>();
function setFlag(flags: number, names: string): void {
  for (const name of names.split(' ')) BY_NAME.set(name, flags | (BY_NAME.get(name) ?? 0));
}
setFlag(
  HIDDEN,
  'head title script style template noscript noembed noframes iframe object embed canvas audio ' +
    'video svg datalist rp annotation annotation-xml',
);
setFlag(
  BLOCK,
  'address article aside blockquote body caption center dd details dialog dir div dl dt ' +
    'fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li ' +
    'listing main menu nav ol optgroup option p plaintext pre search section select summary ' +
    'table tbody td textarea tfoot th thead tr ul xmp br',
);
setFlag(PREFORMATTED, 'pre listing plaintext textarea xmp');
// These are always separated from adjacent words.
setFlag(BOX, 'button input img');
setFlag(MAIN, 'main');

const DISPLAY = /(?:^|;)\s{0,20}display\s*:\s*([\w-]+)/i;
const VISIBILITY = /(?:^|;)\s{0,20}visibility\s*:\s*(\w+)/i;
const WHITE_SPACE = /(?:^|;)\s{0,20}white-space\s*:\s*([\w-]+)/i;

function flagsByStyle(style: string): number {
  const display = DISPLAY.exec(style)?.[1]?.toLowerCase();
  const visibility = VISIBILITY.exec(style)?.[1]?.toLowerCase();
  const isHidden = display === 'none' || visibility === 'hidden' || visibility === 'collapse';
  return (
    (isHidden ? HIDDEN : 0) |
    (display === 'block' || display === 'flex' || display === 'grid' ? BLOCK : 0) |
    (WHITE_SPACE.exec(style)?.[1]?.toLowerCase().startsWith('pre') ? PREFORMATTED : 0)
  );
}

/** React streams finished parts of a page in hidden boxes (S:0, S:1), then moves them into place. */
const staysHidden = ({ hidden, id = '' }: Element['attribs']): boolean =>
  hidden !== 'until-found' && !/^S:[0-9a-f]+$/.test(id);

function flagsByAttributes({ attribs }: Element): number {
  let flags = 0;
  for (const key in attribs) {
    if (key === 'style') flags |= flagsByStyle(attribs[key] ?? '');
    else if (key === 'role' && attribs[key] === 'main') flags |= MAIN;
    else if (key === 'hidden' && staysHidden(attribs)) flags |= HIDDEN;
  }
  return flags;
}

const flagsByName = ({ name, attribs }: Element): number =>
  (BY_NAME.get(name) ?? 0) | (name === 'dialog' && attribs.open === undefined ? HIDDEN : 0);

function computeFlags(element: Element): number {
  const { name } = element;
  const flags = flagsByName(element) | flagsByAttributes(element);
  // A page that hides its whole body does so only until its scripts have run.
  return name === 'html' || name === 'body' ? flags & ~HIDDEN : flags;
}

const hasFlag = (element: Element, flags: number): boolean =>
  ((element.displayFlags ??= computeFlags(element)) & flags) !== 0;

export const isHidden = (element: Element): boolean => hasFlag(element, HIDDEN);
export const isBlock = (element: Element): boolean => hasFlag(element, BLOCK);
export const keepsLineBreaks = (element: Element): boolean => hasFlag(element, PREFORMATTED);
export const isMain = (element: Element): boolean => hasFlag(element, MAIN);

/** For a frame, which `isHidden` counts as hidden because its own text is never shown. */
export const isHiddenByAttributes = (element: Element): boolean =>
  (flagsByAttributes(element) & HIDDEN) !== 0;

/** Such as a `<video>`, whose text is not shown whatever its style. */
export const isHiddenByName = (element: Element): boolean => (flagsByName(element) & HIDDEN) !== 0;

/** It is hidden in the markup, and is read because a person can open it. */
export const isRevealed = (element: Element): boolean => hasFlag(element, REVEALED);

export function reveal(element: Element): void {
  // Its text gets lines of its own, so that the lines around it read as they do without it.
  const block = rawText(element).trim() ? BLOCK : 0;
  element.displayFlags = (computeFlags(element) & ~HIDDEN) | block | REVEALED;
}

/** Undoes `reveal`. */
export function conceal(element: Element): void {
  element.displayFlags = undefined;
}

export function rename(element: Element, name: string): void {
  [element.name, element.displayFlags, element.names] = [name, undefined, undefined];
}

/**
 * True if the element needs a space before it. Adjacent links, as in a menu, are assumed to be
 * separated by CSS.
 */
export function needsSpace(element: Element): boolean {
  const { name, prev } = element;
  if (name !== 'a' && name !== 'label') return hasFlag(element, BOX);
  return prev !== null && isTag(prev) && prev.name === name;
}

export function buttonLabel({ name, attribs }: Element): string {
  const isButton = name === 'input' && /^(submit|button|reset)$/i.test(attribs.type ?? '');
  return isButton ? (attribs.value ?? '') : '';
}

export const parentOf = ({ parent }: Element): Element | undefined =>
  parent && isTag(parent) ? parent : undefined;

/** The nearest first. */
export function ancestorsOf({ parent }: Element): Element[] {
  const all = [];
  for (let above = parent; above && isTag(above); above = above.parent) all.push(above);
  return all;
}

export const isCode = ({ name }: Element): boolean => name === 'script' || name === 'style';

/** An element's text, including hidden text but not scripts or styles. */
export function rawText(element: Element | undefined): string {
  let text = '';
  for (const node of element?.children ?? []) {
    if (isText(node)) text += node.data;
    else if (isTag(node) && !isCode(node)) text += rawText(node);
  }
  return text;
}
