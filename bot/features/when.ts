import type { Condition } from '../../common/domain/conditions/condition.js';
import { isMet } from '../../common/domain/conditions/evaluate.js';
import {
  candidatesIn,
  itemFits,
  type NewItemsCondition,
} from '../../common/domain/conditions/item-filter.js';
import { offerIn } from '../../common/domain/conditions/value.js';
import { LIMITS } from '../../common/domain/limits.js';
import { idOf } from '../../common/domain/noise/ignore-rule.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import type { Watch } from '../../common/models/watch.js';
import { conditionsIn } from '../input/condition.js';
import { UserError } from '../input/user-error.js';
import { button } from '../render/message.js';
import { lines, type Rich } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import type { Words } from '../wording/index.js';
import { confirm, watchCommand, type Choice } from './command.js';
import { nameOf, stateOf } from './facts.js';
import { changeAndCheck } from './manual-check.js';

/** `any` clears all rules. A new rule replaces one of the same type, but text rules accumulate. */
function withRule(rules: Condition[], rule: Condition): Condition[] {
  if (rule.type === 'any') return [];
  const isReplaced = (other: Condition): boolean =>
    'text' in rule ? idOf(other) === idOf(rule) : other.type === rule.type;
  return [...rules.filter((other) => !isReplaced(other)), rule];
}

async function setRule(ctx: ChatContext, watch: Watch, typed: string): Promise<unknown> {
  const meant = conditionsIn(typed);
  const [rule] = meant;
  if (!rule) throw new UserError(ctx.words.prices.badRule(typed));
  if (meant.length > 1) {
    // "1.299" may mean 1.299 or 1299. Each button uses four decimals, which parse in only one way.
    const choices = meant.flatMap((one) =>
      'value' in one
        ? [button(String(one.value), 'when', watch.number, `${one.type} ${one.value.toFixed(4)}`)]
        : [],
    );
    return ctx.say({ text: ctx.words.prices.which(typed), buttons: [choices] });
  }
  const when = withRule(watch.when, rule);
  if (when.length > LIMITS.whenRules) throw new UserError(ctx.words.prices.tooMany);

  const baseline = (await stateOf(ctx, watch))?.baseline;
  const offer = baseline && offerIn(baseline);
  const currency =
    offer?.currency ?? baseline?.list?.items.find((item) => item.currency)?.currency ?? null;
  await ctx.parts.registry.change(watch, { when });
  const text = lines(
    ctx.words.prices.set(await nameOf(ctx, watch), when, currency),
    baseline && isMet(rule, baseline) && ctx.words.prices.holding([rule], currency),
    offer &&
      'value' in rule &&
      (offer.price === null ? ctx.words.prices.noNumber : ctx.words.prices.now(offer)),
    baseline && rule.type === 'new' && wouldPass(ctx.words, rule, baseline),
    rule.type === 'in-stock' && offer?.inStock === null && ctx.words.prices.noStock,
  );
  return confirm(ctx, watch, text);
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

export const when = watchCommand({
  question: (words) => words.prices.ask,
  async choices(ctx, watch) {
    const { buttons } = ctx.words;
    const baseline = (await stateOf(ctx, watch))?.baseline;
    const hasItems =
      baseline && (baseline.items !== undefined || candidatesIn(baseline).length > 0);
    const { price = null, inStock = null } = baseline ? offerIn(baseline) : {};
    return [
      [
        [buttons.anyChange, 'any'],
        ...(baseline?.product || hasItems ? [] : [[buttons.lineAdded, 'added'] satisfies Choice]),
      ],
      hasItems
        ? [
            [buttons.newItems, 'new'],
            [buttons.onlySome, 'some'],
          ]
        : [],
      price === null
        ? []
        : [
            [buttons.priceDrops, 'drops'],
            [buttons.below, 'below'],
          ],
      inStock === null ? [] : [[buttons.backInStock, 'in stock']],
    ];
  },
  run: (ctx, watch, typed) => {
    const call = { command: typed.toLowerCase(), number: watch.number, argument: '' };
    if (call.command === 'below') return below(ctx, call);
    return call.command === 'some' ? some(ctx, call) : setRule(ctx, watch, typed);
  },
});

/** The "Only some…" button. */
export const some = watchCommand({
  question: (words) => words.lists.askWords,
  run: (ctx, watch, typed) => setRule(ctx, watch, `new ${typed.replace(/^new /i, '')}`),
});

/** The "Below…" button. */
export const below = watchCommand({
  question: (words) => words.prices.askBelow,
  run: (ctx, watch, amount) => setRule(ctx, watch, `below ${amount.replace(/^below /i, '')}`),
});

/** Watches a shop's page as text. `/text off` returns to watching its price. */
export const text = watchCommand({
  isArgumentOptional: true,
  run: (ctx, watch, argument) =>
    changeAndCheck(ctx, watch, {
      selection: {
        ...watch.selection,
        asText: argument === 'off' ? undefined : true,
        asPrice: argument === 'off' || undefined,
      },
      when: [],
    }),
});
