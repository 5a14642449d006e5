import type { Condition } from '../../common/domain/conditions/condition.js';
import { LIMITS } from '../../common/domain/limits.js';
import type { Offer, Product } from '../../common/domain/reading/product.js';
import { clip } from '../../common/domain/text.js';
import type { NewsOf } from '../../common/models/alert.js';
import { bold, code, lines, plainText, rich, type Rich } from '../render/rich.js';
import { conditionWords } from './conditions.js';
import type { Locale } from './locale.js';
import { typed } from './typed.js';

export function priceWords(locale: Locale) {
  const { t, s, money, day, percent } = locale;
  const conditions = conditionWords(locale);
  const EXAMPLES = t`${code('/when below 300')}, ${code('above 5')}, ${code('drops 10%')}, ${code('in stock')}, ${code('appears TEXT')}, ${code('disappears TEXT')}, ${code('added')} or ${code('any')}`;

  const priceOf = ({ price, currency }: Offer): string =>
    price === null ? s`price unknown` : money(price, currency);
  const stockOf = ({ inStock, preOrder }: Offer): string =>
    preOrder
      ? s`pre-order`
      : inStock === null
        ? s`stock unknown`
        : inStock
          ? s`in stock`
          : s`out of stock`;

  /** "€349 → €299 (−14%), the lowest since 3 March" */
  function move(
    { before, after, lowestSince }: NonNullable<NewsOf<'change'>['move']>,
    now: number,
  ): Rich {
    const [was, is] = [before.price, after.price];
    const share =
      was && is !== null && before.currency === after.currency
        ? ` (${is < was ? '−' : '+'}${percent(Math.abs((is - was) / was))})`
        : '';
    const oldToNew = rich`${priceOf(before)} → ${bold(priceOf(after))}${share}`;
    const price =
      priceOf(before) !== priceOf(after) &&
      (lowestSince === null ? oldToNew : t`${oldToNew}, the lowest since ${day(lowestSince, now)}`);
    if (stockOf(before) === stockOf(after))
      return lines(
        price || priceOf(after),
        after.inStock === false && !after.preOrder && t`Still out of stock`,
      );
    const stock = after.preOrder
      ? s`Open for pre-order`
      : after.inStock
        ? before.inStock === false && !before.preOrder
          ? s`Back in stock`
          : s`In stock`
        : after.inStock === false
          ? s`Out of stock`
          : s`It no longer says whether it is in stock`;
    return price ? lines(bold(stock), price) : rich`${bold(stock)} · ${priceOf(after)}`;
  }

  const prices = {
    move,
    product: (one: Product): Rich =>
      lines(
        one.name && rich`│ ${one.name}`,
        one.variant && t`│ Variant: ${one.variant}`,
        rich`│ ${bold(priceOf(one))} · ${stockOf(one)}`,
      ),
    fired: (all: Condition[], currency: string | null): Rich =>
      t`You asked to know when ${conditions(all, currency)}.`,
    holding: (all: Condition[], currency: string | null): Rich =>
      rich`${bold(s`That is already true`)}: ${conditions(all, currency)}.`,
    rules: (all: Condition[], currency: string | null): Rich =>
      t`Alerts when ${conditions(all, currency)}`,
    set: (name: Rich, all: Condition[], currency: string | null): Rich =>
      lines(t`🎯 I will alert you when ${conditions(all, currency)}.`, name),
    /** For a button. */
    label: (one: Condition, currency: string | null = null): string =>
      clip(plainText(t`When ${conditions([one], currency)}`), 60),
    now: (offer: Offer): Rich => (offer.price === null ? [] : t`It is ${priceOf(offer)} now.`),
    waiting: ({ type }: Condition): Rich =>
      type === 'in-stock'
        ? t`I cannot tell now whether it is in stock, so I may alert you to other changes too.`
        : type === 'above'
          ? t`I see no number there now, so this rule waits for one. /find picks the part that has it.`
          : t`I see no single number there now, so I go by the prices in the text. /find picks the part that has it.`,
    ask: (name: Rich): Rich =>
      t`When should I alert you about ${name}? Tap one, or say it in your own words.`,
    askBelow: (name: Rich): Rich =>
      t`Below which price should I alert you about ${name}? Send a number, such as ${code('299')}.`,
    askAbove: (name: Rich): Rich =>
      t`Above which number should I alert you about ${name}? Send one, such as ${code('5')}.`,
    askDrop: (name: Rich): Rich =>
      t`By how much should the price of ${name} drop? Tap one, or send a percentage.`,
    askAppears: (name: Rich): Rich =>
      t`Which text are you waiting for on ${name}? Send it as the page would write it.`,
    askDisappears: (name: Rich): Rich =>
      t`Which text should go away from ${name}? Send it as the page writes it.`,
    tooLong: t`That rule is too long: the limit is ${LIMITS.selectorChars} characters.`,
    badRule: (text: string): Rich =>
      t`I do not understand ${typed(text)} as a rule. Try ${EXAMPLES}.`,
    tooMany: t`A watch has at most ${LIMITS.whenRules} rules. ${code('/when off')} clears them.`,
    which: (text: string): Rich => t`${typed(text)} can be read in two ways. Which do you mean?`,
    noChart: t`There are no values to draw yet. A chart needs a shop’s page, or a part that is a number (/find).`,
    chart: (name: Rich, low: string, high: string): Rich =>
      t`📈 ${name}: lowest ${low}, highest ${high}`,
    labels: {
      low: s`lowest`,
      high: s`highest`,
      below: s`below`,
      above: s`above`,
      out: s`out of stock`,
    },
  };

  return { prices };
}
