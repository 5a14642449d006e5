/** Where an element leads, and which picture it shows. */

import { isTag, type Element } from 'domhandler';
import { LIMITS } from '../../../common/domain/limits.js';
import { isFileAddress, withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import type { Feature } from '../../../common/domain/reading/blocks.js';
import { digestOf } from '../../../common/domain/reading/fingerprint.js';
import { namesOf } from '../content/hints.js';
import { absolute } from '../source.js';
import { parentOf } from './elements.js';

export type Address = Pick<Feature, 'value' | 'url'>;

function addressOf(written: string, base: string): Address {
  const bare = withoutTokens(written);
  // `javascript:open('/list-12.pdf')` leads to that file.
  const opened = /^\s*javascript:[^'"]*['"]([^'"]+)['"]/i.exec(bare)?.[1];
  if (opened && isFileAddress(opened)) return addressOf(opened, base);
  // A link that only runs a script or scrolls the page can be followed, but leads to no address.
  if (/^\s*(#(?![!/])|javascript:|$)/i.test(bare)) return { value: '#' };
  if (bare.length > LIMITS.addressChars) return { value: `#${digestOf(bare)}` };
  const value = absolute(bare, base).toWellFormed();
  const hasTokens = bare !== written && written.length <= LIMITS.addressChars;
  return hasTokens ? { value, url: absolute(written, base).toWellFormed() } : { value };
}

/** A viewer that shows one document: `/file/d/…/preview`, `/viewer?url=…`. */
const VIEWER = /\/(file|document|spreadsheets|presentation)\/d\/|\.(pdf|docx?|xlsx?)(&|$)/i;

/** A link, or a document that is embedded in the page, such as a PDF. */
export function linkOf({ name, attribs }: Element, base: string): Address | undefined {
  if (name === 'a') return attribs.href === undefined ? undefined : addressOf(attribs.href, base);
  if (name !== 'iframe' && name !== 'embed' && name !== 'object') return undefined;
  const file = attribs.src ?? attribs.data;
  return file && (isFileAddress(file) || VIEWER.test(withoutTokens(file)))
    ? addressOf(file, base)
    : undefined;
}

/** Pages that load pictures lazily keep a placeholder in `src`. */
export const PICTURE_ATTRIBUTES = ['data-src', 'data-lazy-src', 'data-original', 'src'];
const BACKGROUND = /background(?:-image)?\s*:[^;]{0,100}?url\(\s*["']?([^"')]+)/i;
/** An inline picture that is shorter than this is a placeholder or a blurred preview. */
const INLINE_PICTURE_CHARS = 5000;

const NOT_CONTENT_NAMES =
  / (avatars?|gravatar|userpic|(user|author|profile) (pic|picture|photo|image|img)|ad|ads|advert\w*|adsense|werbung|sponsor\w*|captcha) /;
const NOT_CONTENT_ADDRESS =
  /avatar|captcha|[/._-](ads?|adserver|adservice|adverts?|tracking)[/.]|\/(pixel|beacon|counter)[/.]/i;
const NAMED_LEVELS = 4;

/** Avatars, advertisements, CAPTCHAs and tracking pixels. */
function isDecoration(element: Element, source: string): boolean {
  const { width, height, alt = '' } = element.name === 'img' ? element.attribs : {};
  if ([width, height].some((size) => /^[012](px)?$/.test(size ?? ''))) return true;
  if (NOT_CONTENT_ADDRESS.test(source.slice(0, 500)) || /avatar|^advertisement$/i.test(alt))
    return true;
  let above: Element | undefined = element;
  for (let level = 0; above && above.name !== 'body' && level < NAMED_LEVELS; level++) {
    if (NOT_CONTENT_NAMES.test(namesOf(above))) return true;
    above = parentOf(above);
  }
  return false;
}

const firstOf = (srcset: string | undefined): string | undefined => srcset?.trim().split(/\s/)[0];

function sourceOf({ name, attribs, parent }: Element): string | undefined {
  if (name !== 'img')
    return (
      attribs['data-bg'] ?? (attribs.style && BACKGROUND.exec(attribs.style.slice(0, 3000))?.[1])
    );
  const source =
    parent && isTag(parent) && parent.name === 'picture'
      ? parent.children.filter(isTag).find((one) => one.name === 'source')
      : undefined;
  const sets = [attribs, source?.attribs].flatMap((one) => [one?.['data-srcset'], one?.srcset]);
  const sources = [...PICTURE_ATTRIBUTES.map((one) => attribs[one]), ...sets.map(firstOf)];
  return sources.find(
    (one) => one && (!one.startsWith('data:') || one.length > INLINE_PICTURE_CHARS),
  );
}

/** The picture that an element shows, if that is part of the content. */
export function pictureOf(element: Element, base: string): Address | undefined {
  const source = sourceOf(element);
  if (!source || isDecoration(element, withoutTokens(source))) return undefined;
  const address = addressOf(source, base);
  return address.value === '#' ? undefined : address;
}
