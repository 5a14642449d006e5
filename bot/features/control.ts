import { rerouteDeferred } from '../delivery/routing.js';
import { UserError } from '../input/user-error.js';
import { button } from '../render/message.js';
import { repliedNumbers } from '../updates/addressing.js';
import { BIN_MS } from '../watches/bin.js';
import { refuseIfFull } from './add.js';
import { confirm, refuseIfStopped, watchCommand, type Command } from './command.js';
import { nameOf } from './facts.js';
import { changeAndCheck, deleteProgressMessages } from './manual-check.js';
import { named } from './target.js';

export const check = watchCommand({ run: (ctx, watch) => changeAndCheck(ctx, watch, {}, 'asked') });

export const pause = watchCommand({
  async run(ctx, watch) {
    await ctx.parts.registry.change(watch, { status: 'paused' });
    await confirm(ctx, watch, ctx.words.done.paused(await nameOf(ctx, watch)));
  },
});

export const resume = watchCommand({
  async run(ctx, watch) {
    await refuseIfStopped(ctx);
    await ctx.parts.registry.change(watch, { status: 'active' });
    await confirm(ctx, watch, ctx.words.done.resumed(await nameOf(ctx, watch)));
  },
});

export const remove = watchCommand({
  isFinal: true,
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

/** Brings back the watch that is named, or else the one that was removed last. */
export const undo: Command = async (ctx, call) => {
  const { registry, store, clock } = ctx.parts;
  const number = named(call, false)[0] ?? repliedNumbers(ctx)[0];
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
    throw new UserError(isThere ? ctx.words.refusals.oldButton : ctx.words.refusals.tooLateToUndo);
  }
  refuseIfFull(ctx, await registry.watchesOf(ctx.chatId));
  const { status } = await ctx.changeChat({ currentNumber: watch.number });
  await registry.change(watch, { suspended: status !== 'active', binnedUntil: null });
  await rerouteDeferred(ctx.parts, ctx.chatId);
  await confirm(ctx, watch, ctx.words.done.restored(await nameOf(ctx, watch)));
};
