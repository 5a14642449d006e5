import { UserError } from '../input/user-error.js';
import type { Action } from '../render/message.js';
import { commandOf } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import { requireAdmin } from '../updates/rights.js';
import * as access from './access.js';
import { watch } from './add.js';
import * as admin from './admin.js';
import * as cards from './card.js';
import { chart } from './chart.js';
import type { Command } from './command.js';
import * as control from './control.js';
import * as edit from './edit.js';
import { every } from './every.js';
import { forget } from './forget.js';
import { commandLike } from './hints.js';
import { change, history } from './history.js';
import * as holds from './holds.js';
import * as ignoring from './ignore.js';
import * as listing from './list.js';
import * as locale from './locale.js';
import * as picking from './pick.js';
import { screenshot } from './screenshot.js';
import { sendto } from './sendto.js';
import { showSettings } from './settings.js';
import * as subscription from './subscription.js';
import { exportAll, importFile } from './transfer.js';
import { webhook } from './webhook.js';
import * as rules from './when.js';

/** Goes back to the menu that the question was asked from, if it was. */
const cancel: Command = (ctx, call) => {
  if (!ctx.action || !call.argument) return ctx.show(ctx.words.questions.cancelled);
  if (call.number !== undefined) return cards.card(ctx, { ...call, argument: '' });
  return call.argument === 'search'
    ? listing.list(ctx, { ...call, argument: '' })
    : showSettings(ctx);
};

/** These change nothing, so any member of a group may use them. */
const READ_ONLY: Record<string, Command> = {
  ...cards,
  ...{ list: listing.list, page: listing.page, history, change, chart, ignored: ignoring.ignored },
  back: cards.card,
  settings: (ctx) => showSettings(ctx),
  help: (ctx) => ctx.say(ctx.words.help),
};

/** Every command, whether it is typed or pressed, under the name that it is exported by. */
export const COMMANDS = new Map<string, Command>(
  Object.entries<Command>({
    ...READ_ONLY,
    ...{ ...subscription, ...control, ...edit, ...access, ...picking, ...ignoring, ...rules },
    ...{ ...admin, ...holds, ...locale, ...listing },
    ...{ watch, every, screenshot, sendto, webhook, forget, cancel },
    import: importFile,
    export: exportAll,
  }),
);

function unknown(ctx: ChatContext, name: string): UserError {
  const { refusals } = ctx.words;
  if (ctx.callbackQuery) return new UserError(refusals.oldButton);
  const meant = commandLike(ctx.words, name);
  return new UserError(meant ? refusals.didYouMean(`/${meant}`) : refusals.unknownCommand);
}

export async function runCommand(ctx: ChatContext, action: Action): Promise<void> {
  const [, digits] = /^w(\d{1,9})$/.exec(action.command) ?? [];
  const call = digits
    ? { command: 'card', number: Number(digits), argument: '' }
    : { command: action.command, number: action.number, argument: action.argument?.trim() ?? '' };

  const command = COMMANDS.get(call.command);
  // In a group it is most likely meant for another bot.
  if (!command && !ctx.isPrivate && ctx.message && !commandOf(ctx)?.bot) return;
  if (!command) throw unknown(ctx, call.command);
  const isReadOnly = Object.hasOwn(READ_ONLY, call.command);
  if (!isReadOnly) await requireAdmin(ctx);
  // Any command ends the wait for an answer, but not one of a member who only looks.
  const { question } = await ctx.loadChat();
  if (question && (!isReadOnly || question.userId === ctx.from?.id))
    await ctx.changeChat({ question: null });
  await command(ctx, call);
}
