import { UserError } from '../input/user-error.js';
import { lines } from '../render/rich.js';
import { adminsOf, isAmong, type Admin } from '../telegram/admins.js';
import type { ChatContext } from './context.js';

async function admins(ctx: ChatContext): Promise<Admin[]> {
  // An anonymous admin types as the group, but presses buttons under their own id.
  const found = await adminsOf(ctx.parts.api, ctx.chatId, [ctx.callbackQuery?.from.id]);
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
  const { adminsOnly, anonymousPress } = ctx.words.errors;
  if (!(await mayChange(ctx)))
    throw new UserError(lines(adminsOnly, ctx.callbackQuery && anonymousPress));
  if (!ctx.chat || !('title' in ctx.chat) || ctx.isAnonymous) return;
  const [chat, { title }, keeperId] = [await ctx.loadChat(), ctx.chat, ctx.from?.id ?? null];
  if (chat.keeperId !== keeperId || chat.title !== title) await ctx.changeChat({ keeperId, title });
}

/** The id by which ALLOWED_USERS can name the sender. All anonymous admins share one user id. */
export const senderIdOf = (ctx: ChatContext): number =>
  ctx.isAnonymous ? ctx.chatId : (ctx.from?.id ?? 0);

/**
 * Applies ALLOWED_USERS. An anonymous admin is allowed if the group is, or if any anonymous admin
 * that Telegram lists for it is.
 */
export async function isAllowed(ctx: ChatContext): Promise<boolean> {
  const allowed = ctx.parts.settings.ALLOWED_USERS;
  if (!allowed || [...allowed, ...ctx.parts.settings.ADMIN_USERS].includes(senderIdOf(ctx)))
    return true;
  if (!ctx.isAnonymous) return false;
  return (await admins(ctx)).some(
    ({ user, is_anonymous }) => is_anonymous && allowed.includes(user.id),
  );
}

export const isBanned = async ({ parts, chatId, from }: ChatContext): Promise<boolean> =>
  (await parts.store.bans.getMany([String(chatId), String(from?.id)])).size > 0;
