/** Runs a command on many watches at once: those that it names, or the results of a search. */

import { idOf } from '../../common/domain/noise/ignore-rule.js';
import type { Undoable, Watch } from '../../common/models/watch.js';
import { rerouteDeferred } from '../delivery/routing.js';
import { splitTargets, type Target } from '../input/targets.js';
import { UserError } from '../input/user-error.js';
import { tagOf, titleOf } from '../render/heading.js';
import { button, type Button } from '../render/message.js';
import { lines, rich, type Rich } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import type { Words } from '../wording/index.js';
import { ask, type Choice, type Command } from './command.js';
import { undoButton, undoIdOf } from './undo.js';

const KEPT_SELECTIONS = 5;
const NAMES_SHOWN = 5;

/**
 * Saves a set of watches and returns its `@id`, so that a button acts on the watches that were
 * shown with it, and not on what the same search finds later.
 */
export async function saveSelection(ctx: ChatContext, watches: Watch[]): Promise<string> {
  const numbers = watches.map(({ number }) => number).sort((a, b) => a - b);
  const id = idOf(numbers);
  await ctx.parts.registry.changeChat(ctx.chatId, ({ selections }) => ({
    selections: [...selections.filter((one) => one.id !== id), { id, numbers }].slice(
      -KEPT_SELECTIONS,
    ),
  }));
  return `@${id}`;
}

/** Throws a `UserError` if any target matches no watch, since it may be a typo. */
export async function watchesNamed(ctx: ChatContext, targets: Target[]): Promise<Watch[]> {
  const [all, chat] = [await ctx.parts.registry.watchesOf(ctx.chatId), await ctx.loadChat()];
  const empty = targets.find((target) => !all.some((watch) => target.includes(watch, chat)));
  if (empty)
    throw new UserError(
      empty.typed.startsWith('@')
        ? ctx.words.errors.oldButton
        : ctx.words.list.noMatch(empty.typed),
    );
  return all.filter((watch) => targets.some((target) => target.includes(watch, chat)));
}

/** Lists the first few watches, and counts the rest. */
export async function namesOf({ parts, words }: ChatContext, watches: Watch[]): Promise<Rich> {
  const shown = watches.slice(0, NAMES_SHOWN);
  const states = await parts.store.states.getMany(shown.map(({ id }) => id));
  return lines(
    ...shown.map(
      (watch) => rich`${tagOf(watch)} ${titleOf(watch, states.get(watch.id)?.baseline?.title)}`,
    ),
    watches.length > shown.length && words.summary.others(watches.length - shown.length),
  );
}

export async function reportMany(
  ctx: ChatContext,
  watches: Watch[],
  lead: Rich,
  buttons: Button[],
): Promise<void> {
  await ctx.show({
    text: lines(lead, await namesOf(ctx, watches)),
    buttons: [[...buttons, button(ctx.words.buttons.list, 'list')]],
  });
}

/** Changes each watch, and says so with an Undo button. */
export async function changeMany(
  ctx: ChatContext,
  watches: Watch[],
  change: (watch: Watch) => Undoable,
  lead: Rich,
): Promise<void> {
  for (const watch of watches)
    await ctx.parts.registry.changeUndoably(watch, undoIdOf(ctx), change);
  await rerouteDeferred(ctx.parts, ctx.chatId);
  await reportMany(ctx, watches, lead, [undoButton(ctx, watches.length)]);
}

interface ManyCommand {
  /** Asked when the argument is missing. Without it, the command takes no argument. */
  question?: (words: Words, name: Rich) => Rich;
  choices?: (ctx: ChatContext, watches: Watch[]) => Choice[][] | Promise<Choice[][]>;
  run(ctx: ChatContext, watches: Watch[], argument: string): Promise<unknown>;
}

/** Runs `many` if the argument names several watches, and `one` otherwise. */
export function orMany(one: Command, many: ManyCommand): Command {
  return async (ctx, call) => {
    const [targets, rest] = splitTargets(call.argument);
    const isOne = targets.length <= 1 && targets.every((target) => target.isOne);
    if (call.number !== undefined || isOne || (rest && !many.question)) return one(ctx, call);
    const watches = await watchesNamed(ctx, targets);
    if (rest || !many.question) return many.run(ctx, watches, rest);
    const text = many.question(ctx.words, ctx.words.many.name(watches.length));
    return ask(
      ctx,
      call,
      text,
      await many.choices?.(ctx, watches),
      await saveSelection(ctx, watches),
    );
  };
}
