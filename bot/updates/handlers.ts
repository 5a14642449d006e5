import { Composer, type MiddlewareFn } from 'telegraf';
import { runCommand } from '../features/commands.js';
import { onMessage } from '../features/free-text.js';
import { membership } from '../features/membership.js';
import { UserError } from '../input/user-error.js';
import { wordsFor } from '../wording/index.js';
import { commandOf } from './addressing.js';
import type { ChatContext } from './context.js';
import { deleteSecrets } from './delete-secrets.js';
import { isAllowed, isBanned, senderIdOf } from './permissions.js';

type Handler = MiddlewareFn<ChatContext>;

const allowedUsersOnly: Handler = async (ctx, next) => {
  // Banned and unlisted users may still erase their own data.
  const isLeaving = ctx.isPrivate && (ctx.action ?? commandOf(ctx))?.command === 'forget';
  const hasBan = await isBanned(ctx);
  if (isLeaving || (!hasBan && (await isAllowed(ctx)))) return next();
  // Group members discuss an alert by replying to it. That needs no error message.
  if (!ctx.isPrivate && ctx.message && !commandOf(ctx)) return undefined;
  throw new UserError(
    hasBan ? ctx.words.admin.youAreBanned : ctx.words.errors.notAllowed(senderIdOf(ctx)),
  );
};

const loadOrCreateChat: Handler = async (ctx, next) => {
  const { store, registry } = ctx.parts;
  const chat = await store.chats.get(String(ctx.chatId));
  const pressedId = ctx.callbackQuery?.message?.message_id;
  if (pressedId !== undefined && pressedId < (chat?.firstMessageId ?? Infinity))
    throw new UserError(ctx.words.errors.oldButton);

  // A private chat follows its user's language. A group keeps the language of the first user who
  // wrote.
  const spoken = ctx.from?.language_code ? (ctx.usersLanguage ?? 'en') : null;
  const usersLanguage = ctx.isPrivate
    ? (spoken ?? chat?.usersLanguage)
    : (chat?.usersLanguage ?? spoken);
  if (!chat) await ctx.changeChat({ usersLanguage: spoken, firstMessageId: ctx.msgId ?? 0 });
  else if (usersLanguage !== chat.usersLanguage) await ctx.changeChat({ usersLanguage });
  else ctx.words = wordsFor(chat);
  // An update from the chat shows that the bot is no longer blocked there.
  if (chat?.status === 'gone') await registry.setStatus(ctx.chatId, 'active');
  return next();
};

/** Telegraf's `on` filters would do this, but their types take the compiler minutes to check. */
const pressOrMessage: Handler = (ctx) => {
  if (ctx.message) return onMessage(ctx);
  if (!ctx.callbackQuery || !('data' in ctx.callbackQuery)) return undefined;
  if (!ctx.action) throw new UserError(ctx.words.errors.oldButton);
  return runCommand(ctx, ctx.action);
};

/** The middleware that every update goes through, in order. */
export const createHandlers = (): Handler =>
  Composer.compose([membership, allowedUsersOnly, loadOrCreateChat, deleteSecrets, pressOrMessage]);
