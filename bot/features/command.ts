import type { Watch } from '../../common/models/watch.js';
import { currentState } from '../render/card.js';
import { heading } from '../render/heading.js';
import { button, type Message } from '../render/message.js';
import type { Rich } from '../render/rich.js';
import { Refused, type ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import { chooseWatch } from './target.js';

/** A command as it was typed, pressed, or completed by an answer. */
export interface Call {
  command: string;
  argument: string;
  /** The watch that a button or a question was about. */
  number?: number;
}

export type Command = (ctx: ChatContext, call: Call) => Promise<unknown>;

export interface WatchCommand {
  /** Asked when the argument is missing. A command without one takes no argument. */
  question?: (name: Rich) => Rich;
  isArgumentOptional?: boolean;
  /** Doing it to the wrong watch cannot be undone. */
  isFinal?: boolean;
  run(ctx: ChatContext, watch: Watch, argument: string): Promise<unknown>;
}

/** A watch's title and site, for use in a sentence. */
export async function nameOf(ctx: ChatContext, watch: Watch): Promise<Rich> {
  const state = currentState(watch, await ctx.parts.store.states.get(watch.id));
  return heading(watch, state?.baseline?.title);
}

/** A short reply about a watch. Its button is also what lets a command reply to it. */
export const about = (watch: Watch, text: Rich): Message => ({
  text,
  buttons: [[button(words.buttons.settings, 'card', watch.number)]],
});

export async function ask(ctx: ChatContext, call: Call, question: Rich): Promise<void> {
  await ctx.changeChat({ question: { command: call.command, number: call.number ?? null } });
  await ctx.say({ text: question, asks: words.questions.hint });
}

export async function refuseIfStopped(ctx: ChatContext): Promise<void> {
  if ((await ctx.loadChat()).status === 'stopped') throw new Refused(words.subscription.isStopped);
}

/** Finds the watch that is meant and asks for a missing argument, before `run` does the work. */
export function watchCommand(spec: WatchCommand): Command {
  return async (ctx, call) => {
    const chosen = await chooseWatch(ctx, call, spec);
    if (!chosen) return undefined;
    const { watch, argument } = chosen;
    if (!spec.question || argument) return spec.run(ctx, watch, argument);
    return ask(ctx, { ...call, number: watch.number }, spec.question(await nameOf(ctx, watch)));
  };
}
