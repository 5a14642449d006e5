import type { ChatMemberAdministrator, ChatMemberOwner } from 'telegraf/types';
import type { ApiResult, BotApi } from './api.js';

export type Admin = ChatMemberOwner | ChatMemberAdministrator;

/**
 * getChatMember is not used, because Telegram only guarantees it for a bot that is an admin itself.
 */
export const adminsOf = (api: BotApi, chatId: number): Promise<ApiResult<Admin[]>> =>
  api.call('getChatAdministrators', { chat_id: chatId });

export const isAmong = (admins: Admin[], userId: number): boolean =>
  admins.some(({ user }) => user.id === userId);

/** `can_post_messages` exists only in channels. In a group, every admin may post. */
export const mayPost = (admins: Admin[], userId: number): boolean =>
  admins.some(
    (one) =>
      one.user.id === userId && (one.status === 'creator' || one.can_post_messages !== false),
  );
