import { Composer, type MiddlewareFn } from 'telegraf';
import { callbackQuery, message } from 'telegraf/filters';
import { runCommand } from '../features/commands.js';
import { onText } from '../features/free-text.js';
import { membership } from '../features/membership.js';
import { deleteSecrets } from '../features/secrecy.js';
import { decodeAction } from '../render/message.js';
import { words } from '../wording/index.js';
import { parseCommand } from './addressing.js';
import { Refused, type ChatContext } from './context.js';

type Handler = MiddlewareFn<ChatContext>;

/** Stops the button's spinner. The handler does not wait for it. */
const acknowledgePress: Handler = (ctx, next) => {
  const id = ctx.callbackQuery?.id;
  if (id) void ctx.parts.api.call('answerCallbackQuery', { callback_query_id: id });
  return next();
};

const allowedUsersOnly: Handler = (ctx, next) => {
  const allowed = ctx.parts.settings.ALLOWED_USERS;
  const userId = ctx.from?.id ?? 0;
  if (allowed && !allowed.includes(userId)) throw new Refused(words.refusals.notAllowed(userId));
  return next();
};

/** A chat that writes to us has evidently come back. */
const welcomeBack: Handler = async (ctx, next) => {
  if ((await ctx.loadChat()).status === 'gone')
    await ctx.parts.registry.setStatus(ctx.chatId, 'active');
  return next();
};

/** All that happens to an update, in order. */
export function createHandlers(): Handler {
  const handlers = new Composer<ChatContext>();
  handlers.use(membership, acknowledgePress, allowedUsersOnly, welcomeBack, deleteSecrets);
  handlers.on(callbackQuery('data'), (ctx) => {
    const action = decodeAction(ctx.callbackQuery.data);
    if (!action) throw new Refused(words.refusals.oldButton);
    return runCommand(ctx, action);
  });
  handlers.on(message(), (ctx: ChatContext) => {
    const typed = parseCommand(ctx.text ?? '');
    return typed ? runCommand(ctx, typed) : onText(ctx);
  });
  return handlers.middleware();
}
