import type { Action } from '../render/message.js';
import { Refused, type ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import { browser, encoding, header } from './access.js';
import { watch } from './add.js';
import { back, card, list, more, why } from './browse.js';
import { chart } from './chart.js';
import type { Command } from './command.js';
import * as control from './control.js';
import * as edit from './edit.js';
import * as ignoring from './ignore.js';
import * as picking from './pick.js';
import { screenshot } from './screenshot.js';
import * as subscription from './subscription.js';
import * as rules from './when.js';

/** Every command, whether it is typed or pressed, under the name that it is exported by. */
export const COMMANDS = new Map<string, Command>(
  Object.entries<Command>({
    ...subscription,
    ...control,
    ...edit,
    ...picking,
    ...ignoring,
    ...rules,
    chart,
    ...{ watch, screenshot, browser, encoding, header },
    ...{ list, card, more, back, why },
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
  if (!command)
    throw new Refused(ctx.callbackQuery ? words.refusals.oldButton : words.refusals.unknownCommand);
  // Any command ends the wait for an answer.
  if ((await ctx.loadChat()).question) await ctx.changeChat({ question: null });
  await command(ctx, call);
}
