import type { Watch } from '../../common/models/watch.js';
import { addressesIn, parseAddress } from '../input/address.js';
import { parseSelector } from '../input/selector.js';
import { UserError } from '../input/user-error.js';
import { tagOf } from '../render/heading.js';
import { withHeaders } from '../secrets/headers.js';
import { repliedTo } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import { pageOf } from '../watches/new-watch.js';
import { about, ask, refuseIfStopped, type Command } from './command.js';
import { nameOf } from './facts.js';
import { changeAndCheck, showProgress, startSearch } from './manual-check.js';
import { moveIn } from './transfer.js';

/** More links than this in one message are added as a file's would be, with no previews. */
const MAX_PREVIEWS = 5;

export function refuseIfFull({ words, parts: { settings } }: ChatContext, watches: Watch[]): void {
  if (watches.length >= settings.MAX_WATCHES_PER_CHAT)
    throw new UserError(words.refusals.tooManyWatches(settings.MAX_WATCHES_PER_CHAT));
}

async function addWatch(ctx: ChatContext, address: string, selector = ''): Promise<void> {
  const { registry, settings, key } = ctx.parts;
  const { url, login, search: fragment } = parseAddress(address, settings.ALLOW_HOSTS);
  const selection = { selector: parseSelector(selector) };
  const search = selection.selector === null ? fragment : undefined;
  await refuseIfStopped(ctx);

  const [watches, page] = [await registry.watchesOf(ctx.chatId), pageOf(url)];
  const twin = watches.find(
    (one) =>
      (search ? one.sought === search.text : one.selection.selector === selection.selector) &&
      pageOf(one.request.url) === page,
  );
  if (twin) {
    await ctx.changeChat({ currentNumber: twin.number });
    if (login)
      return changeAndCheck(ctx, twin, { request: withHeaders(key, twin.request, [login]) });
    // The bot ended in the middle of adding it.
    if (ctx.isReplay) return changeAndCheck(ctx, twin, {}, 'added');
    await ctx.say(
      about(ctx.words, twin, ctx.words.done.duplicate(await nameOf(ctx, twin), tagOf(twin))),
    );
    return;
  }
  refuseIfFull(ctx, watches);

  const request = withHeaders(key, { url }, login ? [login] : []);
  const watch = await registry.add(ctx.chatId, {
    request,
    selection,
    sought: search?.text ?? null,
    threadId: ctx.threadId,
  });
  await (search ? startSearch(ctx, watch, search) : showProgress(ctx, watch));
}

/** One that is refused does not keep the others out. */
export async function addAll(ctx: ChatContext, addresses: string[]): Promise<void> {
  await refuseIfStopped(ctx);
  if (addresses.length > MAX_PREVIEWS)
    return moveIn(ctx, { format: 'list', drafts: addresses.map((url) => ({ url })), skipped: [] });
  for (const address of addresses) {
    await addWatch(ctx, address).catch(async (error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      await ctx.say(error.in(ctx.words));
    });
  }
}

export const addressesOf = (ctx: ChatContext, text = ctx.text ?? ''): string[] =>
  addressesIn(
    text,
    ctx.entities().filter(({ type }) => type === 'text_link' || text === ctx.text),
  );

/** Of the message that /watch replies to, unless that is our own. */
function repliedAddresses(ctx: ChatContext): string[] {
  const original = repliedTo(ctx);
  if (!original || original.from?.id === ctx.botInfo.id) return [];
  if ('text' in original) return addressesIn(original.text, original.entities ?? []);
  return 'caption' in original
    ? addressesIn(original.caption ?? '', original.caption_entities ?? [])
    : [];
}

export const watch: Command = (ctx, call) => {
  const [, first = '', rest = ''] = /^(\S+)\s*([^]*)$/.exec(call.argument) ?? [];
  const [alone] = addressesIn(first, []);
  // What follows a link is its selector, unless that is a link too. "div.price" could be either.
  const isSeveral = /^(https?:\/\/|www\.|[\w-]+(\.[\w-]+)+\/)/i.test(rest);
  if (alone && !isSeveral) return addWatch(ctx, alone, rest);

  const found = first ? addressesOf(ctx, call.argument) : repliedAddresses(ctx);
  if (found.length > 0) return addAll(ctx, found);
  return first
    ? addWatch(ctx, first, rest)
    : ask(ctx, { command: 'watch', argument: '' }, ctx.words.questions.watch);
};
