import { message } from 'telegraf/filters';
import { clip, tidyLine } from '../../common/domain/text.js';
import type { Watch } from '../../common/models/watch.js';
import { isOff, withPlainMinus } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { adminsOf, mayPost } from '../telegram/admins.js';
import { isChannelInbox } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import { confirm, watchCommand, type Choice } from './command.js';
import { nameOf } from './facts.js';

const MAX_OFFERED = 8;
/** A link to a chat, to one of its messages, or to one of its topics. */
const LINK =
  /^(?:(?:https?:\/\/)?(?:t|telegram)\.me\/|@)?(?:c\/(\d{1,13})|([a-z]\w{3,31}))(?:\/(\d{1,10}))?(?:\/\d+)?\/?(?:\?.*)?$/i;

/** The channel that a message was forwarded from. */
export function forwardedChannel(ctx: ChatContext): number | undefined {
  const origin = ctx.has(message('forward_origin')) ? ctx.message.forward_origin : undefined;
  return origin?.type === 'channel' ? origin.chat.id : undefined;
}

async function destinationNamed(ctx: ChatContext, typed: string): Promise<Watch['sendTo']> {
  const {
    words: { sendTo: words },
    parts: { api },
  } = ctx;
  if (ctx.isAnonymous) throw new UserError(words.anonymous);
  const [, inner, name, thread] = LINK.exec(typed) ?? [];
  const id = withPlainMinus(typed);
  const chat_id = inner
    ? -1e12 - Number(inner)
    : name
      ? `@${name}`
      : /^-\d{1,16}$/.test(id)
        ? Number(id)
        : undefined;
  const found = chat_id === undefined ? undefined : await api.call('getChat', { chat_id });
  if (!found?.ok || found.result.type === 'private' || isChannelInbox(found.result))
    throw new UserError(words.unknown(typed));

  const chat = found.result;
  if (chat.id === ctx.chatId) return null;
  const userId = ctx.from?.id ?? 0;
  const admins = await adminsOf(api, chat.id, [userId]);
  if (!admins.ok) throw new UserError(words.unknown(typed));
  if (!mayPost(admins.result, userId)) throw new UserError(words.notYours);
  if (chat.type === 'channel' && !mayPost(admins.result, ctx.botInfo.id))
    throw new UserError(words.mayNotPost);
  // In a forum the first number of a link is its topic, and topic 1 is the general one.
  const threadId = 'is_forum' in chat && Number(thread) > 1 ? Number(thread) : null;
  return { chatId: chat.id, threadId, title: clip(tidyLine(chat.title), 100), userId };
}

export const sendto = watchCommand({
  question: (words) => words.sendTo.ask,
  async choices({ parts: { store }, from, chatId, isPrivate, words }, watch) {
    // Offer chats only in private. In a group, the list would reveal the admin's other chats.
    const where = { keeperId: from?.id ?? 0, status: 'active' } as const;
    const known = isPrivate ? await store.chats.find({ where, limit: MAX_OFFERED }) : [];
    const others = known.filter(({ id, title }) => title && id !== String(chatId));
    return [
      ...others.map(({ id, title }): Choice[] => [[clip(tidyLine(title) || id, 40), id]]),
      watch.sendTo ? [[words.buttons.here, 'off']] : [],
    ];
  },
  async run(ctx, watch, argument) {
    const sendTo =
      isOff(argument) || /^here$/i.test(argument) ? null : await destinationNamed(ctx, argument);
    await ctx.parts.registry.changeDelivery(watch, { sendTo });
    const [name, words] = [await nameOf(ctx, watch), ctx.words.sendTo];
    await confirm(ctx, watch, sendTo ? words.set(name, sendTo.title) : words.cleared(name));
  },
});
