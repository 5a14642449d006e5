import type { Search } from '../../common/domain/reading/element-signature.js';
import type { ManualCheck, Watch } from '../../common/models/watch.js';
import { linkTo, siteOf, tagOf } from '../render/heading.js';
import type { Message } from '../render/message.js';
import { link } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import { KEPT_MANUAL_CHECKS, type WatchChange } from '../watches/registry.js';
import { watchReply, requireNotStopped } from './command.js';

function progressMessage({ words }: ChatContext, watch: Watch): Message {
  const url = linkTo(watch);
  return watchReply(words, watch, words.answer.checking(link(siteOf(url), url), tagOf(watch)));
}

/**
 * Replies at once with a progress message. The delivery worker replaces it with the check's result.
 */
export async function showProgress(ctx: ChatContext, watch: Watch): Promise<void> {
  await ctx.parts.registry.attachProgressMessage(
    watch,
    ctx.isQuiet ? null : await ctx.show(progressMessage(ctx, watch)),
    ctx.isQuiet || undefined,
  );
}

/** Deletes the progress messages of unanswered manual checks, except for the last `kept` checks. */
export async function deleteProgressMessages(
  { parts, chatId }: ChatContext,
  watch: Watch,
  kept = 0,
): Promise<void> {
  const answered = (await parts.store.receipts.get(watch.id))?.look ?? 0;
  for (const { number, messageId } of watch.looks.slice(
    0,
    Math.max(watch.looks.length - kept, 0),
  )) {
    if (number > answered && messageId) await parts.sender.delete(chatId, messageId);
  }
}

/** Changes a watch and requests a manual check, so that the user sees the result. */
export async function changeAndCheck(
  ctx: ChatContext,
  watch: Watch,
  change: WatchChange,
  reason: ManualCheck['reason'] = 'edited',
): Promise<void> {
  await requireNotStopped(ctx);
  await showProgress(ctx, await ctx.parts.registry.change(watch, change, reason));
  await deleteProgressMessages(ctx, watch, KEPT_MANUAL_CHECKS - 1);
}

/**
 * Starts a one-off job that searches the page for a part. The selector does not change until it
 * finishes.
 */
export async function startSearch(ctx: ChatContext, watch: Watch, search: Search): Promise<void> {
  await requireNotStopped(ctx);
  await ctx.parts.registry.askForSearch(watch, search, await ctx.show(progressMessage(ctx, watch)));
  const done = (await ctx.parts.store.states.get(watch.id))?.errandsDone.search ?? 0;
  const superseded = watch.search && watch.search.number > done && watch.search.messageId;
  if (superseded) await ctx.parts.sender.delete(ctx.chatId, superseded);
}
