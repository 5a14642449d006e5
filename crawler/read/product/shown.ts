import { isTag, isText, type Element } from 'domhandler';
import { amountsIn, type Amount } from '../../../common/domain/numbers/amount.js';
import * as words from './price-words.js';
import { tidyLine, tidyTitle } from '../../../common/domain/text.js';
import { namesOf } from '../content/hints.js';
import { buttonLabel, isBlock, isHidden } from '../html/elements.js';
import { visibleLines } from '../html/visible-text.js';
import { parentOf } from '../locate/text-index.js';
import { BUY, SOLD_OUT, IN_STOCK } from '../../../common/domain/shop-words.js';

/** A short run of text, and how many characters of the page come before it. */
export interface Spot {
  element: Element;
  text: string;
  at: number;
}

export interface ShownPrice extends Spot {
  value: number;
  /** It is marked as some other price than the one to pay. */
  isOther: boolean;
  merit: number;
}

/** What a page's content shows that bears on buying. */
export interface Shown {
  headings: Spot[];
  prices: ShownPrice[];
  buyButtons: Spot[];
  stockNotes: (Spot & { inStock: boolean })[];
}

const SHORT_CHARS = 100;
const NEAR_LEVELS = 4;

export function lineage(element: Element, levels: number): Element[] {
  const parent = levels > 1 ? parentOf(element) : undefined;
  return parent ? [element, ...lineage(parent, levels - 1)] : [element];
}

const isStruck = ({ name, attribs }: Element): boolean =>
  /^(del|s|strike)$/.test(name) || /line-through/.test(attribs.style ?? '');

export const leadsElsewhere = (element: Element): boolean =>
  lineage(element, 7).some(
    ({ name, attribs }) => name === 'a' && /^(?!#|javascript)./.test(attribs.href ?? ''),
  );

function priceAt(spot: Spot, { value, isMoney, before, after }: Amount): ShownPrice | undefined {
  const near = lineage(spot.element, NEAR_LEVELS);
  const names = near.map((one) => `${namesOf(one)}${one.attribs.itemprop ?? ''} `);
  const isNamed = names.some((name) => words.PRICE_NAMES.test(name));
  const isBare =
    !isMoney && words.PRICE_NAMES.test(names[0] ?? '') && !/\p{L}{4}|%/u.test(spot.text);
  if (value <= 0 || !(isMoney || isBare)) return undefined;
  const isOther =
    near.some(isStruck) ||
    names.slice(0, 3).some((name) => words.NOT_PAID_NAMES.test(name)) ||
    words.NOT_PAID_BEFORE.test(before) ||
    words.NOT_PAID_AFTER.test(after);
  const merit =
    2 * Number(isNamed || words.PAID_BEFORE.test(before)) +
    Number(isMoney) +
    Number(names.slice(0, 3).some((name) => words.PAID_NAMES.test(name))) -
    3 * Number(leadsElsewhere(spot.element)) -
    1.5 * Number(spot.text.length > 35) -
    2 * Number(near.some(({ name }) => name === 'option'));
  return { ...spot, value, isOther, merit };
}

/** Cents that are set apart by their markup alone get their separator back. */
function joined(left: string, element: Element, text: string): string {
  const isCents =
    /^\W?\d\d\W{0,2}$/.test(text.trim()) &&
    !/^\s*[.,]/.test(text) &&
    /\d ?$/.test(left) &&
    !/[.,]\d\d ?$/.test(left);
  if (isCents && (element.name === 'sup' || /cent|decimal|fraction|sup/.test(namesOf(element))))
    return `${left.trimEnd()},${text.trim()}`;
  if (/^\s*[.,]\d/.test(text) || /\d[.,]\s*$/.test(left)) return left.trimEnd() + text.trimStart();
  return /\d$/.test(left) && /^\d/.test(text) ? `${left} ; ${text}` : left + text;
}

export function surveyShown(body: Element, boilerplate: Set<Element>): Shown {
  const shown: Shown = { headings: [], prices: [], buyButtons: [], stockNotes: [] };
  let position = 0;

  function notePrices(spot: Spot, from: number): void {
    const inner = shown.prices.slice(from);
    for (const amount of amountsIn(spot.text)) {
      const price = priceAt(spot, amount);
      const same = inner.filter(({ value }) => value === price?.value);
      // The words around a price are often outside its own element.
      const isLabelled = !isBlock(spot.element) || spot.text.length < 60;
      for (const one of same)
        one.isOther ||=
          isLabelled &&
          (words.NOT_PAID_BEFORE.test(amount.before) || words.NOT_PAID_AFTER.test(amount.after));
      if (!price || same.length > 0) continue;
      // "19" and "99" were each only a part of this one.
      const isPart = (one: ShownPrice): boolean =>
        one.value === Math.floor(price.value) || one.value === Math.round((price.value % 1) * 100);
      shown.prices.push(...shown.prices.splice(from).filter((one) => !isPart(one)), price);
    }
  }

  /** Resolves to the element's text, or to undefined once that is too long to be a price or a label. */
  function visit(element: Element): string | undefined {
    const [at, from, notes] = [position, shown.prices.length, shown.stockNotes.length];
    let text: string | undefined = buttonLabel(element);
    let hasWords = text !== '';
    for (const node of element.children) {
      if (isText(node)) {
        const own = node.data.replace(/\s+/g, ' ');
        position += own.trim().length;
        hasWords ||= own.trim() !== '';
        if (text !== undefined) text += own;
      } else if (isTag(node) && !isHidden(node) && !boilerplate.has(node)) {
        const inner = visit(node);
        if (text !== undefined)
          text =
            inner === undefined
              ? undefined
              : joined(text, node, isBlock(node) ? ` ${inner} ` : inner);
      }
      if (text && text.length > 4 * SHORT_CHARS) text = undefined;
    }
    const spot = { element, text: tidyLine(text ?? ''), at };
    if (element.name === 'h1')
      shown.headings.push({ ...spot, text: tidyTitle(visibleLines(element).join(' ')) });
    if (text === undefined || spot.text.length > SHORT_CHARS) return undefined;

    if (/\d/.test(spot.text)) notePrices(spot, from);
    const isControl = /^(button|a|input)$/.test(element.name);
    if (
      (hasWords && spot.text.length < 40 && BUY.test(spot.text)) ||
      (isControl && words.BUY_NAMES.test(namesOf(element) + (element.attribs.name ?? '')))
    )
      shown.buyButtons.push(spot);
    const isOut = SOLD_OUT.test(spot.text);
    const isNote =
      hasWords &&
      shown.stockNotes.length === notes &&
      element.name !== 'option' &&
      !words.HYPOTHETICAL.test(spot.text);
    if (isNote && (isOut || IN_STOCK.test(spot.text)))
      shown.stockNotes.push({ ...spot, inStock: !isOut });
    return text;
  }
  visit(body);
  return shown;
}
