import { isTag, isText, type Element } from 'domhandler';
import { isHidden, isMain } from '../html/elements.js';

/** How much an element shows, with all that is inside it. */
export interface Measure {
  element: Element;
  chars: number;
  /** The part of `chars` that is in links and buttons. */
  linkChars: number;
  links: number;
  /** It is, or holds, the page's main region or a top heading. */
  hasMain: boolean;
  hasTitle: boolean;
  /** The children that show any text. */
  shown: Measure[];
}

export const ownWords = ({ chars, linkChars }: Measure): number => chars - linkChars;

export const linkShare = ({ chars, linkChars }: Measure): number =>
  chars > 0 ? linkChars / chars : 0;

export function measure(element: Element, inLink = false): Measure {
  const isLink =
    element.name === 'a'
      ? 'href' in element.attribs
      : element.name === 'button' || element.name === 'select';
  const sum: Measure = {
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
  sum.hasTitle ||= element.name === 'h1' && ownWords(sum) > 0;
  return sum;
}
