/** What a frame is for, as far as its size, its names and its address tell. */

import type { Element } from 'domhandler';
import { withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import { namesOf } from '../content/hints.js';
import { ancestorsOf, isHidden, isHiddenByAttributes } from './elements.js';

export const isFrame = ({ name }: Element): boolean => name === 'iframe' || name === 'frame';

/** Pages that load frames lazily keep a placeholder in `src`. */
const SOURCE_ATTRIBUTES = ['data-src', 'data-lazy-src', 'src'];
/** All that is read of a frame's own attributes, besides those that are read on any element. */
export const FRAME_ATTRIBUTES = [
  ...SOURCE_ATTRIBUTES,
  'srcdoc',
  'name',
  'width',
  'height',
  'allow',
  'allowfullscreen',
];

/** The frame's address as it is written. */
export const frameSource = ({ attribs }: Element): string | undefined =>
  SOURCE_ATTRIBUTES.map((name) => attribs[name]).find(
    (one) => one && !/^\s*(#|about:|$)/.test(one),
  );

const STYLE_SIZE = {
  width: /(?:^|;)\s{0,20}width\s*:([^;]*)/i,
  height: /(?:^|;)\s{0,20}(?:min-)?height\s*:([^;]*)/i,
};

/** In pixels. Infinity if it fills the space around it, and undefined if the markup does not say. */
function sizeOf({ attribs }: Element, side: 'width' | 'height'): number | undefined {
  const written = (STYLE_SIZE[side].exec(attribs.style ?? '')?.[1] ?? attribs[side] ?? '').trim();
  if (/^([5-9]\d|100)(%|v[wh])/.test(written)) return Infinity;
  return /^[\d.]+(px)?(\s|!|$)/.test(written) ? parseFloat(written) : undefined;
}

const NAMED_LEVELS = 3;

/** The words in its address, its title, and its own and its wrappers' names. */
function wordsOf(frame: Element): string {
  const { title = '', name = '' } = frame.attribs;
  // The query often repeats the address of the page around the frame.
  const [path = ''] = withoutTokens(frameSource(frame) ?? '').split(/[?#]/);
  const wrappers = ancestorsOf(frame).filter((one) => !/^(body|html|main|article)$/.test(one.name));
  const names = [frame, ...wrappers.slice(0, NAMED_LEVELS)].map(namesOf).join('');
  return ` ${`${path} ${title} ${name}`
    .slice(0, 1000)
    .toLowerCase()
    .replace(/[^\p{L}]+/gu, ' ')} ${names}`;
}

const TINY_PX = 10;
const NEVER_CONTENT =
  / (ads?|advert\w*|adsense|adserver|adframe|adslot|werbung|sponsor\w*|pixel|beacon|analytics|\w*tagmanager|\w*captcha|turnstile|consent|cookie (banner|bar|notice)) /;

/** False for a frame that is hidden or tiny, an advertisement, a tracker or a CAPTCHA. */
export function mayBeContent(frame: Element): boolean {
  if (isHiddenByAttributes(frame) || ancestorsOf(frame).some(isHidden)) return false;
  const [width = Infinity, height = Infinity] = [sizeOf(frame, 'width'), sizeOf(frame, 'height')];
  // A frame of full width and no height is one that a script fits to its content.
  const isTiny = width <= TINY_PX || (height <= TINY_PX && sizeOf(frame, 'width') !== Infinity);
  return !isTiny && !NEVER_CONTENT.test(wordsOf(frame));
}

const SERVICE =
  / (book(ing\w*)?|buchung\w*|r[eé]serv\w+|appointments?|termin\w*|rendez|citas?|calend\w+|kalender|schedul\w+|timetable|availability|tickets?|jobs?|careers?|vacanc\w+|stellen\w*|\w*sheets?|results|запись|расписание|вакансии) /;
const ACCESSORY =
  /video|player|[a-z]tube| (\w*maps?|karte|carte|mapa|audio|podcasts?|episode|playlist|social|share|like|follow|tweet|plugins|comments?|reviews|chat|newsletter|subscribe|sign ?up|badge|banner) /;
const PLAYS_MEDIA = /picture-in-picture|encrypted-media/i;
const AD_SIZE = /^(300x(250|600)|336x280|970x250)$/;
const [MIN_WIDTH, MIN_HEIGHT, LARGE_HEIGHT] = [280, 200, 400];

/**
 * True for a frame that a person may have come for, such as a booking widget or a sheet, as against
 * a video, a map or a button. On a page with little else, a frame needs no name or size to count.
 */
export function isSubstantial(frame: Element, isPageShort: boolean): boolean {
  const [width, height] = [sizeOf(frame, 'width'), sizeOf(frame, 'height')];
  if ((width ?? Infinity) < MIN_WIDTH || (height || Infinity) < MIN_HEIGHT) return false;
  if (AD_SIZE.test(`${width}x${height}`) || PLAYS_MEDIA.test(frame.attribs.allow ?? ''))
    return false;
  if (ancestorsOf(frame).some(({ name }) => name === 'aside')) return false;
  const words = wordsOf(frame);
  if (SERVICE.test(words)) return true;
  const ratio = (width ?? NaN) / (height ?? NaN);
  const isPlayer =
    frame.attribs.allowfullscreen !== undefined && !(ratio < 1.3 || ratio === Infinity);
  if (isPlayer || ACCESSORY.test(words)) return false;
  return isPageShort || (height ?? 0) >= LARGE_HEIGHT;
}
