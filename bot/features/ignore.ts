import type { Hunk } from '../../common/domain/diff.js';
import { LIMITS } from '../../common/domain/limits.js';
import { idOf, type Filters, type IgnoreRule } from '../../common/domain/noise/ignore-rule.js';
import {
  isTooBroad,
  MAX_PATTERN_CHARS,
  patternOf,
  scopedPatterns,
} from '../../common/domain/noise/line-pattern.js';
import {
  compileRegex,
  lineRuleFinder,
  withoutPattern,
} from '../../common/domain/noise/matching.js';
import { fold, linesOf, surplus, tidyLine } from '../../common/domain/text.js';
import { HEARABLE } from '../../common/models/noise.js';
import type { Watch } from '../../common/models/watch.js';
import { unquoted } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { ignoreList } from '../render/ignore-list.js';
import { button } from '../render/message.js';
import { paragraphs, type Rich } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import { confirm, watchCommand, watchReply } from './command.js';
import { nameOf, stateOf } from './facts.js';
import { changeOf } from './history.js';

const RULES_PER_PAGE = 10;
const REMEMBERED_UNLEARNED = 100;

/** Rules apply to both sides of a comparison, so changing them keeps the baseline. */
async function refilter(
  ctx: ChatContext,
  watch: Watch,
  change: Partial<Filters>,
  done: (name: Rich) => Rich,
): Promise<void> {
  await ctx.parts.registry.change(watch, { filters: { ...watch.filters, ...change } });
  await confirm(ctx, watch, done(await nameOf(ctx, watch)));
}

async function addEntry(
  ctx: ChatContext,
  watch: Watch,
  entry: IgnoreRule[],
  matching?: number,
): Promise<void> {
  const ignored = [...watch.filters.ignored.filter((other) => idOf(other) !== idOf(entry)), entry];
  if (ignored.flat().length > LIMITS.ignoreRules) throw new UserError(ctx.words.noise.tooMany);
  await ctx.parts.registry.change(watch, { filters: { ...watch.filters, ignored } });
  await ctx.say({
    text: ctx.words.noise.added(await nameOf(ctx, watch), entry, matching),
    buttons: [
      [
        button(ctx.words.buttons.undo, 'unignore', watch.number, idOf(entry)),
        button(ctx.words.buttons.settings, 'card', watch.number),
      ],
    ],
  });
}

function parseRule(typed: string): IgnoreRule {
  if (typed.length > LIMITS.selectorChars) throw new UserError((words) => words.noise.tooLong);
  const [, source] = /^\/(.+)\/[gimsu]*$/.exec(typed) ?? [];
  const text = unquoted(tidyLine(typed));
  if (source === undefined && fold(text)) return { type: 'text', text };
  if (source === undefined) throw new UserError((words) => words.noise.badPattern(typed));
  try {
    compileRegex(source);
    return { type: 'pattern', text: source };
  } catch {
    throw new UserError((words) => words.noise.badPattern(typed));
  }
}

export const ignore = watchCommand({
  question: (words) => words.noise.ask,
  async run(ctx, watch, argument) {
    if (/^off$/i.test(argument)) return refilter(ctx, watch, { ignored: [] }, ctx.words.noise.none);
    const rule = parseRule(argument);
    const baseline = (await stateOf(ctx, watch))?.baseline;
    const matching = baseline
      ? linesOf(baseline.text).filter(lineRuleFinder([rule])).length
      : undefined;
    return addEntry(ctx, watch, [rule], matching);
  },
});

/** The "Ignore such changes" button. */
export const mute = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, seq) {
    const change = await changeOf(ctx, watch, Number(seq));
    // Skip added and removed items: they never repeat, and a rule for their lines could hide the
    // next new item.
    const diff = change?.diff.filter(({ item }) => !item || item.status === 'changed');
    if (!diff) throw new UserError(ctx.words.noise.noSuchChange);
    const added = diff.flatMap((hunk) => hunk.added);
    if (added.length + diff.flatMap((hunk) => hunk.removed).length > LIMITS.ignoreRules)
      throw new UserError(ctx.words.noise.tooMany);
    const lines = linesOf((await stateOf(ctx, watch))?.baseline?.text ?? '');
    const rules = narrowestRules(diff, surplus(lines, added));
    const isEverything =
      lines.length <= added.length && rules.every((rule) => rule.type === 'shape' && rule.place);
    if (isEverything) throw new UserError(ctx.words.noise.ignoresAll);
    await addEntry(ctx, watch, rules);
  },
});

