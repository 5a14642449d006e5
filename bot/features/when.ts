import { suggestedRule } from '../../common/domain/conditions/availability.js';
import type { Condition } from '../../common/domain/conditions/condition.js';
import { isMet, lacksValue } from '../../common/domain/conditions/evaluate.js';
import {
  candidatesIn,
  itemFits,
  type NewItemsCondition,
} from '../../common/domain/conditions/item-filter.js';
import { offerIn } from '../../common/domain/conditions/value.js';
import { LIMITS } from '../../common/domain/limits.js';
import { idOf } from '../../common/domain/noise/ignore-rule.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { tidyLine } from '../../common/domain/text.js';
import type { Watch } from '../../common/models/watch.js';
import { conditionsIn } from '../input/condition.js';
import { isOff } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { understand } from '../input/wishes/understand.js';
import type { Wish } from '../input/wishes/wish.js';
import { needsConsent } from '../model/consent.js';
import { button, type Button } from '../render/message.js';
import { lines, type Rich } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import type { Words } from '../wording/index.js';
import { confirm, watchCommand, type Choice, type Command } from './command.js';
import { nameOf, stateOf } from './facts.js';
import { changeAndCheck } from './manual-check.js';
import { undoButton, undoIdOf } from './undo.js';

/** `any` clears all rules. A new rule replaces one of the same type, but rules with a text accumulate. */
export function withRules(rules: Condition[], added: Condition[]): Condition[] {
  const all = added.reduce((kept, rule) => {
    const isReplaced = (other: Condition): boolean =>
      'text' in rule || 'sentence' in rule ? idOf(other) === idOf(rule) : other.type === rule.type;
    return rule.type === 'any' ? [] : [...kept.filter((other) => !isReplaced(other)), rule];
  }, rules);
  if (all.length > LIMITS.whenRules) throw new UserError((words) => words.prices.tooMany);
  return all;
}

export const rulesIn = (wishes: Wish[]): Condition[] =>
  wishes.flatMap((wish) => (wish.type === 'rule' ? wish.rule : []));

/** Says what a watch now alerts on, and whether its page already meets the `added` rules. */
export async function describeRules(
  ctx: ChatContext,
  watch: Watch,
  added: Condition[],
): Promise<Rich> {
  const { prices, model } = ctx.words;
  const baseline = (await stateOf(ctx, watch))?.baseline;
  const offer = baseline && offerIn(baseline);
  const currency =
    offer?.currency ?? baseline?.list?.items.find((item) => item.currency)?.currency ?? null;
  const notes = added.flatMap((rule) => [
    baseline && isMet(rule, baseline) && prices.holding([rule], currency),
    baseline && lacksValue(rule, baseline) && prices.waiting(rule),
    offer && 'value' in rule && prices.now(offer),
    baseline && rule.type === 'new' && wouldPass(ctx.words, rule, baseline),
    rule.type === 'sentence' &&
      (watch.noModel ? model.isOff : needsConsent(watch) ? model.askConsent : model.judges),
  ]);
  return lines(prices.set(await nameOf(ctx, watch), watch.when, currency), ...notes);
}

/** The button that a rule in the user's own words needs before it can work. */
export const modelButtons = ({ buttons }: Words, watch: Watch, added: Condition[]): Button[] =>
  added.some(({ type }) => type === 'sentence') && (watch.noModel || needsConsent(watch))
    ? [button(buttons.modelOn, 'model', watch.number, 'on')]
    : [];

async function setRules(ctx: ChatContext, watch: Watch, added: Condition[]): Promise<unknown> {
  const when = withRules(watch.when, added);
  const changed = await ctx.parts.registry.changeUndoably(watch, undoIdOf(ctx), () => ({ when }));
  const [text, consent] = [
    await describeRules(ctx, changed, added),
    modelButtons(ctx.words, watch, added),
  ];
  if (ctx.action?.isInMenu && consent.length === 0) return confirm(ctx, watch, text);
  const settings = button(ctx.words.buttons.settings, 'card', watch.number);
  return ctx.say({ text, buttons: [consent, [undoButton(ctx), settings]] });
}

/**
 * Makes a button for each rule. A rule does not fit in callback data, so it is saved on the watch.
 */
export async function offerRules(
  ctx: ChatContext,
  watch: Watch,
  offered: Condition[],
): Promise<Button[][]> {
  await ctx.parts.registry.offerRules(watch, offered);
  return offered.map((rule) => [
    button(ctx.words.prices.label(rule), 'rule', watch.number, idOf(rule)),
  ]);
}

