/** Finds what a message in the user's own words asks for. It uses no language model. */

import { LIMITS } from '../../../common/domain/limits.js';
import { ruleWish, subjectOf } from './rule-wishes.js';
import { is, phrase, Sentence } from './sentence.js';
import { quietWish, scheduleWish, takeLength } from './time-wishes.js';
import * as words from './vocabulary.js';
import type { Guess, Wish } from './wish.js';

export interface Understood {
  /** These are carried out at once. */
  sure: Wish[];
  /** The user is asked which of these is meant. */
  unsure: Wish[];
  /** The message asks for an alert, but no rule expresses the condition. */
  isUnknown: boolean;
  /** The watches that it names, as a command takes them, or words to search for. */
  targets?: string;
}

const NOTHING: Understood = { sure: [], unsure: [], isUnknown: false };
/** A longer message is a pasted text. */
const MAX_CHARS = LIMITS.selectorChars / 2;
const QUESTION = /^(is|are|does|do|has|have|will|when (is|are|does|do|did|will))\b|\?\W*$|^¿/i;
const POLITE_QUESTION = phrase('(can|could|would|will) you|можешь|можно|puedes|podrias|me avisas');
const STATEMENT = phrase("(it|this|that|they|he|she|price)('s|'re| is| are)|есть|esta|estan|hay");
const TARGET = phrase('w\\d{1,9}(-w?\\d{1,9})?', '#[\\p{L}\\p{N}_]+');

/** "Pause all shops for a holiday". */
function controlWish(sentence: Sentence): Understood | undefined {
  const verb = [words.RESUME, words.PAUSE, words.SNOOZE].find((one) => sentence.find(one));
  const found = verb && sentence.take(verb);
  if (!found) return undefined;
  sentence.takeAll(words.FOR_A_WHILE);
  // The verb must come first, so "the sale is on hold" and "don't pause it" pause nothing.
  const before = sentence
    .words(0, found.from)
    .filter((word) => !is(words.FILLER, word) && !is(TARGET, word));
  const isNoun = sentence
    .words(0, found.from)
    .slice(-1)
    .some((word) => is(words.ARTICLE, word));
  if (before.length > 0 || isNoun || sentence.find(words.NARRATIVE) || sentence.find(STATEMENT))
    return NOTHING;

  const ms = takeLength(sentence);
  if (verb === words.SNOOZE && !ms) return NOTHING;
  const wish: Wish =
    verb === words.RESUME ? { type: 'resume' } : ms ? { type: 'snooze', ms } : { type: 'pause' };
  const hasCondition = [
    words.WHEN,
    words.NEGATION,
    phrase('till|but|weekend|tomorrow|до|выходные|завтра|hasta|menos|fin de semana|manana'),
  ].some((one) => sentence.find(one));
  if (hasCondition) return { ...NOTHING, unsure: [wish] };
  const isAll = sentence.takeAll(words.EVERYTHING);
  const named = sentence.words().filter((word) => !is(words.FILLER, word));
  const targets = named.map(({ typed }) => typed).join(' ') || (isAll ? 'all' : undefined);
  return { ...NOTHING, sure: [wish], targets };
}

export function understand(text: string): Understood {
  if (text.length > MAX_CHARS) return NOTHING;
  const sentence = new Sentence(text);
  const isQuestion = QUESTION.test(text.trim()) && !sentence.find(POLITE_QUESTION);
  const quiet = quietWish(sentence);
  // "Don't tell me when it drops" must not become its opposite.
  const tell = sentence.find(words.TELL_ME);
  const before = sentence.words(0, tell?.from ?? 0);
  const isRefusal = before
    .slice(before.findLastIndex(({ plain }) => plain === ',') + 1)
    .some((word) => is(words.NEGATION, word));
  if (isRefusal)
    return {
      ...NOTHING,
      isUnknown: !quiet && sentence.find(words.WHEN) !== undefined,
      sure: quiet?.wishes ?? [],
    };
  const isTold = sentence.takeAll(words.TELL_ME);
  if (isQuestion && !isTold) return NOTHING;
  const control = isTold || quiet ? undefined : controlWish(sentence);
  if (control) return control;

  const schedule = scheduleWish(sentence);
  const when = sentence.find(words.WHEN);
  const isAsked =
    isTold ||
    (when !== undefined && sentence.words(0, when.from).every((word) => is(words.FILLER, word)));
  const isRemark =
    !isTold && (sentence.find(words.NARRATIVE) ?? (!isAsked && sentence.find(STATEMENT)));
  if (isRemark && !quiet) return NOTHING;
  sentence.takeAll(words.WHEN);
  const isPast = sentence.find(words.NARRATIVE) !== undefined;
  const rule = isRemark ? undefined : ruleWish(sentence, isAsked);

  const rest = subjectOf(sentence).length;
  const guesses: Guess[] = [
    ...(rule ? [{ ...rule, isSure: rule.isSure && !isPast && (isAsked || rest <= 2) }] : []),
    // Other words beside a time may give it another meaning: "send a digest once a day".
    ...[schedule, quiet].flatMap((one) =>
      one ? { ...one, isSure: one.isSure && (rest === 0 || rule !== undefined) } : [],
    ),
  ];
  const wishesIf = (isSure: boolean): Wish[] =>
    guesses.flatMap((one) => (one.isSure === isSure ? one.wishes : []));
  const isUnknown =
    !rule?.wishes.length &&
    (isTold
      ? when !== undefined || (guesses.length === 0 && rest > 0 && !isPast)
      : isAsked && rest > 1);
  return { sure: wishesIf(true), unsure: wishesIf(false), isUnknown };
}
