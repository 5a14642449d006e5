/** Wishes that become a /when rule: a price, stock, or a text that comes or goes. */

import type { Condition } from '../../../common/domain/conditions/condition.js';
import { typedAmount } from '../../../common/domain/numbers/amount.js';
import { itemWish } from './item-wish.js';
import { is, phrase, type Sentence, type Word } from './sentence.js';
import * as words from './vocabulary.js';
import { rules, type Guess } from './wish.js';

const SIGN = '[$€£¥₽₹]';
const AMOUNT = `(${SIGN} ?)?(?<amount>\\d{1,3}(?:[ .,']\\d{3})+(?:[.,]\\d\\d?)?|\\d+(?:[.,]\\d+)?)(?![.,]?\\d)( ?((?<million>${words.MILLION})|(?<thousand>${words.THOUSAND}))\\.?)?( ?(?<money>${SIGN}|${words.MONEY_WORD}))?(?<unit> ?(${words.UNIT.source}|%|:\\d))?`;
const CENT = 0.01;
/** The number is added to the amount: "300 or less" becomes below 300.01. */
const LIMIT_PHRASES: [RegExp, 'below' | 'above', number][] = [
  [phrase(`((${words.AT_MOST}|${words.BELOW}) )?${AMOUNT} (${words.OR_LESS})`), 'below', CENT],
  [phrase(`(${words.AT_MOST}) ?${AMOUNT}`), 'below', CENT],
  [phrase(`(${words.AT_LEAST}) ?${AMOUNT}`), 'above', -CENT],
  [phrase(`(${words.BELOW})( чем)? ?${AMOUNT}`), 'below', 0],
  [phrase(`(${words.ABOVE})( чем)? ?${AMOUNT}`), 'above', 0],
];
const PERCENT = phrase(
  `((at least|more than|over|хотя бы|минимум|больше чем|al menos|mas del?) )?((by|на|от|un|el) )?(?<amount>\\d\\d?(?:[.,]\\d)?) ?(%|percent|процент…|por ciento)(?<off> off)?( (or more|и (больше|более)|o mas))?`,
);
/** A longer subject is a condition of its own, which no rule expresses. */
const MAX_SUBJECT_WORDS = 3;
const MAX_TEXT_WORDS = 6;

type Limit = Extract<Condition, { value: number }>;

/** One limit, or two if its number can be read in two ways. */
function takeLimit(sentence: Sentence): Limit[] {
  for (const [pattern, type, margin] of LIMIT_PHRASES) {
    const { amount, million, thousand, money, unit } = sentence.find(pattern)?.groups ?? {};
    if (!amount || unit) continue;
    sentence.take(pattern);
    // A comma before three digits is how thousands are written.
    const values = typedAmount(`${amount}${(million ?? thousand) ? 'k' : ''}`).slice(
      0,
      /,\d{3}$|\.000$/.test(amount) || (money && amount.endsWith('00')) ? 1 : 2,
    );
    return values.map((value) => ({
      type,
      value: Number((value * (million ? 1000 : 1) + margin).toFixed(6)),
    }));
  }
  return [];
}

/** The words that no phrase has taken, except for fillers and words for "price". */
export const subjectOf = (sentence: Sentence): Word[] =>
  sentence.words().filter((word) => !is(words.FILLER, word) && !is(words.PRICE, word));

/** True if the remaining words only name the thing, as "the blue kettle" does. */
function isPlainSubject(sentence: Sentence): boolean {
  const subject = subjectOf(sentence);
  const isCondition = (word: Word): boolean =>
    [words.NEGATION, words.OTHER_MEASURE, words.NOT_A_KEYWORD].some((one) => is(one, word)) ||
    /^\d{3,}$/.test(word.plain);
  return subject.length <= MAX_SUBJECT_WORDS && !subject.some(isCondition);
}

function trimmed(all: Word[]): Word[] {
  const isEdge = (word: Word): boolean =>
    is(words.ARTICLE, word) ||
    is(words.THE_TEXT, word) ||
    is(phrase(',|please|пожалуйста|me|мне|that|что|de|que'), word);
  return all.slice(
    all.findIndex((word) => !isEdge(word)),
    all.findLastIndex((word) => !isEdge(word)) + 1,
  );
}

function textWish(sentence: Sentence, hasNoun: boolean): Guess | undefined {
  const verbs = [words.DISAPPEARS, words.SAYS, words.APPEARS];
  // "Watch for the phrase “…”" has no verb.
  const isNamed = sentence.quotes.length > 0 && sentence.find(words.THE_TEXT) !== undefined;
  const verb = verbs.find((one) => sentence.find(one)) ?? (isNamed ? words.THE_TEXT : undefined);
  const type = verb === words.DISAPPEARS ? 'disappears' : 'appears';
  const isLiteral =
    sentence.quotes.length > 0 ||
    sentence.find(words.THE_TEXT) !== undefined ||
    verb === words.SAYS;
  // "When a Rust job appears" and "when tickets appear" are about things, and not about those words.
  if (!verb || (hasNoun && type === 'appears' && (!isLiteral || sentence.find(words.NEW))))
    return undefined;
  // In "the status says approved", the words before the verb are not on the page as they stand.
  const isQuoting = sentence.find(words.SAYS) !== undefined;
  const { to = 0 } = sentence.take(verb) ?? {};
  sentence.takeAll(words.ON_THE_PAGE);

  const quotes = sentence.quotes.splice(0);
  if (quotes.length > 0) {
    sentence.takeAll(words.THE_TEXT);
    return rules(
      subjectOf(sentence).length === 0,
      ...quotes.map(({ typed: text }) => ({ type, text }) as const),
    );
  }
  const all = sentence.words(isQuoting && trimmed(sentence.words(to)).length > 0 ? to : 0);
  const named = trimmed(all);
  const text = sentence.textOf(named);
  sentence.remove(0);
  if (!text || named.length > MAX_TEXT_WORDS) return rules(false);
  const hasGap = text.split(' ').length > named.length + 1;
  const isSure =
    !hasGap &&
    !named.some((word) => is(phrase('or|или|o'), word)) &&
    (isLiteral ||
      /^\p{Lu}/u.test(text) ||
      (type === 'disappears' && !hasNoun && !all.some((word) => is(words.ARTICLE, word))));
  return rules(isSure, { type, text });
}

