import type { Watch } from '../../common/models/watch.js';
import { UserError } from '../input/user-error.js';
import { card, type Menu } from '../render/card.js';
import { button, type Button, type Message } from '../render/message.js';
import { paragraphs, type Rich } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import type { Words } from '../wording/index.js';
import { factsOf, nameOf } from './facts.js';
import { chooseWatch, type Call, type TargetOptions } from './target.js';

export type Command = (ctx: ChatContext, call: Call) => Promise<unknown>;

/** A suggested answer to a question. Its button runs the same command with this argument. */
export type Choice = [label: string, argument: string];

interface WatchCommand extends Pick<TargetOptions, 'isDestructive'> {
  /**
   * Asked when the argument is missing. With neither this nor `isArgumentOptional`, the command
   * takes no argument.
   */
  question?: (words: Words, watch: Watch) => (name: Rich) => Rich;
  choices?: (ctx: ChatContext, watch: Watch) => Choice[][] | Promise<Choice[][]>;
  isArgumentOptional?: boolean;
  run(ctx: ChatContext, watch: Watch, argument: string): Promise<unknown>;
}

/** A short reply about a watch. If the user replies to it, its button identifies the watch. */
export const watchReply = (words: Words, watch: Watch, text: Rich): Message => ({
  text,
  buttons: [[button(words.buttons.settings, 'card', watch.number)]],
});

export async function showCard(
  ctx: ChatContext,
  watch: Watch,
  menu: Menu,
  lead?: Rich,
): Promise<void> {
  const message = card(ctx.words, await factsOf(ctx, watch), menu);
  await ctx.show({ ...message, text: paragraphs(lead, message.text) });
}

/**
 * Reports a successful change. After a press in a menu, shows the updated card instead of a new
 * message.
 */
export async function confirm(
  ctx: ChatContext,
  watch: Watch,
  text: Rich,
  menu: Menu = 'card',
): Promise<void> {
  if (!ctx.action?.isInMenu) await ctx.say(watchReply(ctx.words, watch, text));
  else await showCard(ctx, (await ctx.parts.store.watches.get(watch.id)) ?? watch, menu, text);
}

/**
 * Asks for a missing argument. The question is saved before it is sent, so a fast answer always
 * finds it.
 */
export async function ask(
  ctx: ChatContext,
  { command, number }: Call,
  text: Rich,
  choices: Choice[][] = [],
  prefix?: string,
): Promise<void> {
  const question = {
    command,
    number: number ?? null,
    userId: ctx.from?.id,
    at: ctx.parts.clock.now(),
    prefix,
  };
  await ctx.changeChat({ question });
  const buttons: Button[][] = choices.map((row) =>
    row.map(([label, argument]) =>
      button(label, command, number, prefix ? `${prefix} ${argument}` : argument),
    ),
  );
  const messageId = await ctx.show({
    text: paragraphs(text, !ctx.isPrivate && ctx.words.questions.inGroup),
    buttons: [
      ...buttons,
      [button(ctx.words.buttons.cancel, 'cancel', number, ctx.action?.isInMenu ? command : '')],
    ],
    isMenu: true,
  });
  await ctx.changeChat({ question: { ...question, messageId } });
}

export async function requireNotStopped(ctx: ChatContext): Promise<void> {
  if ((await ctx.loadChat()).status === 'stopped')
    throw new UserError(ctx.words.subscription.isStopped);
}

export function requireRoom(
  { words, parts: { settings } }: ChatContext,
  watches: Watch[],
  count = 1,
): void {
  if (watches.length + count > settings.MAX_WATCHES_PER_CHAT)
    throw new UserError(words.errors.tooManyWatches(settings.MAX_WATCHES_PER_CHAT));
}

/**
 * Builds a command that acts on one watch. It finds the watch, asks for a missing argument, then
 * calls `run`.
 */
export function watchCommand(spec: WatchCommand): Command {
  const takesArgument = spec.question !== undefined || spec.isArgumentOptional === true;
  return async (ctx, call) => {
    const chosen = await chooseWatch(ctx, call, {
      takesArgument,
      isDestructive: spec.isDestructive,
    });
    if (!chosen) return undefined;
    const { watch, argument } = chosen;
    if (!spec.question || argument) return spec.run(ctx, watch, argument);
    const text = spec.question(ctx.words, watch)(await nameOf(ctx, watch));
    return ask(ctx, { ...call, number: watch.number }, text, await spec.choices?.(ctx, watch));
  };
}
