import type { Action } from '../render/message.js';
import { Refused, type ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import { watch } from './add.js';
import { card, list } from './browse.js';
import type { Command } from './command.js';
import { check, pause, remove, resume } from './control.js';
import { every, name, selector, url } from './edit.js';
import { start, stop } from './subscription.js';

/** Every command, whether it is typed or pressed. */
export const COMMANDS = new Map<string, Command>(
  Object.entries<Command>({
    start,
    stop,
    watch,
    url,
    selector,
    every,
    name,
    check,
    pause,
    resume,
    remove,
    list,
    card,
    help: (ctx) => ctx.say(words.help),
    cancel: (ctx) => ctx.say(words.questions.cancelled),
  }),
);

export async function runCommand(ctx: ChatContext, action: Action): Promise<void> {
  const [, digits] = /^w(\d{1,9})$/.exec(action.command) ?? [];
  const call = digits
    ? { command: 'card', number: Number(digits), argument: '' }
    : { ...action, argument: action.argument?.trim() ?? '' };

  const command = COMMANDS.get(call.command);
  if (!command) {
    throw new Refused(ctx.callbackQuery ? words.refusals.oldButton : words.refusals.unknownCommand);
  }
  // Any command ends the wait for an answer.
  if ((await ctx.loadChat()).question) await ctx.changeChat({ question: null });
  await command(ctx, call);
}
