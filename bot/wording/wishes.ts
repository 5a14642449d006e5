import { italic, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';
import { typed } from './typed.js';

/** Wishes in the user's own words, and the language model. */
export function wishWords({ t }: Locale) {
  const wishes = {
    ask: t`I’m not sure what you mean. Is it one of these? Until you tap one, nothing changes.`,
    unknown: (name: Rich): Rich =>
      t`I didn’t understand what you want to be told, so I will alert you to every change in ${name}.`,
    rulesOff: t`The earlier rules are off now. Undo brings them back.`,
    saysNow: (text: string): Rich => t`It says ${typed(text)} now.`,
  };

  const model = {
    disclosure: t`🤖 This bot sends the changed text of pages to a language model that its owner runs or rents. /model turns that off for a watch.`,
    judges: t`🤖 A language model judges each change, so the changed text of this page goes to the model that this bot’s owner runs or rents. When in doubt, I alert you. /why shows what it held back.`,
    askConsent: t`🤖 This page needs your login or headers, so none of its text goes to the owner’s language model unless you agree. Until then, I alert you to every change.`,
    isOff: t`🤖 The language model is off for this watch, so I alert you to every change.`,
    summary: (text: string): Rich => t`🤖 Model’s summary: ${italic(text)}`,
    unjudged: t`🤖 The model did not judge this change, so it may not fit your rule.`,
    ask: (name: Rich): Rich =>
      t`May the changed text of ${name} go to the language model of this bot’s owner? It sums up long changes, and judges rules in your own words.`,
    switched: (name: Rich, isOn: boolean): Rich =>
      isOn
        ? t`🤖 The changed text of ${name} now goes to the language model of this bot’s owner.`
        : t`🤖 Nothing from ${name} goes to the language model.`,
    none: t`This bot has no language model. Its owner can set one up with LLM_URL.`,
    notYours: t`Only the person who set this watch’s login or headers can agree to that.`,
  };

  return { wishes, model };
}
