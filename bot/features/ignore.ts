import { LIMITS } from '../../common/limits.js';
import { changeId, type Hunk } from '../../common/models/change.js';
import type { State } from '../../common/models/state.js';
import type { Watch } from '../../common/models/watch.js';
import { compilePattern, lineRuleFinder } from '../../common/noise/ignore.js';
import { narrowestRules } from '../../common/noise/narrowest.js';
import { idOf, type Filters, type Rule } from '../../common/noise/rule.js';
import { fold, linesOf, surplus, tidyLine } from '../../common/text.js';
import { currentState } from '../render/card.js';
import { button } from '../render/message.js';
import { paragraphs, type Rich } from '../render/rich.js';
import { silences } from '../render/silences.js';
import { Refused, type ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import { about, nameOf, watchCommand } from './command.js';

const RULES_PER_PAGE = 10;
const REMEMBERED_UNLEARNED = 100;

const stateOf = async (ctx: ChatContext, watch: Watch): Promise<State | undefined> =>
  currentState(watch, await ctx.parts.store.states.get(watch.id));

/** Rules apply to both sides of a comparison, so changing them keeps the baseline. */
async function refilter(
  ctx: ChatContext,
  watch: Watch,
  change: Partial<Filters>,
  done: (name: Rich) => Rich,
): Promise<void> {
  await ctx.parts.registry.change(watch, { filters: { ...watch.filters, ...change } });
  await ctx.say(about(watch, done(await nameOf(ctx, watch))));
}

async function addEntry(
  ctx: ChatContext,
  watch: Watch,
  entry: Rule[],
  matching?: number,
): Promise<void> {
  const ignored = [...watch.filters.ignored.filter((other) => idOf(other) !== idOf(entry)), entry];
  if (ignored.flat().length > LIMITS.ignoreRules) throw new Refused(words.noise.tooMany);
  await ctx.parts.registry.change(watch, { filters: { ...watch.filters, ignored } });
  await ctx.say({
    text: words.noise.added(await nameOf(ctx, watch), entry, matching),
    buttons: [
      [
        button(words.buttons.undo, 'unignore', watch.number, idOf(entry)),
        button(words.buttons.settings, 'card', watch.number),
      ],
    ],
  });
}

function parseRule(typed: string): Rule {
  if (typed.length > LIMITS.selectorChars) throw new Refused(words.noise.tooLong);
  const [, source] = /^\/(.+)\/[gimsu]*$/.exec(typed) ?? [];
  const text = tidyLine(typed).replace(/^["“«](.+)["”»]$/, '$1');
  if (source === undefined && fold(text)) return { type: 'text', text };
  try {
    compilePattern(source ?? '(');
    return { type: 'pattern', text: source ?? '' };
  } catch {
    throw new Refused(words.noise.badPattern(typed));
  }
}

export const ignore = watchCommand({
  question: words.noise.ask,
  async run(ctx, watch, argument) {
    if (/^off$/i.test(argument)) return refilter(ctx, watch, { ignored: [] }, words.noise.none);
    const rule = parseRule(argument);
    const baseline = (await stateOf(ctx, watch))?.baseline;
    const matching = baseline
      ? linesOf(baseline.text).filter(lineRuleFinder([rule])).length
      : undefined;
    return addEntry(ctx, watch, [rule], matching);
  },
});

/** An alert is sent before its diff has moved from the outbox to the history, or after. */
async function diffOf(ctx: ChatContext, watch: Watch, seq: number): Promise<Hunk[] | undefined> {
  const { store } = ctx.parts;
  const news = (await store.states.get(watch.id))?.outbox.find((alert) => alert.seq === seq)?.news;
  return (
    (news?.type === 'change' && news.diff) ||
    (await store.changes.get(changeId(watch.id, seq)))?.diff
  );
}

/** The "Ignore such changes" button. */
export const mute = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, seq) {
    const diff = await diffOf(ctx, watch, Number(seq));
    if (!diff) throw new Refused(words.noise.noSuchChange);
    const added = diff.flatMap((hunk) => hunk.added);
    if (added.length + diff.flatMap((hunk) => hunk.removed).length > LIMITS.ignoreRules)
      throw new Refused(words.noise.tooMany);
    const lines = linesOf((await stateOf(ctx, watch))?.baseline?.text ?? '');
    const rules = narrowestRules(diff, surplus(lines, added));
    const isEverything =
      lines.length <= added.length && rules.every((rule) => rule.type === 'shape' && rule.place);
    if (isEverything) throw new Refused(words.noise.ignoresAll);
    await addEntry(ctx, watch, rules);
  },
});

export const unignore = watchCommand({
  isArgumentOptional: true,
  run(ctx, watch, id) {
    const ignored = watch.filters.ignored.filter((entry) => idOf(entry) !== id);
    if (ignored.length === watch.filters.ignored.length)
      throw new Refused(words.refusals.oldButton);
    return refilter(ctx, watch, { ignored }, words.noise.undone);
  },
});

export const unlearn = watchCommand({
  isArgumentOptional: true,
  run(ctx, watch, id) {
    if (!/^[\w-]{10}$/.test(id)) throw new Refused(words.refusals.oldButton);
    const unlearned = [...new Set([id, ...watch.filters.unlearned])].slice(0, REMEMBERED_UNLEARNED);
    return refilter(ctx, watch, { unlearned }, words.noise.undone);
  },
});

export const flips = watchCommand({
  isArgumentOptional: true,
  run(ctx, watch, choice) {
    if (choice !== 'all' && choice !== 'new') throw new Refused(words.refusals.oldButton);
    return refilter(ctx, watch, { flips: choice }, (name) =>
      words.noise.flipsChosen(name, choice === 'new'),
    );
  },
});

export const ignored = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, from) {
    const name = await nameOf(ctx, watch);
    const { text, buttons } = silences(
      watch,
      await stateOf(ctx, watch),
      Math.max(parseInt(from, 10) || 0, 0),
      RULES_PER_PAGE,
    );
    await ctx.say(
      text.length > 0
        ? { text: paragraphs(name, text), buttons }
        : about(watch, words.noise.none(name)),
    );
  },
});
