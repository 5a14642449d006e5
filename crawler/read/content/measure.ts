import { isTag, isText, type Element } from 'domhandler';
import { isHidden, isMain } from '../html/elements.js';

/** The amount of visible text in an element and its descendants. */
export interface TextStats {
  element: Element;
  chars: number;
  /** The part of `chars` that is in links and buttons. */
  linkChars: number;
  links: number;
  /** Whether it is or contains the main region (`hasMain`) or an `h1` (`hasTitle`). */
  hasMain: boolean;
  hasTitle: boolean;
  /** The children that show any text. */
  shown: TextStats[];
}

export const nonLinkChars = ({ chars, linkChars }: TextStats): number => chars - linkChars;

export const linkShare = ({ chars, linkChars }: TextStats): number =>
  chars > 0 ? linkChars / chars : 0;

export function measure(element: Element, inLink = false): TextStats {
  const isLink =
    element.name === 'a'
      ? 'href' in element.attribs
      : element.name === 'button' || element.name === 'select';
  const sum: TextStats = {
    element,
    chars: 0,
    linkChars: 0,
    links: Number(isLink),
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
      sum.chars += inner.chars;
      sum.linkChars += inner.linkChars;
      sum.links += inner.links;
      sum.hasMain ||= inner.hasMain;
      sum.hasTitle ||= inner.hasTitle;
    }
  }
  // A heading that is only a link is the site's logo.
  sum.hasTitle ||= element.name === 'h1' && nonLinkChars(sum) > 0;
  return sum;
}
