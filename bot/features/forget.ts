import { MINUTE, SECOND } from '../../common/domain/time/duration.js';
import { waitAtMost } from '../../common/infra/runtime/deadline.js';
import { UserError } from '../input/user-error.js';
import { button } from '../render/message.js';
import type { ChatContext } from '../updates/context.js';
import type { Command } from './command.js';

const CONFIRM_MS = 10 * MINUTE;

/** The other services erase their part of a watch when they hear that it is removed. Safe to repeat. */
async function erase({ chatId, parts: { store, registry, bus } }: ChatContext): Promise<void> {
  const watches = await store.watches.find({ where: { chatId } });
  for (const watch of watches)
    await registry.change(watch, { status: 'removed', binnedUntil: null });
  await store.deferredAlerts.removeWhere({ chatId });
  await store.posts.removeWhere({ chatId });
  for (const group of await store.chats.find({ where: { keeperId: chatId } })) {
    await store.chats.modify(group.id, (latest) => latest && { ...latest, keeperId: null });
  }
  await store.chats.remove(String(chatId));

  const marks = [`"chatId":${chatId}}`, ...watches.map(({ id }) => id)];
  const dropped = bus.reviewParked(({ body }) =>
    marks.some((mark) => body.includes(mark)) ? 'drop' : 'keep',
  );
  await waitAtMost(5 * SECOND, dropped);
}

/** Only its own button confirms it. That carries the time until which it holds. */
export const forget: Command = async (ctx, { argument }) => {
  const {
    words,
    parts: { registry, clock },
  } = ctx;
  if (ctx.action && argument) {
    if (!(Number(argument) > clock.now()) && !ctx.isReplay)
      throw new UserError(words.refusals.oldButton);
    await erase(ctx);
    return ctx.show(words.habits.forgotten);
  }
  return ctx.show({
    text: words.habits.askForget((await registry.watchesOf(ctx.chatId)).length),
    buttons: [
      [button(words.buttons.erase, 'forget', undefined, String(clock.now() + CONFIRM_MS))],
      [button(words.buttons.export, 'export'), button(words.buttons.cancel, 'cancel')],
    ],
    isMenu: true,
  });
};
