import type { MiddlewareFn } from 'telegraf';
import { holdsLogin } from '../secrets/logins.js';
import { parseCommand, repliedTo } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';

/** `asked` is the command that waits for an answer. */
function holdsSecret(text: string, isPrivate: boolean, asked: string | undefined): boolean {
  const typed = parseCommand(text);
  const command = typed?.command ?? asked ?? '';
  const value = (typed?.argument ?? text).replace(/^w\d+\s*/i, '');
  // A mistyped command ("/headers") carries the secret all the same.
  const isHeader = /^\s*\/head/i.test(text) || command === 'header';
  // The address of a webhook is often its password, which the members of a group are not to see.
  const isWebhook = command === 'webhook' && !isPrivate;
  return holdsLogin(text) || ((isHeader || isWebhook) && !/^(off|[\w-]+:)?$/i.test(value));
}

/** False if the message holds a secret and is still there. */
export async function deleteIfSecret(ctx: ChatContext, asked?: string): Promise<boolean> {
  const { message, text } = ctx;
  if (!message || !text || !holdsSecret(text, ctx.isPrivate, asked)) return true;
  return ctx.parts.sender.delete(ctx.chatId, message.message_id);
}

/** Deletes a message that carries a secret, whatever then comes of the command in it. */
export const deleteSecrets: MiddlewareFn<ChatContext> = async (ctx, next) => {
  const { question } = await ctx.loadChat();
  const isAnswer =
    question &&
    (ctx.isAnonymous ||
      question.userId === ctx.from?.id ||
      (repliedTo(ctx)?.message_id ?? 0) === question.messageId);
  const asked = isAnswer ? question.command : undefined;
  if (!(await deleteIfSecret(ctx, asked)) && !ctx.isReplay)
    await ctx.say(ctx.words.access.deleteItYourself);
  return next();
};
