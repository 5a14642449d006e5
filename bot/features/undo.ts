/** Undo for a removal, a wish, or a command that acted on many watches. */

import { idOf } from '../../common/domain/noise/ignore-rule.js';
import { fieldsOf, isKept, type Watch } from '../../common/models/watch.js';
import { rerouteDeferred } from '../delivery/routing.js';
import { UserError } from '../input/user-error.js';
import { button, type Button } from '../render/message.js';
import { repliedNumbers } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import { confirm, requireRoom, type Command } from './command.js';
import { nameOf } from './facts.js';
import { splitWatchNumber } from './target.js';

/** Derived from the update, so it stays the same if the update is replayed after a restart. */
export const undoIdOf = ({ update }: ChatContext): string => idOf(update.update_id);

/** `count` is the number of watches that were changed. */
export const undoButton = (ctx: ChatContext, count = 1): Button =>
  button(ctx.words.buttons.undo, 'revert', undefined, `${undoIdOf(ctx)} ${count}`);

/** Restores the old values. The argument is the undo id, then the number of changed watches. */
export const revert: Command = async (ctx, { argument }) => {
  const [undoId = '', count] = argument.split(' ');
  const { registry, store } = ctx.parts;
  const chat = await ctx.loadChat();
  const all = await store.watches.find({ where: { chatId: ctx.chatId } });
  const changed = all.flatMap((watch) => {
    const before = watch.undo.find(({ id }) => id === undoId)?.before;
    const isRestored = before?.binnedUntil === null && watch.status !== 'removed';
    return before && (isKept(watch) || isRestored) ? { watch, before } : [];
  });
  if (changed.length === 0 && chat.undo?.id !== undoId)
    throw new UserError(ctx.words.many.nothingToUndo);
  const restored = changed.filter(({ watch }) => !isKept(watch)).length;
  if (restored > 0) requireRoom(ctx, all.filter(isKept), restored);

  for (const { watch, before } of changed) {
    const undo = watch.undo.filter(({ id }) => id !== undoId);
    await registry.change(watch, {
      ...fieldsOf(watch, before),
      undo,
      suspended: chat.status !== 'active',
    });
  }
  if (chat.undo?.id === undoId) await ctx.changeChat({ quiet: chat.undo.quiet, undo: null });
  await rerouteDeferred(ctx.parts, ctx.chatId);
  await ctx.show({
    text:
      changed.length < Number(count)
        ? ctx.words.many.partlyUndone(changed.length, Number(count))
        : ctx.words.many.undone,
    buttons: [[button(ctx.words.buttons.list, 'list')]],
  });
};

/** The id under which a watch was removed together with others. */
const removalOf = ({ undo }: Watch): string | undefined =>
  undo.find(({ before }) => before.binnedUntil === null)?.id;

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
  const removal = removalOf(watch);
  if (removal && number === undefined) return revert(ctx, { ...call, argument: removal });
  requireRoom(ctx, await registry.watchesOf(ctx.chatId));
  const { status } = await ctx.changeChat({ currentNumber: watch.number });
  const others = watch.undo.filter(({ id }) => id !== removal);
  await registry.change(watch, { suspended: status !== 'active', binnedUntil: null, undo: others });
  await rerouteDeferred(ctx.parts, ctx.chatId);
  return confirm(ctx, watch, ctx.words.done.restored(await nameOf(ctx, watch)));
};
