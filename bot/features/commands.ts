import type { Action } from '../render/message.js';
import { Refused, type ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import { browser, encoding, header } from './access.js';
import { watch } from './add.js';
import { back, card, list, more } from './browse.js';
import type { Command } from './command.js';
import { check, pause, remove, resume } from './control.js';
import { every, exclude, feed, name, selector, url } from './edit.js';
import { screenshot } from './screenshot.js';
import { start, stop } from './subscription.js';

/** Every command, whether it is typed or pressed. */
export const COMMANDS = new Map<string, Command>(
  Object.entries<Command>({
    start,
    stop,
    watch,
    url,
    selector,
    exclude,
    feed,
    header,
    encoding,
    browser,
    screenshot,
    every,
    name,
    check,
    pause,
    resume,
    remove,
    list,
    card,
    more,
    back,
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
