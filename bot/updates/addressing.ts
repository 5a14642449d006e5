import { message } from 'telegraf/filters';
import type { Message } from 'telegraf/types';
import { decodeAction } from '../render/message.js';
import type { ChatContext } from './context.js';

interface TypedCommand {
  command: string;
  /** The bot that it names, as in /list@somebot. */
  bot: string | undefined;
  argument: string;
}

/**
 * Telegraf's parser is not used, because it is case-sensitive and strips quotes and backslashes.
 */
export function parseCommand(text: string): TypedCommand | undefined {
  const [, command, bot, argument = ''] =
    /^\/(\w+)(?:@(\w+))?(?:\s+([^]*))?$/.exec(text.trim()) ?? [];
  return command ? { command: command.toLowerCase(), bot, argument } : undefined;
}

/** A forwarded message is somebody else's words, and so never a command. */
export const commandOf = (ctx: ChatContext): TypedCommand | undefined =>
  ctx.message && !ctx.has(message('forward_origin')) ? parseCommand(ctx.text ?? '') : undefined;

/**
 * The message being replied to. Telegram marks every other message in a topic as a reply to the
 * topic's start.
 */
export function repliedTo(ctx: ChatContext): Message.TextMessage['reply_to_message'] {
  const original = ctx.has(message('reply_to_message')) ? ctx.message.reply_to_message : undefined;
  return original && !('forum_topic_created' in original) ? original : undefined;
}

/**
 * What a person can send. Any other message is a service message, such as "message pinned" or
 * "wallpaper changed". Telegram keeps adding those, so they are not the ones that are listed.
 */
const CONTENT_KINDS = [
  'text',
  'animation',
  'audio',
  'checklist',
  'contact',
  'dice',
  'document',
  'game',
  'live_photo',
  'location',
  'paid_media',
  'photo',
  'poll',
  'rich_message',
  'sticker',
  'story',
  'video',
  'video_note',
  'voice',
];

/** The chat in which readers write to a channel. Each has a topic there, and none is a group's. */
export const isChannelInbox = (chat: object): boolean =>
  'is_direct_messages' in chat && chat.is_direct_messages === true;

export const isMentioned = ({ text = '', me }: ChatContext): boolean =>
  text
    .toLowerCase()
    .split(/[^\w@]+/)
    .includes(`@${me.toLowerCase()}`);

/** In a group, only commands, mentions and replies to the bot are meant for it. */
export function isForUs(ctx: ChatContext): boolean {
  if (!ctx.chat || isChannelInbox(ctx.chat)) return false;
  if (!ctx.message) return ctx.callbackQuery !== undefined || ctx.myChatMember !== undefined;
  if (ctx.has(message('migrate_to_chat_id')) || ctx.has(message('migrate_from_chat_id')))
    return true;
  if (!CONTENT_KINDS.some((kind) => kind in (ctx.message ?? {}))) return false;

  const typed = commandOf(ctx);
  const me = ctx.me.toLowerCase();
  if (typed?.bot) return typed.bot.toLowerCase() === me;
  return (
    ctx.isPrivate ||
    typed !== undefined ||
    isMentioned(ctx) ||
    repliedTo(ctx)?.from?.id === ctx.botInfo.id
  );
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
