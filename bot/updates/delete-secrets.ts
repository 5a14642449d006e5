import type { MiddlewareFn } from 'telegraf';
import { secretsInBody } from '../../common/domain/reading/post-body.js';
import { outletSchema } from '../../common/models/chat.js';
import { isCurl } from '../input/curl.js';
import { hasFillStep } from '../input/steps.js';
import { containsLogin } from '../secrets/logins.js';
import { parseCommand, repliedTo } from './addressing.js';
import type { ChatContext } from './context.js';

/** `asked` is the command whose question is waiting for an answer, if any. */
function containsSecret(text: string, isPrivate: boolean, asked: string | undefined): boolean {
  const typed = parseCommand(text);
  const command = typed?.command ?? asked ?? '';
  const value = (typed?.argument ?? text).replace(/^w\d+\s*/i, '');
  // A mistyped command such as "/headers" still contains the secret.
  const isHeader = /^\s*\/head/i.test(text) || command === 'header';
  // A webhook URL often includes a token, which the members of a group must not see.
  const isWebhook =
    command === 'webhook' && !isPrivate && !outletSchema.safeParse(value.toLowerCase()).success;
  // A mistyped command, or steps with no command before them, still contain the password.
  const isSteps = hasFillStep(value) && (!typed || /^st/.test(command));
  const isBody =
    command === 'post' &&
    /[=:]/.test(value) &&
    secretsInBody(value.replaceAll('\n', '&')).length > 0;
  return (
    isSteps ||
    isBody ||
    isCurl(value) ||
    containsLogin(text) ||
    ((isHeader || isWebhook) && !/^(off|[\w-]+:)?$/i.test(value))
  );
}

/** Returns false if the message contains a secret and could not be deleted. */
export async function deleteIfSecret(ctx: ChatContext, asked?: string): Promise<boolean> {
  const { message, text } = ctx;
  if (!message || !text || !containsSecret(text, ctx.isPrivate, asked)) return true;
  return ctx.parts.sender.delete(ctx.chatId, message.message_id);
}

/** Deletes a message that contains a secret, whether or not its command then succeeds. */
export const deleteSecrets: MiddlewareFn<ChatContext> = async (ctx, next) => {
  const { question } = await ctx.loadChat();
  const isAnswer =
    question &&
    (ctx.isAnonymous ||
      question.userId === ctx.from?.id ||
      (repliedTo(ctx)?.message_id ?? 0) === question.messageId);
  const asked = isAnswer ? question.command : undefined;
  if (!(await deleteIfSecret(ctx, asked)) && !ctx.isReplay)
    await ctx.say(ctx.words.requestOptions.deleteItYourself);
  return next();
};
