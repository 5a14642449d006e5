/** Wishes for new items: "Rust jobs but not senior ones". */

import { hasWords } from '../../../common/domain/conditions/item-filter.js';
import { is, phrase, type Sentence, type Word } from './sentence.js';
import * as words from './vocabulary.js';
import { rules, type Guess } from './wish.js';

const OR = phrase(',|/|or|nor|или|либо|ни|o|u|ni');
const AND = phrase('and|и|y|e');
/** An item must contain every word of a group, so a longer group is too likely to miss items. */
const MAX_SURE_WORDS = 2;

/** Cuts a word to its stem if an item may have it with another ending: `балкон*`. */
function keywordOf({ typed, plain, isQuoted }: Word, isWanted: boolean): string {
  if (isQuoted) return typed;
  const ending =
    /(?<=^[а-яй-]{4,}?)(ами|ями|ого|ому|ыми|ими|[аяое][мвхй]|[ыи][ехймй]|ая|ую|ое|[аяоеыиуюьй])$/.exec(
      plain,
    );
  if (/^[а-яй-]{4,}$/.test(plain)) return `${typed.slice(0, ending?.index)}*`;
  return isWanted && /^[a-z]{3,}[^sui]s$/.test(typed)
    ? `${typed.replace(/(ie|e)?s$/, '')}*`
    : typed;
}

function groupsOf(all: Word[], isWanted: boolean): Word[][] {
  const groups: Word[][] = [[]];
  for (const word of all) {
    // People who ask for "Rust and Go jobs" want both kinds.
    if (is(OR, word) || is(AND, word)) groups.push([]);
    // A capital marks a name, such as "Go".
    else if (!is(words.FILLER, word) || (word.at > 0 && /^\p{Lu}./u.test(word.typed)))
      groups.at(-1)?.push(word);
    else if (isWanted && word.plain === 'go') groups.at(-1)?.push(word);
  }
  return groups.filter((group) => group.length > 0 && group.every(({ typed }) => hasWords(typed)));
}

/** `isAsked`: the message has "tell me", "only" or the like. */
export function itemWish(sentence: Sentence, below: number[], isAsked: boolean): Guess | undefined {
  const noun = sentence.find(words.ITEM);
  const hasNoun = noun !== undefined;
  const isUnnamed = sentence.find(words.SOMETHING) !== undefined;
  const isCyrillic = sentence.find(phrase('[а-я]+')) !== undefined;
  const isNew = sentence.takeAll(words.NEW);
  if (!isNew && !hasNoun) return undefined;
  sentence.takeAll(words.ITEM);
  const isPosted = sentence.takeAll(words.IS_POSTED);
  const without = sentence.take(words.WITHOUT);
  const end = without?.from ?? Infinity;
  // "Not senior and not lead" names two things to leave out.
  const unwanted = sentence
    .words(end)
    .map((word) => (is(words.WITHOUT, word) ? { ...word, plain: ',' } : word))
    .filter((word) => !is(words.WITH, word));

  const preposition = sentence.find(words.WITH);
  const kind = hasNoun ? [] : groupsOf(sentence.words(0, preposition?.from ?? end), true).flat();
  // What follows the noun may be a verb, as in "a new episode airs", unless it looks like a name.
  const mayBeVerb = (word: Word): boolean =>
    !word.isQuoted &&
    word.typed === word.typed.toLowerCase() &&
    (isCyrillic ? /[а-я]/.test(word.plain) : true);
  const hasVerb =
    noun &&
    groupsOf(sentence.words(isUnnamed ? 0 : noun.to, Math.min(preposition?.from ?? end, end)), true)
      .flat()
      .some(mayBeVerb);
  sentence.takeAll(words.WITH);
  const named = sentence.words(0, end);
  // In "new laptops with OLED", a laptop's entry may not say "laptop".
  const hasOwnKeywords =
    preposition && groupsOf(sentence.words(preposition.to, end), true).length > 0;
  const wanted = groupsOf(
    hasOwnKeywords && !hasNoun ? sentence.words(preposition.to, end) : named,
    true,
  );
  const refused = groupsOf(unwanted, false);
  sentence.remove(0);
  sentence.quotes.length = 0;

  const keywords = [...wanted, ...refused].flat();
  const isWish = isAsked || isNew || isPosted || below.length > 0 || refused.length > 0;
  if (!isWish && (wanted.length === 0 || keywords.length > MAX_SURE_WORDS)) return undefined;
  const filter = (all: Word[][], isWanted: boolean): string[][] =>
    all.map((group) => group.map((word) => keywordOf(word, isWanted)));
  const rule = {
    type: 'new',
    with: filter(wanted, true),
    without: filter(refused, false),
  } as const;
  const everyItem = { ...rule, with: [], without: [] };
  const withLimit = (one: typeof rule) =>
    below.length > 0 ? below.map((value) => ({ ...one, below: value })) : [one];

  const isVague = keywords.some(
    (word) =>
      is(words.NOT_A_KEYWORD, word) ||
      is(words.NARRATIVE, word) ||
      is(words.NEGATION, word) ||
      /^\d+$/.test(word.plain),
  );
  if (isVague || refused.flat().some((word) => is(words.SAID_TO_BE_ABSENT, word)))
    return isWish ? rules(false, ...withLimit(everyItem)) : undefined;
  const isSure =
    isWish &&
    !hasVerb &&
    below.length <= 1 &&
    (kind.length === 0 || hasOwnKeywords === true || kind.every(({ isQuoted }) => isQuoted)) &&
    (!without || refused.length > 0) &&
    [...wanted, ...refused].every(({ length }) => length <= MAX_SURE_WORDS);
  return isSure
    ? rules(true, ...withLimit(rule))
    : rules(false, ...withLimit(rule), ...(keywords.length > 0 ? [everyItem] : []));
}