export const unignore = watchCommand({
  isArgumentOptional: true,
  run(ctx, watch, id) {
    const ignored = watch.filters.ignored.filter((entry) => idOf(entry) !== id);
    if (ignored.length === watch.filters.ignored.length)
      throw new UserError(ctx.words.errors.oldButton);
    return refilter(ctx, watch, { ignored }, ctx.words.noise.undone);
  },
});

export const unlearn = watchCommand({
  isArgumentOptional: true,
  run(ctx, watch, id) {
    if (!/^[\w-]{10}$/.test(id)) throw new UserError(ctx.words.errors.oldButton);
    const unlearned = [...new Set([id, ...watch.filters.unlearned])].slice(0, REMEMBERED_UNLEARNED);
    return refilter(ctx, watch, { unlearned }, ctx.words.noise.undone);
  },
});

/** The buttons under /why that turn on alerts for one kind of noise. */
export const hear = watchCommand({
  isArgumentOptional: true,
  run(ctx, watch, name) {
    const kind = HEARABLE.find((one) => one === name);
    if (!kind) throw new UserError(ctx.words.errors.oldButton);
    const heard = [...new Set([...(watch.filters.heard ?? []), kind])];
    return refilter(ctx, watch, { heard }, (title) => ctx.words.lists.hears(title, kind));
  },
});

export const unhear = watchCommand({
  isArgumentOptional: true,
  run(ctx, watch, name) {
    const heard = watch.filters.heard?.filter((one) => one !== name) ?? [];
    if (heard.length === (watch.filters.heard?.length ?? 0))
      throw new UserError(ctx.words.errors.oldButton);
    return refilter(ctx, watch, { heard }, ctx.words.lists.quietAgain);
  },
});

export const flips = watchCommand({
  isArgumentOptional: true,
  run(ctx, watch, choice) {
    if (choice !== 'all' && choice !== 'new') throw new UserError(ctx.words.errors.oldButton);
    return refilter(ctx, watch, { flips: choice }, (name) =>
      ctx.words.noise.flipsChosen(name, choice === 'new'),
    );
  },
});

export const ignored = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, from) {
    const name = await nameOf(ctx, watch);
    const { text, buttons } = ignoreList(
      ctx.words,
      watch,
      await stateOf(ctx, watch),
      Math.max(parseInt(from, 10) || 0, 0),
      RULES_PER_PAGE,
    );
    await ctx.show(
      text.length > 0
        ? {
            text: paragraphs(name, text),
            buttons: [...buttons, [button(ctx.words.buttons.settings, 'card', watch.number)]],
            isMenu: true,
          }
        : watchReply(ctx.words, watch, ctx.words.noise.none(name)),
    );
  },
});

const exactly = (line: string): IgnoreRule =>
  line.length <= MAX_PATTERN_CHARS
    ? { type: 'line', text: line }
    : { type: 'text', text: line.slice(0, 200).toWellFormed() };

/**
 * The narrowest rules that would have suppressed a change. `unchangedLines` is the rest of the
 * page.
 */
export function narrowestRules(diff: Hunk[], unchangedLines: string[]): IgnoreRule[] {
  const rules = diff.flatMap((hunk) => {
    const { above, removed, added } = hunk;
    const isOneForOne = removed.length === added.length;
    const edits = removed.flatMap((old, at) => {
      const patterns = (isOneForOne ? added.slice(at, at + 1) : added).map((line) =>
        patternOf(old, line),
      );
      return patterns
        .filter((pattern) => isOneForOne || !isTooBroad(pattern))
        .slice(0, 1)
        .map((pattern) => ({ pattern, above }));
    });
    const patterns = scopedPatterns(edits, unchangedLines);
    const rest = patterns.reduce((left, pattern) => withoutPattern(left, pattern) ?? left, hunk);
    return [...patterns, ...[...rest.removed, ...rest.added].map(exactly)];
  });
  return [...new Map(rules.map((rule) => [idOf(rule), rule])).values()];
}
