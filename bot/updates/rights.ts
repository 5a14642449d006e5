import { UserError } from '../input/user-error.js';
import { adminsOf, isAmong, type Admin } from '../telegram/admins.js';
import type { ChatContext } from './context.js';

async function admins(ctx: ChatContext): Promise<Admin[]> {
  const found = await adminsOf(ctx.parts.api, ctx.chatId);
  if (!found.ok) throw new UserError(ctx.words.refusals.adminsUnknown);
  return found.result;
}

/** Telegram is asked each time, so a right that was taken away is gone at once. */
export async function mayChange(ctx: ChatContext): Promise<boolean> {
  if (ctx.isPrivate || ctx.isAnonymous) return true;
  // Somebody who writes in the name of a channel of theirs.
  if (ctx.message?.sender_chat) return false;
  return isAmong(await admins(ctx), ctx.from?.id ?? 0);
}

/** Also makes the group one that /sendto offers to this admin. */
export async function requireAdmin(ctx: ChatContext): Promise<void> {
  if (!(await mayChange(ctx))) throw new UserError(ctx.words.refusals.adminsOnly);
  if (!ctx.chat || !('title' in ctx.chat) || ctx.isAnonymous) return;
  const [chat, { title }, keeperId] = [await ctx.loadChat(), ctx.chat, ctx.from?.id ?? null];
  if (chat.keeperId !== keeperId || chat.title !== title) await ctx.changeChat({ keeperId, title });
}

/** An anonymous admin passes if one of those whom it could be is allowed. */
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
