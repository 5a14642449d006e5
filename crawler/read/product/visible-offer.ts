import { isTag, isText, type Element } from 'domhandler';
import { amountsIn, type Amount } from '../../../common/domain/numbers/amount.js';
import { withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import { BUY, IN_STOCK, PRE_ORDER, SOLD_OUT } from '../../../common/domain/shop-words.js';
import { tidyLine, tidyTitle, withSingleSpaces } from '../../../common/domain/text.js';
import { namesOf } from '../content/hints.js';
import { buttonLabel, isBlock, isHidden, isRevealed, parentOf } from '../html/elements.js';
import { visibleLines } from '../html/visible-text.js';
import * as words from './price-words.js';

/** A short run of text, and how many characters of the page come before it. */
export interface TextRun {
  element: Element;
  text: string;
  at: number;
}

export interface VisiblePrice extends TextRun {
  value: number;
  /** It is not the price to pay: for example an old price, a saving or a fee. */
  isOther: boolean;
  /** It is marked as the price before a reduction, or as the one after. */
  isOld: boolean;
  isSale: boolean;
  isBeforeTax: boolean;
  score: number;
}

/** The visible headings, prices, buy buttons and stock notices in a page's content. */
export interface VisibleOffer {
  headings: TextRun[];
  prices: VisiblePrice[];
  buyButtons: TextRun[];
  /** Buttons and notices that speak of a pre-order. */
  preOrders: TextRun[];
  /** "Free", in the place of a price. */
  freeLabels: TextRun[];
  itemNumbers: TextRun[];
  stockNotes: (TextRun & { inStock: boolean })[];
}

const SHORT_CHARS = 100;
const NEAR_LEVELS = 4;

export function selfAndAncestors(element: Element, levels: number): Element[] {
  const parent = levels > 1 ? parentOf(element) : undefined;
  return parent ? [element, ...selfAndAncestors(parent, levels - 1)] : [element];
}

const isStruck = ({ name, attribs }: Element): boolean =>
  /^(del|s|strike)$/.test(name) || /line-through/.test(attribs.style ?? '');

export const isInsideLink = (element: Element): boolean =>
  selfAndAncestors(element, 7).some(
    ({ name, attribs }) =>
      name === 'a' && /^(?!#|javascript)./.test(withoutTokens(attribs.href ?? '')),
  );

const isPriceElement = (element: Element): boolean =>
  words.PRICE_NAMES.test(namesOf(element)) && !words.NOT_PAID_NAMES.test(namesOf(element));

function priceAt(
  run: TextRun,
  { value, isMoney, before, after }: Amount,
): VisiblePrice | undefined {
  const near = selfAndAncestors(run.element, NEAR_LEVELS);
  const names = near.map((one) => `${namesOf(one)}${one.attribs.itemprop ?? ''} `);
  const isNamed = names.some((name) => words.PRICE_NAMES.test(name));
  const isBare =
    !isMoney && words.PRICE_NAMES.test(names[0] ?? '') && !/\p{L}{4}|%/u.test(run.text);
  if (value <= 0 || !(isMoney || isBare)) return undefined;
  const isOther =
    near.some(isStruck) ||
    names.slice(0, 3).some((name) => words.NOT_PAID_NAMES.test(name)) ||
    words.NOT_PAID_BEFORE.test(before) ||
    words.NOT_PAID_AFTER.test(after);
  const score =
    2 * Number(isNamed || words.PAID_BEFORE.test(before)) +
    Number(isMoney) +
    Number(names.slice(0, 3).some((name) => words.PAID_NAMES.test(name))) -
    3 * Number(isInsideLink(run.element)) -
    1.5 * Number(run.text.length > 35) -
    2 * Number(near.some(({ name }) => name === 'option'));
  const isNamedAs = (pattern: RegExp): boolean =>
    names.slice(0, 2).some((name) => pattern.test(name));
  return {
    ...run,
    value,
    isOther,
    isOld: near.some(isStruck) || isNamedAs(words.OLD_NAMES) || words.OLD_BEFORE.test(before),
    isSale: isNamedAs(words.SALE_NAMES) || words.SALE_BEFORE.test(before),
    isBeforeTax: words.BEFORE_TAX.test(after),
    score,
  };
}

/** Appends a child's text, restoring the separator in prices such as `19<sup>99</sup>`. */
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

class OfferFinder {
  readonly visible: VisibleOffer = {
    headings: [],
    prices: [],
    buyButtons: [],
    preOrders: [],
    freeLabels: [],
    itemNumbers: [],
    stockNotes: [],
  };
  private position = 0;

  constructor(private readonly boilerplate: Set<Element>) {}

  private notePrices(run: TextRun, from: number): void {
    const { visible } = this;
    const inner = visible.prices.slice(from);
    for (const amount of amountsIn(run.text)) {
      const price = priceAt(run, amount);
      const same = inner.filter(({ value }) => value === price?.value);
      // The words around a price are often outside its own element.
      const isLabelled = !isBlock(run.element) || run.text.length < 60;
      for (const one of isLabelled ? same : []) {
        one.isOther ||=
          words.NOT_PAID_BEFORE.test(amount.before) || words.NOT_PAID_AFTER.test(amount.after);
        one.isOld ||= words.OLD_BEFORE.test(amount.before);
        one.isSale ||= words.SALE_BEFORE.test(amount.before);
        one.isBeforeTax ||= words.BEFORE_TAX.test(amount.after);
      }
      if (!price || same.length > 0) continue;
      // Drop "19" and "99" once they turn out to be the parts of 19.99.
      const isPart = (one: VisiblePrice): boolean =>
        one.value === Math.floor(price.value) || one.value === Math.round((price.value % 1) * 100);
      visible.prices.push(...visible.prices.splice(from).filter((one) => !isPart(one)), price);
    }
  }

  /** Returns the element's text, or undefined if it is too long to be a price or a label. */
  visit(element: Element): string | undefined {
    const { visible, boilerplate } = this;
    const [at, from, notes] = [this.position, visible.prices.length, visible.stockNotes.length];
    let text: string | undefined = buttonLabel(element);
    let hasWords = text !== '';
    for (const node of element.children) {
      if (isText(node)) {
        const own = withSingleSpaces(node.data);
        this.position += own.trim().length;
        hasWords ||= own.trim() !== '';
        if (text !== undefined) text += own;
      } else if (isTag(node) && !isHidden(node) && !isRevealed(node) && !boilerplate.has(node)) {
        const inner = this.visit(node);
        if (text !== undefined)
          text =
            inner === undefined
              ? undefined
              : joined(text, node, isBlock(node) ? ` ${inner} ` : inner);
      }
      if (text && text.length > 4 * SHORT_CHARS) text = undefined;
    }
    const run = { element, text: tidyLine(text ?? ''), at };
    if (element.name === 'h1')
      visible.headings.push({ ...run, text: tidyTitle(visibleLines(element).join(' ')) });
    if (text === undefined || run.text.length > SHORT_CHARS) return undefined;

    if (/\d/.test(run.text)) this.notePrices(run, from);
    if (words.FREE.test(run.text) && isPriceElement(element)) visible.freeLabels.push(run);
    if (words.ITEM_NUMBER.test(run.text)) visible.itemNumbers.push(run);
    const isControl = /^(button|a|input)$/.test(element.name);
    if (
      (hasWords && run.text.length < 40 && BUY.test(run.text)) ||
      (isControl && words.BUY_NAMES.test(namesOf(element) + (element.attribs.name ?? '')))
    )
      visible.buyButtons.push(run);
    const isOut = SOLD_OUT.test(run.text);
    const isNote =
      hasWords &&
      visible.stockNotes.length === notes &&
      element.name !== 'option' &&
      !words.HYPOTHETICAL.test(run.text);
    const isPreOrder = PRE_ORDER.test(run.text);
    if (isPreOrder && hasWords && element.name !== 'option' && !words.HYPOTHETICAL.test(run.text))
      visible.preOrders.push(run);
    if (isNote && (isOut || (IN_STOCK.test(run.text) && !isPreOrder)))
      visible.stockNotes.push({ ...run, inStock: !isOut });
    return text;
  }
}

export function findVisibleOffer(body: Element, boilerplate: Set<Element>): VisibleOffer {
  const finder = new OfferFinder(boilerplate);
  finder.visit(body);
  return finder.visible;
}
