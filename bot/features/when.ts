import { LIMITS } from '../../common/limits.js';
import type { Watch } from '../../common/models/watch.js';
import { idOf } from '../../common/noise/rule.js';
import type { Condition } from '../../common/rules/condition.js';
import { offerIn } from '../../common/rules/facts.js';
import { firstJudgement } from '../../common/rules/table.js';
import { conditionsIn } from '../input/condition.js';
import { currentState } from '../render/card.js';
import { button } from '../render/message.js';
import { lines } from '../render/rich.js';
import { Refused, type ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import { about, nameOf, watchCommand } from './command.js';
import { changeAndLook } from './look.js';

/** `any` takes the place of all others, and a limit that of the last one of its kind. */
function withRule(rules: Condition[], rule: Condition): Condition[] {
  if (rule.type === 'any') return [];
  const isReplaced = (other: Condition): boolean =>
    'text' in rule ? idOf(other) === idOf(rule) : other.type === rule.type;
  return [...rules.filter((other) => !isReplaced(other)), rule];
}

async function setRule(ctx: ChatContext, watch: Watch, typed: string): Promise<unknown> {
  const meant = conditionsIn(typed);
  const [rule] = meant;
  if (!rule) throw new Refused(words.prices.badRule(typed));
  if (meant.length > 1) {
    // With a fourth decimal, the number can be read in one way only.
    const choices = meant.flatMap((one) =>
      'value' in one
        ? [button(String(one.value), 'when', watch.number, `${one.type} ${one.value.toFixed(4)}`)]
        : [],
    );
    return ctx.say({ text: words.prices.which(typed), buttons: [choices] });
  }
  const when = withRule(watch.when, rule);
  if (when.length > LIMITS.whenRules) throw new Refused(words.prices.tooMany);

  const baseline = currentState(watch, await ctx.parts.store.states.get(watch.id))?.baseline;
  const offer = baseline && offerIn(baseline);
  const currency = offer?.currency ?? null;
  await ctx.parts.registry.change(watch, { when });
  const text = lines(
    words.prices.set(await nameOf(ctx, watch), when, currency),
    baseline && firstJudgement(rule, baseline).holds && words.prices.holding([rule], currency),
    offer &&
      'value' in rule &&
      (offer.price === null ? words.prices.noNumber : words.prices.now(offer)),
    rule.type === 'in-stock' && offer?.inStock === null && words.prices.noStock,
  );
  return ctx.say(about(watch, text));
}

export const when = watchCommand({ question: words.prices.ask, run: setRule });

/** The "Below…" button. */
export const below = watchCommand({
  question: words.prices.askBelow,
  run: (ctx, watch, amount) => setRule(ctx, watch, `below ${amount.replace(/^below /i, '')}`),
});

/** Watches a shop's page by its text; with `off`, by its price again. */
export const text = watchCommand({
  isArgumentOptional: true,
  run: (ctx, watch, argument) =>
    changeAndLook(ctx, watch, {
      selection: { ...watch.selection, asText: argument === 'off' ? undefined : true },
      when: [],
    }),
});
