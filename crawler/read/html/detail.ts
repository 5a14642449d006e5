import type { Task } from '../../../common/domain/reading/request.js';
import { splitSelector } from '../../../common/domain/reading/selector.js';
import { PICTURE_ATTRIBUTES } from './addresses.js';
import { FRAME_ATTRIBUTES } from './frame-kinds.js';
import { STATE_ATTRIBUTE } from './states.js';

/** How much of a page's markup a reading depends on. Each level includes the earlier ones. */
export const [TEXT, PRODUCT, ATTRIBUTES, EVERYTHING] = [0, 1, 2, 3] as const;
export type Detail = 0 | 1 | 2 | 3;

/** Selectors whose matches can depend on the text of scripts, styles and comments. */
const READS_TEXT = /:\s*(i?contains|empty|parent)|\\/i;

const isPlainCss = (selector: string): boolean =>
  splitSelector(selector).language === 'css' && !READS_TEXT.test(selector);

export function detailFor({
  selector,
  exclude = [],
  asText,
  search,
  landmark: signature,
}: Task): Detail {
  const selectors = selector === null ? exclude : [selector, ...exclude];
  if (search || signature || !selectors.every(isPlainCss)) return EVERYTHING;
  return selectors.length > 0 ? ATTRIBUTES : asText ? TEXT : PRODUCT;
}

const names = (list: string): Set<string> => new Set(list.split(' '));

/** Attributes used by the parser, this folder, `../content/`, `../items/` and `crawler/interstitial/`. */
const FOR_TEXT = names(
  'class id role style hidden open href aria-label data-testid data-component data-cfemail type ' +
    'ng-app ng-view encoding color face size title aria-controls data-target data-bs-target colspan ' +
    'data-toggle data-bs-toggle data-bg',
);
const FOR_PICTURE = `${PICTURE_ATTRIBUTES.join(' ')} srcset data-srcset alt width height`;
/** Attributes that are used on some tags only, by `addresses.ts`, `states.ts` and the above. */
const FOR_TAG = new Map(
  Object.entries({
    input: 'name value',
    a: 'rel',
    link: 'rel',
    img: FOR_PICTURE,
    // The parser reads `<image>` as `<img>`.
    image: FOR_PICTURE,
    iframe: `${FRAME_ATTRIBUTES.join(' ')} data`,
    frame: FRAME_ATTRIBUTES.join(' '),
    source: 'srcset data-srcset',
    embed: 'src data',
    object: 'src data',
    progress: 'value max',
    meter: 'value max',
    use: 'xlink:href',
  }).map(([tag, list]) => [tag, names(list)]),
);
/** Further attributes used by `../product/`. */
const FOR_PRODUCT = names('itemprop itemtype typeof property content resource name value disabled');

export function keepsAttribute(detail: Detail, tag: string, name: string): boolean {
  if (detail >= ATTRIBUTES || (detail === PRODUCT && FOR_PRODUCT.has(name))) return true;
  // The page's language tells which currency a bare `$` is.
  if (detail === PRODUCT && tag === 'html' && name === 'lang') return true;
  return FOR_TEXT.has(name) || FOR_TAG.get(tag)?.has(name) === true || STATE_ATTRIBUTE.test(name);
}

const METADATA_TAGS = names('meta link style');

/** The attributes of one tag, not yet decoded. */
export interface TagAttributes {
  get(name: string): string | undefined;
  some(test: (name: string) => boolean): boolean;
  empty(name: string): void;
  clear(): void;
}

/** A value with an entity could decode to anything, so it counts as a match. */
function mayHold(attributes: TagAttributes, name: string, sought: RegExp): boolean {
  const value = attributes.get(name) ?? '';
  return sought.test(value) || value.includes('&');
}

/** These are read on any element, even on a `<meta>` in the body. */
const isReadAnywhere = (name: string): boolean =>
  /^(class|style|title|role|aria-(label|controls)|data-(bs-)?(target|toggle)|data-bg|color)$/.test(
    name,
  ) || STATE_ATTRIBUTE.test(name);

/**
 * Drops attribute values that no reading uses, such as CSRF tokens and asset versions. They often
 * differ on every load, which would change the markup hash.
 */
export function dropUnusedAttributes(detail: Detail, tag: string, attributes: TagAttributes): void {
  if (detail >= ATTRIBUTES) return;
  if ((tag === 'script' || METADATA_TAGS.has(tag)) && attributes.some(isReadAnywhere)) return;
  if (
    tag === 'script' &&
    !mayHold(attributes, 'type', /json|template/i) &&
    attributes.get('itemprop') === undefined
  )
    return attributes.clear();
  if (detail === PRODUCT) {
    const isToken =
      tag === 'meta' &&
      (attributes.get('itemprop') ?? attributes.get('property')) === undefined &&
      /csrf|nonce|token/i.test(attributes.get('name') ?? '');
    return isToken ? attributes.clear() : undefined;
  }

  if (tag === 'input' && attributes.get('type') === 'hidden') return attributes.empty('value');
  if (tag === 'base' || (tag === 'link' && mayHold(attributes, 'rel', /alternate|next/i))) return;
  if (METADATA_TAGS.has(tag)) attributes.clear();
}
