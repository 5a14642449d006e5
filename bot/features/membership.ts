import { Composer } from 'telegraf';
import { message } from 'telegraf/filters';
import { SECOND } from '../../common/domain/time/duration.js';
import type { ChatContext } from '../updates/context.js';
import { isAllowed } from '../updates/permissions.js';
import { moveChat } from '../watches/move-chat.js';

const MIGRATION_WAIT_MS = 2 * SECOND;

/**
 * When a group becomes a supergroup, the event that the bot has joined the new chat may come before
 * the messages about the move. It looks like an ordinary join, so this waits for those messages.
 */
async function isUpgradedGroup(ctx: ChatContext): Promise<boolean> {
  const { clock, inbox, stopping } = ctx.parts;
  if (ctx.chat?.type !== 'supergroup') return false;
  await clock.sleep(MIGRATION_WAIT_MS, stopping);
  const waiting = await inbox.unhandled(ctx.chatId);
  return (
    waiting.some(({ update }) => message('migrate_from_chat_id')(update)) ||
    (await ctx.loadChat()).lastNumber > 0
  );
}

/**
 * Handles Telegram's events about a chat: the bot was added, blocked or unblocked, or the chat's id
 * changed.
 */
export const membership = new Composer<ChatContext>();

membership.on('my_chat_member', async (ctx) => {
  const { registry, store } = ctx.parts;
  const stored = await store.chats.get(String(ctx.chatId));
  const { chat, from, new_chat_member: now } = ctx.myChatMember;
  if (now.status === 'kicked' || now.status === 'left')
    return stored && registry.markGone(ctx.chatId);
  if (stored?.status === 'gone') await registry.setStatus(ctx.chatId, 'active');
  if (chat.type === 'private' || !(await isAllowed(ctx))) return undefined;

  const usersLanguage = stored?.usersLanguage ?? ctx.usersLanguage ?? null;
  await ctx.changeChat({ title: chat.title, keeperId: from.id, usersLanguage });
  if (stored || chat.type === 'channel' || (await isUpgradedGroup(ctx))) return undefined;
  return ctx.say(ctx.words.subscription.welcomeGroup(ctx.me));
});

membership.on(message('migrate_to_chat_id'), (ctx) =>
  moveChat(ctx.parts, ctx.chatId, ctx.message.migrate_to_chat_id),
);

membership.on(message('migrate_from_chat_id'), (ctx) =>
  moveChat(ctx.parts, ctx.message.migrate_from_chat_id, ctx.chatId),
);
