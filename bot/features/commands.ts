import { UserError } from '../input/user-error.js';
import type { Action } from '../render/message.js';
import { commandOf } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import { requireAdmin } from '../updates/permissions.js';
import { watch } from './add.js';
import { ban, stats, unban } from './admin.js';
import { card, more, what, where, why } from './card.js';
import { chart } from './chart.js';
import type { Command } from './command.js';
import { check, pause, remove, resume } from './control.js';
import { digest, quiet, snooze, urgent } from './defer.js';
import { exclude, feed, frame, name, pages, selector, url } from './edit.js';
import { every } from './every.js';
import { forget } from './forget.js';
import { commandLike } from './hints.js';
import { change, history, version } from './history.js';
import { flips, hear, ignore, ignored, mute, unhear, unignore, unlearn } from './ignore.js';
import { list, page, search } from './list.js';
import { language, timezone } from './locale.js';
import { model } from './model.js';
import { choices, choose, find, narrower, parts, unrepair, wider } from './pick.js';
import { browser, encoding, header, post, steps, trust, visual } from './request-options.js';
import { screenshot } from './screenshot.js';
import { sendto } from './sendto.js';
import { settings, showSettings } from './settings.js';
import { help, start, stop } from './subscription.js';
import { tag } from './tags.js';
import { exportAll, importFile } from './transfer.js';
import { revert, undo } from './undo.js';
import { via } from './via.js';
import { apikey, atom, web } from './web.js';
import { webhook } from './webhook.js';
import {
  above,
  appears,
  below,
  disappears,
  drops,
  rule,
  some,
  text,
  unwhen,
  when,
} from './when.js';

/** Cancels a question, and returns to the menu that it came from, if any. */
const cancel: Command = (ctx, call) => {
  if (!ctx.action || !call.argument) return ctx.show(ctx.words.questions.cancelled);
  if (call.number !== undefined) return card(ctx, { ...call, argument: '' });
  return call.argument === 'search' ? list(ctx, { ...call, argument: '' }) : showSettings(ctx);
};

interface CommandEntry {
  name: string;
  handler: Command;
  /** Who may use it in a group: any member, or only its admins. `member` is for read-only commands. */
  access: 'member' | 'admin';
}

/**
 * Every command, whether typed or behind a button. To add one, write its handler in a feature file
 * and its texts in `bot/wording`, then list it here and in `docs/commands.md`.
 */
