import { button } from '../render/message.js';
import { BIN_MS } from '../watches/bin.js';
import { confirm, requireNotStopped, watchCommand } from './command.js';
import { nameOf } from './facts.js';
import { changeAndCheck, deleteProgressMessages } from './manual-check.js';
import { changeMany, orMany, reportMany } from './many.js';

const checkOne = watchCommand({ run: (ctx, watch) => changeAndCheck(ctx, watch, {}, 'asked') });

const pauseOne = watchCommand({
  async run(ctx, watch) {
    await ctx.parts.registry.change(watch, { status: 'paused' });
    await confirm(ctx, watch, ctx.words.done.paused(await nameOf(ctx, watch)));
  },
});

const resumeOne = watchCommand({
  async run(ctx, watch) {
    await requireNotStopped(ctx);
    await ctx.parts.registry.change(watch, { status: 'active' });
    await confirm(ctx, watch, ctx.words.done.resumed(await nameOf(ctx, watch)));
  },
});

const removeOne = watchCommand({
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

export const check = orMany(checkOne, {
  async run(ctx, watches) {
    await requireNotStopped(ctx);
    const { registry } = ctx.parts;
    for (const watch of watches)
      await registry.attachProgressMessage(await registry.change(watch, {}, 'asked'), null, true);
    await reportMany(ctx, watches, ctx.words.many.checking(watches.length), []);
  },
});

export const pause = orMany(pauseOne, {
  run: (ctx, watches) =>
    changeMany(ctx, watches, () => ({ status: 'paused' }), ctx.words.many.paused(watches.length)),
});

export const resume = orMany(resumeOne, {
  async run(ctx, watches) {
    await requireNotStopped(ctx);
    await changeMany(
      ctx,
      watches,
      () => ({ status: 'active' }),
      ctx.words.many.resumed(watches.length),
    );
  },
});

export const remove = orMany(removeOne, {
  async run(ctx, watches) {
    const binnedUntil = ctx.parts.clock.now() + BIN_MS;
    await changeMany(ctx, watches, () => ({ binnedUntil }), ctx.words.many.removed(watches.length));
    for (const watch of watches) await deleteProgressMessages(ctx, watch);
  },
});