/** Matches "new jobs that pay well": a sentence, and not keywords to look for in the items. */
const SENTENCE_WORDS =
  /^\S+ (?!with |without |со? |без |con |sin )[^"“«]*(?<!\S)(is|are|that|which|gets?|appears?|появ\S+|котор\S+|que|se)(?!\S)/i;

async function setTyped(ctx: ChatContext, watch: Watch, typed: string): Promise<unknown> {
  const meant = conditionsIn(typed).filter(
    ({ type }) => type !== 'new' || !SENTENCE_WORDS.test(typed),
  );
  if (meant.length === 1) return setRules(ctx, watch, meant);
  if (meant.length > 1) {
    // "1.299" may mean 1.299 or 1299. Each button uses four decimals, which parse in only one way.
    const choices = meant.flatMap((one) =>
      'value' in one
        ? [button(String(one.value), 'when', watch.number, `${one.type} ${one.value.toFixed(4)}`)]
        : [],
    );
    return ctx.say({ text: ctx.words.prices.which(typed), buttons: [choices] });
  }
  if (typed.length > LIMITS.selectorChars) throw new UserError(ctx.words.prices.tooLong);
  if (ctx.parts.settings.LLM_URL && /\p{L}.* .*\p{L}/su.test(typed))
    return setRules(ctx, watch, [{ type: 'sentence', sentence: tidyLine(typed) }]);

  const { sure, unsure } = understand(`tell me when ${typed}`);
  if (rulesIn(sure).length > 0) return setRules(ctx, watch, rulesIn(sure));
  if (rulesIn(unsure).length === 0) throw new UserError(ctx.words.prices.badRule(typed));
  const buttons = await offerRules(ctx, watch, [...rulesIn(unsure), { type: 'any' }]);
  return ctx.say({ text: ctx.words.wishes.ask, buttons });
}

function wouldPass({ lists }: Words, rule: NewItemsCondition, baseline: Reading): Rich {
  const items = candidatesIn(baseline);
  if (items.length === 0) return lists.noList;
  const passing = items.filter((one) => itemFits(rule, one)).length;
  return lines(
    lists.wouldPass(passing, items.length),
    rule.below !== undefined && lists.withoutPrice,
  );
}

/** A command that asks for the rest of a rule. The answer may repeat the rule's keyword. */
const restOfRule = (keyword: string, question: (words: Words) => (name: Rich) => Rich): Command =>
  watchCommand({
    question,
    run: (ctx, watch, typed) =>
      setTyped(ctx, watch, `${keyword} ${typed.replace(new RegExp(`^${keyword} `, 'i'), '')}`),
  });

export const some = restOfRule('new', (words) => words.lists.askWords);
export const below = restOfRule('below', (words) => words.prices.askBelow);
export const above = restOfRule('above', (words) => words.prices.askAbove);
export const appears = restOfRule('appears', (words) => words.prices.askAppears);
export const disappears = restOfRule('disappears', (words) => words.prices.askDisappears);
export const drops = watchCommand({
  question: (words) => words.prices.askDrop,
  choices: () => [['5%', '10%', '20%', '30%'].map((share): Choice => [share, share])],
  run: (ctx, watch, typed) => setTyped(ctx, watch, `drops ${typed.replace(/ ?%?$/, '%')}`),
});

const ASKING = new Map(Object.entries({ some, below, above, appears, disappears, percent: drops }));

export const when = watchCommand({
  question: (words) => words.prices.ask,
  choices: ({ words: { buttons } }) => [
    [
      [buttons.textAppears, 'appears'],
      [buttons.textGoes, 'disappears'],
    ],
    [
      [buttons.newItems, 'new'],
      [buttons.onlySome, 'some'],
    ],
    [
      [buttons.priceDrops, 'drops'],
      [buttons.dropsBy, 'percent'],
    ],
    [
      [buttons.below, 'below'],
      [buttons.above, 'above'],
    ],
    [
      [buttons.backInStock, 'in stock'],
      [buttons.lineAdded, 'added'],
    ],
    [[buttons.anyChange, 'any']],
  ],
  run(ctx, watch, typed) {
    const word = typed.toLowerCase();
    const call = {
      command: word === 'percent' ? 'drops' : word,
      number: watch.number,
      argument: '',
    };
    return ASKING.get(word)?.(ctx, call) ?? setTyped(ctx, watch, typed);
  },
});

/** The button of a rule that a preview has suggested, or that a question has offered. */
export const rule = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, id) {
    const baseline = (await stateOf(ctx, watch))?.baseline;
    const chosen = [...watch.offered, baseline && suggestedRule(baseline)].find(
      (one) => one && idOf(one) === id,
    );
    if (!chosen) throw new UserError(ctx.words.errors.oldButton);
    return setRules(ctx, watch, [chosen]);
  },
});

/** The button that removes one rule. */
export const unwhen = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, id) {
    const rest = watch.when.filter((one) => idOf(one) !== id);
    if (rest.length === watch.when.length) throw new UserError(ctx.words.errors.oldButton);
    const changed = await ctx.parts.registry.change(watch, { when: rest });
    return confirm(ctx, watch, await describeRules(ctx, changed, []));
  },
});

/** Watches a shop's page as text. `/text off` returns to watching its price. */
export const text = watchCommand({
  isArgumentOptional: true,
  run(ctx, watch, argument) {
    const asPrice = argument !== '' && isOff(argument);
    return changeAndCheck(ctx, watch, {
      selection: {
        ...watch.selection,
        asText: asPrice ? undefined : true,
        asPrice: asPrice || undefined,
      },
      when: [],
    });
  },
});
