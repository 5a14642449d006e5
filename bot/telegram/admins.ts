import type { ChatMemberAdministrator, ChatMemberOwner } from 'telegraf/types';
import type { ApiResult, BotApi } from './api.js';

export type Admin = ChatMemberOwner | ChatMemberAdministrator;

/** Not getChatMember, which Telegram promises to answer only for a bot that is an admin itself. */
export const adminsOf = (api: BotApi, chatId: number): Promise<ApiResult<Admin[]>> =>
  api.call('getChatAdministrators', { chat_id: chatId });

export const isAmong = (admins: Admin[], userId: number): boolean =>
  admins.some(({ user }) => user.id === userId);

/** Only a channel's admins have this right spelled out, and so only they can lack it. */
export const mayPost = (admins: Admin[], userId: number): boolean =>
  admins.some(
    (one) =>
      one.user.id === userId && (one.status === 'creator' || one.can_post_messages !== false),
  );