/** "Tickets go on sale", "a slot opens up". */
function bookingWish(sentence: Sentence, isAsked: boolean): Guess | undefined {
  const thing = sentence.words().find((word) => is(words.BOOKABLE, word));
  const events = [words.CAN_BOOK, words.IN_STOCK, words.ON_SALE, words.OPENS];
  const canBook = sentence.find(words.CAN_BOOK);
  if (!thing && !canBook) return undefined;
  const isOpening = events.some((one) => sentence.find(one));
  if (!isOpening && (!isAsked || subjectOf(sentence).length > 1)) return undefined;
  for (const one of [...events, words.BOOKABLE]) sentence.takeAll(one);
  // This rule alerts on anything that may concern availability, so a longer subject is still safe.
  const isSure =
    !sentence.find(words.NEGATION) && subjectOf(sentence).length <= 2 * MAX_SUBJECT_WORDS;
  sentence.remove(0);
  return rules(isSure, { type: 'in-stock', about: thing?.typed.toLowerCase() ?? '' });
}

function dropWish(sentence: Sentence): Guess | undefined {
  const isOnlyDrops = /^drop/.test(
    sentence.words().find((word) => is(words.FALLS, word))?.plain ?? '',
  );
  const falls = sentence.takeAll(words.FALLS);
  const percent = sentence.find(PERCENT)?.groups;
  if (!falls && !percent?.off) return undefined;
  sentence.take(PERCENT);
  const value = Number(percent?.amount?.replace(',', '.') ?? 0);
  // "When the album drops" is not about a price.
  const isOtherDrop =
    isOnlyDrops && !percent && !sentence.find(words.PRICE) && subjectOf(sentence).length > 0;
  const hasAmount = sentence.find(phrase('(by|на) \\S*\\d\\S*')) !== undefined;
  return rules(!isOtherDrop && !hasAmount, { type: 'drops', value });
}

function offerWish(sentence: Sentence, limits: Limit[]): Guess | undefined {
  const isStock = sentence.takeAll(words.IN_STOCK);
  if (isStock)
    sentence.takeAll(phrase(words.APPEARS.source, 'returns?|вернется|vuelvan?( a estar)?|llegue'));
  const isOnSale = sentence.takeAll(words.ON_SALE);
  const drop = dropWish(sentence);
  if (limits.length > 0) sentence.takeAll(words.RISES);
  const price = limits.length > 0 ? rules(limits.length === 1, ...limits) : drop;
  if (!price && !isStock)
    return isOnSale ? rules(false, { type: 'drops', value: 0 }, { type: 'in-stock' }) : undefined;
  const stock = isStock ? rules(true, { type: 'in-stock' }).wishes : [];
  return {
    wishes: [...(price?.wishes ?? []), ...stock],
    isSure: (price?.isSure ?? true) && isPlainSubject(sentence),
  };
}

/** `isAsked`: the message has "tell me", "when" or the like. Undefined if it names no rule. */
export function ruleWish(sentence: Sentence, isAsked: boolean): Guess | undefined {
  const hasNoun = [words.ITEM, words.BOOKABLE, words.NEW, words.IN_STOCK, words.FALLS].some((one) =>
    sentence.find(one),
  );
  const isAnyChange =
    isAsked &&
    sentence.quotes.length === 0 &&
    (sentence.find(words.CHANGES) ?? (sentence.find(words.RISES) && sentence.find(words.FALLS)));
  const text = isAnyChange ? undefined : textWish(sentence, hasNoun);
  if (text) return text;

  if (sentence.take(words.ANY_CHANGE) ?? isAnyChange) return rules(true, { type: 'any' });
  // "It's sold out, tell me when it's back" is a wish for stock, and "when it sells out" is its opposite.
  if (sentence.takeAll(words.SELLS_OUT) && !sentence.find(words.IN_STOCK)) {
    if (!sentence.find(words.OPENS)) return rules(false);
    return bookingWish(sentence, isAsked) ?? rules(true, { type: 'in-stock' });
  }
  const limits = takeLimit(sentence);
  const isAboutPrice =
    limits.length > 0 ||
    (sentence.find(words.PRICE) ?? sentence.find(phrase('cheaper'))) !== undefined;
  const booking =
    isAboutPrice || sentence.find(words.ITEM) ? undefined : bookingWish(sentence, isAsked);
  if (booking) return booking;

  const isAboutOffer =
    sentence.find(words.IN_STOCK) ?? (limits.length === 0 && sentence.find(words.FALLS));
  const isAboutItems =
    !isAboutOffer &&
    !limits.some(({ type }) => type === 'above') &&
    (sentence.find(words.NEW) ??
      (!sentence.find(phrase('item|offer')) &&
        (sentence.find(words.IS_POSTED) ?? !sentence.find(words.THE_ITEM))));
  if (isAboutItems && (sentence.find(words.ITEM) ?? sentence.find(words.NEW)))
    return itemWish(
      sentence,
      limits.map(({ value }) => value),
      isAsked,
    );
  return offerWish(sentence, limits);
}
