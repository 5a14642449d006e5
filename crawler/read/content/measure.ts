import { isTag, isText, type Element } from 'domhandler';
import { isFileAddress, withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import { isHidden, isMain } from '../html/elements.js';

/** The amount of visible text in an element and its descendants. */
export interface TextStats {
  element: Element;
  chars: number;
  /** The part of `chars` that is in links and buttons. */
  linkChars: number;
  /** Links and buttons. */
  links: number;
  /** The part of `links` that has an address and text. Buttons lead nowhere else. */
  anchors: number;
  startsWithLink: boolean;
  /** Whether it is or contains the main region (`hasMain`) or an `h1` (`hasTitle`). */
  hasMain: boolean;
  hasTitle: boolean;
  /** The children that show any text. */
  shown: TextStats[];
}

export const nonLinkChars = ({ chars, linkChars }: TextStats): number => chars - linkChars;

export const linkShare = ({ chars, linkChars }: TextStats): number =>
  chars > 0 ? linkChars / chars : 0;

export const isControl = ({ name, attribs }: Element): boolean =>
  name === 'a' ? 'href' in attribs : name === 'button' || name === 'select';

export function isDownload({ attribs: { href } }: Element): boolean {
  const address = withoutTokens(href ?? '');
  if (/^(mailto|tel|javascript):|\.(jpe?g|png|gif|webp|svg|xml|rss|atom)(\?|$)/i.test(address))
    return false;
  return isFileAddress(address) || /download(\/[^/]*\d|\.\w+\?|\?)/i.test(address);
}

export function measure(element: Element, inLink = false): TextStats {
  const isLink = isControl(element);
  const sum: TextStats = {
    element,
    chars: 0,
    linkChars: 0,
    links: Number(isLink),
    anchors: 0,
    startsWithLink: isLink,
    hasMain: isMain(element),
    hasTitle: false,
    shown: [],
  };
  for (const node of element.children) {
    if (isText(node)) {
      const { length } = node.data.trim();
      sum.chars += length;
      if (inLink || isLink) sum.linkChars += length;
    } else if (isTag(node) && !isHidden(node)) {
      const inner = measure(node, inLink || isLink);
      if (inner.chars > 0) sum.shown.push(inner);
      if (sum.chars === 0 && inner.chars > 0) sum.startsWithLink ||= inner.startsWithLink;
      sum.chars += inner.chars;
      sum.linkChars += inner.linkChars;
      sum.links += inner.links;
      sum.anchors += inner.anchors;
      sum.hasMain ||= inner.hasMain;
      sum.hasTitle ||= inner.hasTitle;
    }
  }
  if (isLink && element.name === 'a' && sum.chars > 0) sum.anchors++;
  // A heading that is only a link is the site's logo.
  sum.hasTitle ||= element.name === 'h1' && nonLinkChars(sum) > 0;
  return sum;
}
