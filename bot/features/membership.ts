import { Composer } from 'telegraf';
import { message } from 'telegraf/filters';
import type { ChatContext } from '../updates/context.js';

/** What Telegram tells us about a chat: that we were blocked or let back in, or that it moved. */
export const membership = new Composer<ChatContext>();

membership.on('my_chat_member', async (ctx) => {
  const { registry, store } = ctx.parts;
  const chat = await store.chats.get(String(ctx.chatId));
  const { status } = ctx.myChatMember.new_chat_member;
  if (chat && (status === 'kicked' || status === 'left')) await registry.markGone(ctx.chatId);
  else if (chat?.status === 'gone') await registry.setStatus(ctx.chatId, 'active');
});

membership.on(message('migrate_to_chat_id'), (ctx) =>
  ctx.parts.registry.moveChat(ctx.chatId, ctx.message.migrate_to_chat_id),
);

membership.on(message('migrate_from_chat_id'), (ctx) =>
  ctx.parts.registry.moveChat(ctx.message.migrate_from_chat_id, ctx.chatId),
);
