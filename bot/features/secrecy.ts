import type { MiddlewareFn } from 'telegraf';
import { holdsLogin } from '../secrets/logins.js';
import { parseCommand } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';

async function holdsSecret(ctx: ChatContext, text: string): Promise<boolean> {
  const typed = parseCommand(text);
  // A mistyped command ("/headers") carries the secret all the same.
  const isHeader =
    /^\s*\/head/i.test(text) || (!typed && (await ctx.loadChat()).question?.command === 'header');
  const value = (typed?.argument ?? text).replace(/^w\d+\s*/i, '');
  return holdsLogin(text) || (isHeader && !/^(off|[\w-]+:)?$/i.test(value));
}

/** Deletes a message that carries a secret, whatever then comes of the command in it. */
export const deleteSecrets: MiddlewareFn<ChatContext> = async (ctx, next) => {
  const { message, text } = ctx;
  if (message && text && (await holdsSecret(ctx, text))) {
    const isDeleted = await ctx.parts.sender.delete(ctx.chatId, message.message_id);
    if (!isDeleted && !ctx.isReplay) await ctx.say(words.access.deleteItYourself);
  }
  return next();
};
