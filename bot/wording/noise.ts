import { LIMITS } from '../../common/limits.js';
import type { Held } from '../../common/models/noise.js';
import type { Rule } from '../../common/noise/rule.js';
import { clip } from '../../common/text.js';
import { bold, code, italic, joined, lines, rich, type Rich } from '../render/rich.js';
import { conditions } from './prices.js';
import { typed } from './typed.js';
import { ago, counted, number } from './units.js';

const EXAMPLES = rich`${code('/ignore people watching')} or ${code(String.raw`/ignore /\d+ views/`)}`;
const GAPS = { number: '#', word: '…', any: '…' };

/** A long fixed text is cut in its middle, so that what stands next to a gap stays in view. */
const shortened = (part: string): string =>
  part.length > 50 ? `${part.slice(0, 20)}⋯${part.slice(-20)}`.toWellFormed() : part;

function rule(one: Rule): Rich {
  if (one.type === 'text') return rich`lines with ${typed(one.text)}`;
  if (one.type !== 'shape')
    return one.type === 'line'
      ? rich`the line ${typed(one.text)}`
      : rich`lines that match ${typed(`/${one.text}/`)}`;
  const shape = one.parts
    .map((part, at) => shortened(part) + (one.gaps[at] ? GAPS[one.gaps[at]] : ''))
    .join('');
  const place =
    one.place &&
    (one.place.above ? rich` under ${code(clip(one.place.above, 40))}` : rich` at the top`);
  return rich`changes in ${code(clip(shape, 120))}${place ?? ''}`;
}

const rules = (all: Rule[]): Rich =>
  joined([...all.slice(0, 3).map(rule), all.length > 3 && `${all.length - 3} more`], '; ');

export const noise = {
  rules,
  ignoredRow: (at: number, entry: Rule[]): Rich => rich`${at}. Ignoring ${rules(entry)}`,
  learnedRow: (at: number, one: Rule): Rich => rich`${at}. Learned as noise: ${rule(one)}`,
  onlyNewRow: (at: number): Rich => rich`${at}. Alerting only on something new`,
  none: (name: Rich): Rich => rich`Nothing is ignored in ${name}.`,
  ask: (name: Rich): Rich =>
    rich`Which lines of ${name} should I ignore? Send a few words that they hold, or a ${code('/pattern/')}.`,
  badPattern: (text: string): Rich =>
    rich`${typed(text)} is not a pattern that I can use: it is not valid, is too large, or looks around or back. Right ones look like ${EXAMPLES}.`,
  tooLong: rich`That is too long: the limit is ${number(LIMITS.selectorChars)} characters. Try ${EXAMPLES}.`,
  tooMany: rich`A watch has at most ${LIMITS.ignoreRules} ignore rules. Drop some with /ignored, or watch just one part with /find.`,
  ignoresAll: rich`That would silence all that this watch sees, so I have not done it. Try /pause, or a longer interval with /every.`,
  noSuchChange: rich`I no longer have that change. /ignore takes the text of the lines to ignore.`,
  added: (name: Rich, entry: Rule[], matching?: number): Rich =>
    lines(
      rich`🔕 In ${name} I will ignore ${rules(entry)}.`,
      matching !== undefined && `That is ${counted(matching, 'line')} right now.`,
    ),
  undone: (name: Rich): Rich => rich`🔔 Undone. Such changes in ${name} will alert again.`,
  restless: (name: Rich): Rich =>
    rich`ℹ️ All that I watch in ${name} changes at every look, so I keep alerting each time. A longer interval (/every) or another part (/find) makes it quieter.`,
  flipping: rich`${bold('This page keeps flipping between versions that you have seen.')} Should I keep alerting, or only when something is new? I stay quiet about these flips until you say.`,
  flipsChosen: (name: Rich, onlyNew: boolean): Rich =>
    onlyNew
      ? rich`🔕 I will tell you only when ${name} shows something new.`
      : rich`🔔 I will tell you of every change in ${name}.`,
};

function heldReason({ why, rule: one, conditions: waiting = [] }: Held): Rich {
  const named = one ? rule(one) : [];
  const reasons: Record<Held['why'], Rich> = {
    trivial: rich`only a relative time, a clock, numbering or spacing`,
    moved: rich`lines only changed places`,
    ignored: rich`your rule to ignore ${named}`,
    learned: rich`learned noise, ${named}`,
    'no-rule': rich`you asked to know only when ${conditions(waiting)}`,
    fleeting: rich`gone again at the second look`,
    'known-version': rich`a return to a version that you have seen`,
  };
  return reasons[why];
}

function held(one: Held): Rich {
  const sample = joined([one.before && italic(one.before), one.after && italic(one.after)], ' → ');
  return sample.length > 0 ? rich`${heldReason(one)}: ${sample}` : heldReason(one);
}

export const why = {
  held,
  heldRow: (one: Held, now: number): Rich => rich`• ${ago(now - one.at)}, ${held(one)}`,
  heldBack: bold('Held back'),
  nothingHeld: rich`Nothing was held back.`,
  confirming: rich`Something has changed, and I am taking a second look before I tell you.`,
  briefFailure: (cause: Rich): Rich => rich`The last check failed, and I am trying again. ${cause}`,
};
