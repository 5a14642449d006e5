import { isTag, isText, type Element } from 'domhandler';
import { withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import { BUY, IN_STOCK, SOLD_OUT } from '../../../common/domain/shop-words.js';
import { fold, tidyLine } from '../../../common/domain/text.js';
import { isHidden, isRevealed, rawText } from '../html/elements.js';
import { selfAndAncestors, type TextRun, type VisiblePrice } from './visible-offer.js';

/** A card is one of several alike boxes or rows, each with another product and its price. */
export interface Cards {
  exist: boolean;
  /** How many characters of the page come before the first card's price. */
  at: number;
  contain: (run: TextRun) => boolean;
}

const MAX_CARD_CHARS = 1200;
const MAX_LEVELS = 12;
const MIN_CARDS = 3;
/** Rows with no link or heading may be fees or instalments, so it takes more of them. */
const MIN_PLAIN_ROWS = 6;

/** A row that starts so is a size, a quantity or a colour of the page's own product. */
const VARIANT_LABEL =
  /^(\W*\d|(x{0,3}[sl]|m|small|medium|large|size|pack|größe|taille|talla|размер|black|white|grey|gray|blue|red|green|yellow|pink|brown)(?!\p{L}))/iu;
const VARIANT_PARAMETER = /^(variant|variation|attribute_|colou?r|size|option|add-to-cart)/i;

interface Content {
  chars: number;
  /** The first link to another page, or else the first subheading. */
  link?: string;
  title?: string;
}

/** The page that a link leads to, unless that is this page or a variant of it. */
function otherPage(href: string, url: URL, base: string): string | undefined {
  const bare = withoutTokens(href);
  const link = bare.startsWith('#') ? null : URL.parse(bare, base);
  if (!link?.protocol.startsWith('http') || /\/(cart|basket|checkout)\b/i.test(link.pathname))
    return undefined;
  const isElsewhere =
    link.pathname !== url.pathname ||
    [...link.searchParams].some(
      ([name, value]) => !VARIANT_PARAMETER.test(name) && url.searchParams.get(name) !== value,
    );
  return isElsewhere ? link.pathname + link.search : undefined;
}

/** A price and a box around it that may be a card. */
interface Box {
  box: Element;
  /** What the box is about: its link, or else its title or text. */
  subject: string;
  isPlain: boolean;
  at: number;
  /** Where in the box the price is. */
  place: string;
}

/** The tag and the first class, without the digits that number one card of many. */
const kindOf = ({ name, attribs }: Element): string =>
  `${name}.${/[a-z_-]+/i.exec(attribs.class ?? '')?.[0] ?? ''}`;

/** The sections of one product's page are alike too, but only cards have a price in one place. */
function isList(group: Box[]): boolean {
  const subjects = new Map<string, Set<string>>();
  for (const { place, subject } of group)
    subjects.set(place, (subjects.get(place) ?? new Set<string>()).add(subject));
  const all = new Set(group.map(({ subject }) => subject)).size;
  const needed = Math.max(group[0]?.isPlain ? MIN_PLAIN_ROWS : MIN_CARDS, Math.min(all / 2, 8));
  return [...subjects.values()].some(({ size }) => size >= needed);
}

export function findCards(
  prices: VisiblePrice[],
  heading: TextRun | undefined,
  url: URL,
  base: string,
): Cards {
  const contents = new Map<Element, Content>();
  function contentOf(element: Element): Content {
    const known = contents.get(element);
    if (known) return known;
    const { name, attribs, children } = element;
    const content: Content = {
      chars: 0,
      link: name === 'a' && attribs.href ? otherPage(attribs.href, url, base) : undefined,
      title: /^h[2-6]$/.test(name) ? tidyLine(rawText(element)) : undefined,
    };
    for (const node of children) {
      if (content.chars > MAX_CARD_CHARS) break;
      if (isText(node)) content.chars += node.data.trim().length;
      if (!isTag(node) || isHidden(node) || isRevealed(node)) continue;
      const inner = contentOf(node);
      content.chars += inner.chars;
      content.link ??= inner.link;
      content.title ??= inner.title;
    }
    contents.set(element, content);
    return content;
  }

  const name = fold(heading?.text ?? '');
  const isOtherName = (text: string): boolean =>
    !VARIANT_LABEL.test(text) &&
    !(name && fold(text).includes(name)) &&
    ![BUY, IN_STOCK, SOLD_OUT].some((words) => words.test(text.slice(0, 12)));

  // Cards share a parent, or a grandparent where a grid has rows.
  const groups = new Map<Element | undefined, Map<string, Box[]>>();
  const aroundHeading = new Set(heading && selfAndAncestors(heading.element, Infinity));
  for (const { element, at } of prices) {
    for (const [depth, box] of selfAndAncestors(element, MAX_LEVELS).entries()) {
      if (aroundHeading.has(box)) break;
      const { chars, link, title } = contentOf(box);
      if (chars > MAX_CARD_CHARS) break;
      const text = link ? undefined : (title ?? (box.name === 'tr' && tidyLine(rawText(box))));
      const subject = link ?? (text && isOtherName(text) && text);
      if (!subject) continue;
      const [, parent, grandparent] = selfAndAncestors(box, 3);
      const isPlain = (link ?? title) === undefined;
      const key = [isPlain, kindOf(box), parent && kindOf(parent)].join();
      const siblings = groups.get(grandparent) ?? new Map<string, Box[]>();
      const group = siblings.get(key) ?? [];
      groups.set(grandparent, siblings.set(key, group));
      group.push({ box, subject, at, isPlain, place: `${depth} ${kindOf(element)}` });
    }
  }

  const boxes = new Set<Element>();
  let at = Infinity;
  for (const group of [...groups.values()].flatMap((siblings) => [...siblings.values()])) {
    if (!isList(group)) continue;
    for (const card of group) {
      boxes.add(card.box);
      at = Math.min(at, card.at);
    }
  }
  const contain = ({ element }: TextRun): boolean =>
    boxes.size > 0 && selfAndAncestors(element, MAX_LEVELS).some((one) => boxes.has(one));
  return { exist: boxes.size > 0, at, contain };
}
