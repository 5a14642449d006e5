import { rerouteDeferred } from '../delivery/routing.js';
import { UserError } from '../input/user-error.js';
import { button } from '../render/message.js';
import { repliedNumbers } from '../updates/addressing.js';
import { BIN_MS } from '../watches/bin.js';
import { requireRoom } from './add.js';
import { confirm, requireNotStopped, watchCommand, type Command } from './command.js';
import { nameOf } from './facts.js';
import { changeAndCheck, deleteProgressMessages } from './manual-check.js';
import { splitWatchNumber } from './target.js';

export const check = watchCommand({ run: (ctx, watch) => changeAndCheck(ctx, watch, {}, 'asked') });

export const pause = watchCommand({
  async run(ctx, watch) {
    await ctx.parts.registry.change(watch, { status: 'paused' });
    await confirm(ctx, watch, ctx.words.done.paused(await nameOf(ctx, watch)));
  },
});

export const resume = watchCommand({
  async run(ctx, watch) {
    await requireNotStopped(ctx);
    await ctx.parts.registry.change(watch, { status: 'active' });
    await confirm(ctx, watch, ctx.words.done.resumed(await nameOf(ctx, watch)));
  },
});

export const remove = watchCommand({
  isDestructive: true,
  async run(ctx, watch) {
    const {
      words,
      parts: { registry, clock },
    } = ctx;
    await registry.change(watch, { suspended: true, binnedUntil: clock.now() + BIN_MS });
    await deleteProgressMessages(ctx, watch);
    await ctx.show({
      text: words.done.removed(await nameOf(ctx, watch)),
      buttons: [
        [button(words.buttons.undo, 'undo', watch.number), button(words.buttons.list, 'list')],
      ],
      isMenu: true,
    });
  },
});

/** Restores the named watch, or else the one that was removed last. */
export const undo: Command = async (ctx, call) => {
  const { registry, store, clock } = ctx.parts;
  const number = splitWatchNumber(call, false)[0] ?? repliedNumbers(ctx)[0];
  const where = { chatId: ctx.chatId, number, binnedUntil: { gte: clock.now() } };
  const [watch] = await store.watches.find({
    where,
    orderBy: 'binnedUntil',
    descending: true,
    limit: 1,
  });
  if (!watch) {
    const isThere =
      number !== undefined &&
      (await registry.watchNumbered(ctx.chatId, number))?.binnedUntil === null;
    throw new UserError(isThere ? ctx.words.errors.oldButton : ctx.words.errors.tooLateToUndo);
  }
  requireRoom(ctx, await registry.watchesOf(ctx.chatId));
  const { status } = await ctx.changeChat({ currentNumber: watch.number });
  await registry.change(watch, { suspended: status !== 'active', binnedUntil: null });
  await rerouteDeferred(ctx.parts, ctx.chatId);
  await confirm(ctx, watch, ctx.words.done.restored(await nameOf(ctx, watch)));
};
