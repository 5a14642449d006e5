import { LIMITS } from '../../common/domain/limits.js';
import type { IgnoreRule } from '../../common/domain/noise/ignore-rule.js';
import { clip } from '../../common/domain/text.js';
import type { Held } from '../../common/models/noise.js';
import { bold, code, italic, joined, lines, rich, type Rich } from '../render/rich.js';
import { conditionWords } from './conditions.js';
import type { Locale } from './locale.js';
import { typed } from './typed.js';

export function noiseWords(locale: Locale) {
  const { t, s, counted, ago } = locale;
  const conditions = conditionWords(locale);
  const EXAMPLES = t`${code('/ignore people watching')} or ${code(String.raw`/ignore /\d+ views/`)}`;
  const GAPS = { number: '#', word: '…', any: '…' };

  /** Cuts long literal text in the middle, so that the text next to each wildcard stays visible. */
  const shortened = (part: string): string =>
    part.length > 50 ? `${part.slice(0, 20)}⋯${part.slice(-20)}`.toWellFormed() : part;

  function rule(one: IgnoreRule): Rich {
    if (one.type === 'text') return t`lines with ${typed(one.text)}`;
    if (one.type !== 'shape')
      return one.type === 'line'
        ? t`the line ${typed(one.text)}`
        : t`lines that match ${typed(`/${one.text}/`)}`;
    const pattern = one.parts
      .map((part, at) => shortened(part) + (one.gaps[at] ? GAPS[one.gaps[at]] : ''))
      .join('');
    const place =
      one.place &&
      (one.place.above ? t` under ${code(clip(one.place.above, 40))}` : t` at the top`);
    return t`changes in ${code(clip(pattern, 120))}${place ?? ''}`;
  }

  const rules = (all: IgnoreRule[]): Rich =>
    joined([...all.slice(0, 3).map(rule), all.length > 3 && t`${all.length - 3} more`], '; ');

  const noise = {
    rules,
    ignoredRow: (at: number, entry: IgnoreRule[]): Rich => t`${at}. Ignoring ${rules(entry)}`,
    learnedRow: (at: number, one: IgnoreRule): Rich => t`${at}. Learned as noise: ${rule(one)}`,
    onlyNewRow: (at: number): Rich => t`${at}. Alerting only on something new`,
    none: (name: Rich): Rich => t`Nothing is ignored in ${name}.`,
    ask: (name: Rich): Rich =>
      t`Which lines of ${name} should I ignore? Send a few words from them, or a ${code('/pattern/')}.`,
    badPattern: (text: string): Rich =>
      t`${typed(text)} is not a pattern that I can use: it is not valid, is too large, or looks around or back. For example: ${EXAMPLES}.`,
    tooLong: t`That is too long: the limit is ${LIMITS.selectorChars} characters. Try ${EXAMPLES}.`,
    tooMany: t`A watch has at most ${LIMITS.ignoreRules} ignore rules. Drop some with /ignored, or watch just one part with /find.`,
    ignoresAll: t`That would silence this watch completely, so I have not done it. Try /pause, or a longer interval with /every.`,
    noSuchChange: t`I no longer have that change. /ignore takes the text of the lines to ignore.`,
    added: (name: Rich, entry: IgnoreRule[], matching?: number): Rich =>
      lines(
        t`🔕 In ${name} I will ignore ${rules(entry)}.`,
        matching !== undefined &&
          counted(matching, 'That is {0} line right now.', 'That is {0} lines right now.'),
      ),
    undone: (name: Rich): Rich => t`🔔 Undone. Such changes in ${name} will alert again.`,
    volatile: (name: Rich): Rich =>
      t`ℹ️ Everything I watch in ${name} changes at every check, so I keep alerting each time. A longer interval (/every) or another part (/find) makes it quieter.`,
    flipping: t`${bold(s`This page keeps flipping between versions that you have seen.`)} Should I keep alerting, or only when something is new? I stay quiet about these flips until you say.`,
    flipsChosen: (name: Rich, onlyNew: boolean): Rich =>
      onlyNew
        ? t`🔕 I will tell you only when ${name} shows something new.`
        : t`🔔 I will alert you to every change in ${name}.`,
  };

  function heldReason({ why, rule: one, conditions: waiting = [], reason = '' }: Held): Rich {
    const named = one ? rule(one) : [];
    const reasons: Record<Held['why'], Rich> = {
      trivial: t`only spacing, numbering or the way that something is written`,
      'relative-time': t`only a relative time`,
      passed: t`a day or a time that is over`,
      counter: t`only a count of comments, views or the like`,
      calendar: t`only a date that follows the calendar`,
      countdown: t`only a countdown`,
      presence: t`only who is online`,
      thumbnail: t`an old item has another picture`,
      'item-returned': t`an item that you have already seen came back`,
      clock: t`only a clock`,
      stamp: t`only the time of the last update`,
      boilerplate: t`in a menu, a footer or a box of links, outside the content`,
      'not-the-price': t`neither the price nor the stock`,
      'same-target': t`the same file at another address`,
      corrected: t`an item was only corrected`,
      'item-gone': t`an item has rolled off the end`,
      flipping: t`the page is flipping, so I will tell you if this lasts`,
      moved: t`lines only changed places`,
      ignored: t`your rule to ignore ${named}`,
      learned: t`learned noise, ${named}`,
      'no-rule': t`you asked to know only when ${conditions(waiting)}`,
      model: t`the language model found that it does not fit your rule (${italic(reason)})`,
      moving: t`a part of the picture that moves by itself`,
      fleeting: t`gone again when I checked a second time`,
      'known-version': t`a return to a version that you have seen`,
    };
    return reasons[why];
  }

  function held(one: Held): Rich {
    const sample = joined(
      [one.before && italic(one.before), one.after && italic(one.after)],
      ' → ',
    );
    return sample.length > 0 ? rich`${heldReason(one)}: ${sample}` : heldReason(one);
  }

  const why = {
    held,
    heldRow: (one: Held, now: number): Rich => rich`• ${ago(now - one.at)}, ${held(one)}`,
    changedButHeld: bold(s`Changed, but held back`),
    heldBack: bold(s`Held back`),
    nothingHeld: t`Nothing was held back.`,
    confirming: t`Something has changed, and I am checking again before I tell you.`,
    briefFailure: (cause: Rich): Rich => t`The last check failed, and I am trying again. ${cause}`,
  };

  return { noise, why };
}
