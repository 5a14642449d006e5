import type { ChatMemberAdministrator, ChatMemberOwner } from 'telegraf/types';
import type { ApiResult, BotApi } from './api.js';

export type Admin = ChatMemberOwner | ChatMemberAdministrator;

export const isAmong = (admins: Admin[], userId: number): boolean =>
  admins.some(({ user }) => user.id === userId);

/**
 * Telegram's list may leave out anonymous admins, so each of `userIds` that it lacks is asked about.
 * That cannot replace the list: Telegram only guarantees an answer to a bot that is an admin.
 */
export async function adminsOf(
  api: BotApi,
  chatId: number,
  userIds: (number | undefined)[] = [],
): Promise<ApiResult<Admin[]>> {
  const listed = await api.call('getChatAdministrators', { chat_id: chatId });
  if (!listed.ok) return listed;
  const admins = listed.result;
  for (const user_id of new Set(userIds)) {
    if (user_id === undefined || isAmong(admins, user_id)) continue;
    const member = await api.call('getChatMember', { chat_id: chatId, user_id });
    if (!member.ok) {
      if (['wait', 'transient'].includes(member.apiError.kind)) return member;
    } else if (member.result.status === 'creator' || member.result.status === 'administrator') {
      admins.push(member.result);
    }
  }
  return { ok: true, result: admins };
}

/** `can_post_messages` exists only in channels. In a group, every admin may post. */
export const mayPost = (admins: Admin[], userId: number): boolean =>
  admins.some(
    (one) =>
      one.user.id === userId && (one.status === 'creator' || one.can_post_messages !== false),
  );
