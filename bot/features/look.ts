import type { Look, Watch } from '../../common/models/watch.js';
import { siteOf, tagOf } from '../render/heading.js';
import { link } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import type { WatchChange } from '../watches/registry.js';
import { words } from '../wording/index.js';
import { about, refuseIfStopped } from './command.js';

/** Answers at once. The courier edits this message when the check has come round. */
export async function sayLooking(ctx: ChatContext, watch: Watch): Promise<void> {
  const { url } = watch.request;
  const text = words.answer.looking(link(siteOf(url), url), tagOf(watch));
  await ctx.parts.registry.attachLook(watch, await ctx.say(about(watch, text)));
}

/** Changes a watch, and shows what it sees afterwards. */
export async function changeAndLook(
  ctx: ChatContext,
  watch: Watch,
  change: WatchChange,
  reason: Look['reason'] = 'edited',
): Promise<void> {
  await refuseIfStopped(ctx);
  await sayLooking(ctx, await ctx.parts.registry.change(watch, change, reason));
}
