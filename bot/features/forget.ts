import { MINUTE, SECOND } from '../../common/domain/time/duration.js';
import { waitAtMost } from '../../common/infra/runtime/deadline.js';
import { UserError } from '../input/user-error.js';
import { button } from '../render/message.js';
import type { ChatContext } from '../updates/context.js';
import type { Command } from './command.js';

const CONFIRM_MS = 10 * MINUTE;

/**
 * Erases the chat's data. The other services erase theirs on the `config` event for each watch.
 * Safe to repeat.
 */
async function erase({ chatId, parts: { store, registry, bus } }: ChatContext): Promise<void> {
  const watches = await store.watches.find({ where: { chatId } });
  for (const watch of watches)
    await registry.change(watch, { status: 'removed', binnedUntil: null });
  await store.deliveries.removeWhere({ chatId });
  await store.tokens.removeWhere({ chatId });
  await store.tokens.removeWhere({ userId: chatId });
  for (const group of await store.chats.find({ where: { keeperId: chatId } })) {
    await store.chats.modify(group.id, (latest) => latest && { ...latest, keeperId: null });
  }
  await store.chats.remove(String(chatId));

  const identifiers = [`"chatId":${chatId}}`, ...watches.map(({ id }) => id)];
  const dropped = bus.reviewParked(({ body }) =>
    identifiers.some((identifier) => body.includes(identifier)) ? 'drop' : 'keep',
  );
  await waitAtMost(5 * SECOND, dropped);
}

/**
 * Only the confirmation button erases data. Its argument is the time at which the button expires.
 */
export const forget: Command = async (ctx, { argument }) => {
  const {
    words,
    parts: { registry, clock },
  } = ctx;
  if (ctx.action && argument) {
    if (!(Number(argument) > clock.now()) && !ctx.isReplay)
      throw new UserError(words.errors.oldButton);
    await erase(ctx);
    return ctx.show(words.chatSettings.forgotten);
  }
  return ctx.show({
    text: words.chatSettings.askForget((await registry.watchesOf(ctx.chatId)).length),
    buttons: [
      [button(words.buttons.erase, 'forget', undefined, String(clock.now() + CONFIRM_MS))],
      [button(words.buttons.export, 'export'), button(words.buttons.cancel, 'cancel')],
    ],
    isMenu: true,
  });
};