const TABLE: CommandEntry[] = [
  // Starting and stopping
  { name: 'start', handler: start, access: 'admin' },
  { name: 'stop', handler: stop, access: 'admin' },
  { name: 'help', handler: help, access: 'member' },
  { name: 'cancel', handler: cancel, access: 'admin' },
  { name: 'forget', handler: forget, access: 'admin' },

  // Adding, editing and controlling a watch
  { name: 'watch', handler: watch, access: 'admin' },
  { name: 'url', handler: url, access: 'admin' },
  { name: 'feed', handler: feed, access: 'admin' },
  { name: 'frame', handler: frame, access: 'admin' },
  { name: 'selector', handler: selector, access: 'admin' },
  { name: 'pages', handler: pages, access: 'admin' },
  { name: 'exclude', handler: exclude, access: 'admin' },
  { name: 'name', handler: name, access: 'admin' },
  { name: 'tag', handler: tag, access: 'admin' },
  { name: 'every', handler: every, access: 'admin' },
  { name: 'check', handler: check, access: 'admin' },
  { name: 'pause', handler: pause, access: 'admin' },
  { name: 'resume', handler: resume, access: 'admin' },
  { name: 'remove', handler: remove, access: 'admin' },
  { name: 'undo', handler: undo, access: 'admin' },
  { name: 'revert', handler: revert, access: 'admin' },

  // Viewing watches
  { name: 'list', handler: list, access: 'member' },
  { name: 'page', handler: page, access: 'member' },
  { name: 'search', handler: search, access: 'admin' },
  { name: 'card', handler: card, access: 'member' },
  { name: 'back', handler: card, access: 'member' },
  { name: 'what', handler: what, access: 'member' },
  { name: 'where', handler: where, access: 'member' },
  { name: 'more', handler: more, access: 'member' },
  { name: 'why', handler: why, access: 'member' },
  { name: 'history', handler: history, access: 'member' },
  { name: 'change', handler: change, access: 'member' },
  { name: 'version', handler: version, access: 'member' },
  { name: 'chart', handler: chart, access: 'member' },

  // Choosing what counts as a change
  { name: 'find', handler: find, access: 'admin' },
  { name: 'parts', handler: parts, access: 'admin' },
  { name: 'wider', handler: wider, access: 'admin' },
  { name: 'narrower', handler: narrower, access: 'admin' },
  { name: 'choose', handler: choose, access: 'admin' },
  { name: 'choices', handler: choices, access: 'admin' },
  { name: 'unrepair', handler: unrepair, access: 'admin' },
  { name: 'when', handler: when, access: 'admin' },
  { name: 'some', handler: some, access: 'admin' },
  { name: 'below', handler: below, access: 'admin' },
  { name: 'above', handler: above, access: 'admin' },
  { name: 'drops', handler: drops, access: 'admin' },
  { name: 'appears', handler: appears, access: 'admin' },
  { name: 'disappears', handler: disappears, access: 'admin' },
  { name: 'rule', handler: rule, access: 'admin' },
  { name: 'unwhen', handler: unwhen, access: 'admin' },
  { name: 'model', handler: model, access: 'admin' },
  { name: 'text', handler: text, access: 'admin' },
  { name: 'ignore', handler: ignore, access: 'admin' },
  { name: 'ignored', handler: ignored, access: 'member' },
  {
    name: 'mute',
    // The "Ignore such changes" button sends a change's number. Any other argument means /snooze.
    handler: (ctx, call) =>
      /^\d+$/.test(call.argument) ? mute(ctx, call) : snooze(ctx, { ...call, command: 'snooze' }),
    access: 'admin',
  },
  { name: 'unignore', handler: unignore, access: 'admin' },
  { name: 'unlearn', handler: unlearn, access: 'admin' },
  { name: 'hear', handler: hear, access: 'admin' },
  { name: 'unhear', handler: unhear, access: 'admin' },
  { name: 'flips', handler: flips, access: 'admin' },

  // Fetching
  { name: 'header', handler: header, access: 'admin' },
  { name: 'post', handler: post, access: 'admin' },
  { name: 'steps', handler: steps, access: 'admin' },
  { name: 'trust', handler: trust, access: 'admin' },
  { name: 'via', handler: via, access: 'admin' },
  { name: 'encoding', handler: encoding, access: 'admin' },
  { name: 'browser', handler: browser, access: 'admin' },
  { name: 'visual', handler: visual, access: 'admin' },
  { name: 'screenshot', handler: screenshot, access: 'admin' },

  // Delivery
  { name: 'quiet', handler: quiet, access: 'admin' },
  { name: 'digest', handler: digest, access: 'admin' },
  { name: 'snooze', handler: snooze, access: 'admin' },
  { name: 'urgent', handler: urgent, access: 'admin' },
  { name: 'sendto', handler: sendto, access: 'admin' },
  { name: 'webhook', handler: webhook, access: 'admin' },

  // The chat
  { name: 'settings', handler: settings, access: 'member' },
  { name: 'timezone', handler: timezone, access: 'admin' },
  { name: 'language', handler: language, access: 'admin' },
  { name: 'import', handler: importFile, access: 'admin' },
  { name: 'export', handler: exportAll, access: 'admin' },
  { name: 'web', handler: web, access: 'admin' },
  { name: 'apikey', handler: apikey, access: 'admin' },
  { name: 'atom', handler: atom, access: 'admin' },

  // These handlers also require ADMIN_USERS.
  { name: 'stats', handler: stats, access: 'admin' },
  { name: 'ban', handler: ban, access: 'admin' },
  { name: 'unban', handler: unban, access: 'admin' },
];

export const COMMANDS = new Map(TABLE.map((entry) => [entry.name, entry]));

function unknown(ctx: ChatContext, name: string): UserError {
  const { errors } = ctx.words;
  if (ctx.callbackQuery) return new UserError(errors.oldButton);
  const meant = commandLike(ctx.words, name);
  return new UserError(meant ? errors.didYouMean(`/${meant}`) : errors.unknownCommand);
}

export async function runCommand(ctx: ChatContext, action: Action): Promise<void> {
  const [, digits] = /^w(\d{1,9})$/.exec(action.command) ?? [];
  const call = digits
    ? { command: 'card', number: Number(digits), argument: '' }
    : { command: action.command, number: action.number, argument: action.argument?.trim() ?? '' };

  const command = COMMANDS.get(call.command);
  // In a group, an unknown command is probably meant for another bot.
  if (!command && !ctx.isPrivate && ctx.message && !commandOf(ctx)?.bot) return;
  if (!command) throw unknown(ctx, call.command);
  const isReadOnly = command.access === 'member';
  if (!isReadOnly) await requireAdmin(ctx);
  // A command cancels the open question, unless it is read-only and comes from a different user.
  const { question } = await ctx.loadChat();
  if (question && (!isReadOnly || question.userId === ctx.from?.id))
    await ctx.changeChat({ question: null });
  await command.handler(ctx, call);
}
