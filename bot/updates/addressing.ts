import { message } from 'telegraf/filters';
import { decodeAction } from '../render/message.js';
import type { ChatContext } from './context.js';

export interface TypedCommand {
  command: string;
  /** The bot that it names, as in /list@somebot. */
  bot: string | undefined;
  argument: string;
}

/** Not Telegraf's parser: that one minds letter case, and eats quotes and backslashes. */
export function parseCommand(text: string): TypedCommand | undefined {
  const [, command, bot, argument = ''] =
    /^\/(\w+)(?:@(\w+))?(?:\s+([^]*))?$/.exec(text.trim()) ?? [];
  return command ? { command: command.toLowerCase(), bot, argument } : undefined;
}

function repliedTo(ctx: ChatContext) {
  return ctx.has(message('reply_to_message')) ? ctx.message.reply_to_message : undefined;
}

/** In a group, only commands and replies to the bot are meant for it. */
export function isForUs(ctx: ChatContext): boolean {
  if (!ctx.chat) return false;
  if (!ctx.message) return ctx.callbackQuery !== undefined || ctx.myChatMember !== undefined;
  if (ctx.has(message('migrate_to_chat_id')) || ctx.has(message('migrate_from_chat_id')))
    return true;

  const typed = parseCommand(ctx.text ?? '');
  if (typed?.bot) return typed.bot.toLowerCase() === ctx.me.toLowerCase();
  return ctx.isPrivate || typed !== undefined || repliedTo(ctx)?.from?.id === ctx.botInfo.id;
}

/**
 * The watches that the message being replied to is about. They are read from its buttons, since
 * its text may come from a page.
 */
export function repliedNumbers(ctx: ChatContext): number[] {
  const original = repliedTo(ctx);
  if (original?.from?.id !== ctx.botInfo.id || !('reply_markup' in original)) return [];
  const numbers = (original.reply_markup?.inline_keyboard.flat() ?? []).map((key) =>
    'callback_data' in key ? decodeAction(key.callback_data)?.number : undefined,
  );
  return [...new Set(numbers.filter((number) => number !== undefined))];
}
