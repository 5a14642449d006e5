import type { Watch } from '../../common/models/watch.js';
import type { Rich } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import { cardOf } from './browse.js';
import { about, nameOf, refuseIfStopped, watchCommand } from './command.js';
import { changeAndLook, dropOpenLooks } from './look.js';

async function setStatus(
  ctx: ChatContext,
  watch: Watch,
  status: Watch['status'],
  done: (name: Rich) => Rich,
): Promise<void> {
  const changed = await ctx.parts.registry.change(watch, { status });
  if (ctx.callbackQuery) await ctx.show(await cardOf(ctx, changed));
  else await ctx.say(about(watch, done(await nameOf(ctx, watch))));
}

export const check = watchCommand({ run: (ctx, watch) => changeAndLook(ctx, watch, {}, 'asked') });

export const pause = watchCommand({
  run: (ctx, watch) => setStatus(ctx, watch, 'paused', words.done.paused),
});

export const resume = watchCommand({
  async run(ctx, watch) {
    await refuseIfStopped(ctx);
    await setStatus(ctx, watch, 'active', words.done.resumed);
  },
});

export const remove = watchCommand({
  isFinal: true,
  async run(ctx, watch) {
    const name = await nameOf(ctx, watch);
    await ctx.parts.registry.change(watch, { status: 'removed' });
    await dropOpenLooks(ctx, watch);
    const again = `/watch ${watch.request.url} ${watch.selection.selector ?? ''}`.trim();
    await ctx.show({ text: words.done.removed(name, again) });
  },
});
