import type { Task } from '../../../common/domain/reading/request.js';
import { splitSelector } from '../../../common/domain/reading/selector.js';

/** How much of a page's markup a reading can depend on. Each takes in those before it. */
export const [TEXT, PRODUCT, ATTRIBUTES, EVERYTHING] = [0, 1, 2, 3] as const;
export type Detail = 0 | 1 | 2 | 3;

/** These match by what scripts, styles and comments hold too. */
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

/** All that the parser, `elements.ts`, `content/` and `not-the-page/` look at. */
const FOR_TEXT = names(
  'class id role style hidden open href aria-label data-testid data-component data-cfemail type ' +
    'ng-app ng-view encoding color face size',
);
const FOR_INPUTS = names('name value');
/** And all that `product/` does. */
const FOR_PRODUCT = names('itemprop itemtype typeof property content resource name value disabled');

export function keepsAttribute(detail: Detail, tag: string, name: string): boolean {
  if (detail >= ATTRIBUTES || (detail === PRODUCT && FOR_PRODUCT.has(name))) return true;
  return (
    FOR_TEXT.has(name) ||
    (tag === 'input' && FOR_INPUTS.has(name)) ||
    (tag === 'link' && name === 'rel')
  );
}

const UNSHOWN = names('meta link style');

/** Those of one tag, not yet decoded. */
export interface Attributes {
  get(name: string): string | undefined;
  empty(name: string): void;
  clear(): void;
}

/** With an entity in it, a value could say anything. */
function mayHold(attributes: Attributes, name: string, sought: RegExp): boolean {
  const value = attributes.get(name) ?? '';
  return sought.test(value) || value.includes('&');
}

/** Takes out the values that differ from load to load, such as tokens and versions, and tell a reading nothing. */
export function keepOnlyTelling(detail: Detail, tag: string, attributes: Attributes): void {
  if (detail >= ATTRIBUTES) return;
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
  if (tag === 'base' || (tag === 'link' && mayHold(attributes, 'rel', /alternate/i))) return;
  if (UNSHOWN.has(tag)) return attributes.clear();
  // That it is a link counts, and not where it leads.
  attributes.empty('href');
}
