import { UserError } from '../input/user-error.js';
import { adminsOf, isAmong, type Admin } from '../telegram/admins.js';
import type { ChatContext } from './context.js';

async function admins(ctx: ChatContext): Promise<Admin[]> {
  const found = await adminsOf(ctx.parts.api, ctx.chatId);
  if (!found.ok) throw new UserError(ctx.words.errors.adminsUnknown);
  return found.result;
}

/**
 * Whether the sender may change this chat's watches. Not cached, so a demoted admin loses access at
 * once.
 */
export async function mayChange(ctx: ChatContext): Promise<boolean> {
  if (ctx.isPrivate || ctx.isAnonymous) return true;
  // A user who posts as one of their channels cannot be identified.
  if (ctx.message?.sender_chat) return false;
  return isAmong(await admins(ctx), ctx.from?.id ?? 0);
}

/**
 * Throws unless the sender is an admin. Also records them as `keeperId`, so /sendto offers them
 * this group.
 */
export async function requireAdmin(ctx: ChatContext): Promise<void> {
  if (!(await mayChange(ctx))) throw new UserError(ctx.words.errors.adminsOnly);
  if (!ctx.chat || !('title' in ctx.chat) || ctx.isAnonymous) return;
  const [chat, { title }, keeperId] = [await ctx.loadChat(), ctx.chat, ctx.from?.id ?? null];
  if (chat.keeperId !== keeperId || chat.title !== title) await ctx.changeChat({ keeperId, title });
}

/**
 * Applies ALLOWED_USERS. An anonymous admin is allowed if any of the group's anonymous admins is.
 */
export async function isAllowed(ctx: ChatContext): Promise<boolean> {
  const allowed = ctx.parts.settings.ALLOWED_USERS;
  if (!allowed || ctx.parts.settings.ADMIN_USERS.includes(ctx.from?.id ?? 0)) return true;
  if (!ctx.isAnonymous) return allowed.includes(ctx.from?.id ?? 0);
  return (await admins(ctx)).some(
    ({ user, is_anonymous }) => is_anonymous && allowed.includes(user.id),
  );
}

export const isBanned = async ({ parts, chatId, from }: ChatContext): Promise<boolean> =>
  (await parts.store.bans.getMany([String(chatId), String(from?.id)])).size > 0;
