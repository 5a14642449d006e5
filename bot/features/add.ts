import type { PageRequest } from '../../common/domain/reading/request.js';
import { addressesIn, parseAddress } from '../input/address.js';
import { isCurl, parseCurl, type CurlRequest } from '../input/curl.js';
import { withAddress } from '../input/dates.js';
import { looksLikeSelector, parseSelector } from '../input/selector.js';
import { UserError } from '../input/user-error.js';
import { tagOf } from '../render/heading.js';
import { checkedHeader, headersOf, withHeaders, withSecrets } from '../secrets/headers.js';
import { repliedTo } from '../updates/addressing.js';
import type { ChatContext } from '../updates/context.js';
import { canonicalUrl } from '../watches/new-watch.js';
import { watchReply, ask, requireNotStopped, requireRoom, type Command } from './command.js';
import { nameOf } from './facts.js';
import { changeAndCheck, showProgress, startSearch } from './manual-check.js';
import { setRequest } from './request-options.js';
import { importWithProgress } from './transfer.js';
import { applyWishes, wishesIn, type Wishes } from './wishes.js';

/** A message with more links than this is handled as an import, without previews. */
const MAX_PREVIEWS = 5;

export async function addWatch(
  ctx: ChatContext,
  address: string,
  { selector = '', curl, wishes }: { selector?: string; curl?: CurlRequest; wishes?: Wishes } = {},
): Promise<void> {
  const { registry, settings, key } = ctx.parts;
  const { url, login, search: fragment } = parseAddress(address, settings.ALLOW_HOSTS);
  const selection = { selector: parseSelector(selector) };
  const search = selection.selector === null ? fragment : undefined;
  const [actor, post] = [await ctx.actor(), curl?.post];
  const given = curl?.headers.flatMap(checkedHeader) ?? [];
  const headers = [...given, ...(login ? [login] : [])];
  const plain = withAddress({}, url, actor.zone);
  const withAll = (request: PageRequest): PageRequest =>
    withHeaders(
      key,
      actor,
      post === undefined ? request : withSecrets(key, actor, request, { post }),
      headers,
    );
  await requireNotStopped(ctx);

  const [watches, page] = [await registry.watchesOf(ctx.chatId), canonicalUrl(url)];
  const duplicate = watches.find(
    (one) =>
      (search ? one.sought === search.text : one.selection.selector === selection.selector) &&
      canonicalUrl(one.request.url) === page &&
      // With a route, steps or another POST body, the same address is a different page.
      one.request.via === undefined &&
      one.request.steps === undefined &&
      headersOf(key, one.request, ctx.chatId)?.post === post,
  );
  if (duplicate) {
    await ctx.changeChat({ currentNumber: duplicate.number });
    if (post !== undefined || headers.length > 0)
      return setRequest(ctx, duplicate, withAll(duplicate.request));
    // The bot stopped while adding this watch, so finish the job instead of reporting a duplicate.
    if (ctx.isReplay) {
      if (wishes) await applyWishes(ctx, [duplicate], wishes);
      return changeAndCheck(ctx, duplicate, {}, 'added');
    }
    if (wishes) return applyWishes(ctx, [duplicate], wishes);
    await ctx.say(
      watchReply(
        ctx.words,
        duplicate,
        ctx.words.done.duplicate(await nameOf(ctx, duplicate), tagOf(duplicate)),
      ),
    );
    return;
  }
  requireRoom(ctx, watches);

  const watch = await registry.add(ctx.chatId, {
    request: withAll(plain),
    selection,
    sought: search?.text ?? null,
    threadId: ctx.threadId,
  });
  await ctx.changeChat({ currentNumber: watch.number });
  try {
    if (wishes) await applyWishes(ctx, [watch], wishes);
  } finally {
    await (search ? startSearch(ctx, watch, search) : showProgress(ctx, watch));
  }
}

/** Adds a watch for each address. An invalid address does not stop the others. */
export async function addAll(
  ctx: ChatContext,
  addresses: string[],
  wishes?: Wishes,
): Promise<void> {
  await requireNotStopped(ctx);
  if (addresses.length > MAX_PREVIEWS) {
    const { lastNumber } = await ctx.loadChat();
    await importWithProgress(ctx, {
      format: 'list',
      drafts: addresses.map((url) => ({ url })),
      skipped: [],
    });
    const added = (await ctx.parts.registry.watchesOf(ctx.chatId)).filter(
      ({ number }) => number > lastNumber,
    );
    return wishes && added.length > 0 ? applyWishes(ctx, added, wishes) : undefined;
  }
  for (const address of addresses) {
    await addWatch(ctx, address, { wishes }).catch(async (error: unknown) => {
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

/** The links in the message that /watch replies to, unless the bot sent that message. */
function repliedAddresses(ctx: ChatContext): string[] {
  const original = repliedTo(ctx);
  if (!original || original.from?.id === ctx.botInfo.id) return [];
  if ('text' in original) return addressesIn(original.text, original.entities ?? []);
  return 'caption' in original
    ? addressesIn(original.caption ?? '', original.caption_entities ?? [])
    : [];
}

export const watch: Command = (ctx, call) => {
  if (isCurl(call.argument)) {
    const curl = parseCurl(call.argument);
    return addWatch(ctx, curl.address, { curl });
  }
  const [, first = '', rest = ''] = /^(\S+)\s*([^]*)$/.exec(call.argument) ?? [];
  const [alone] = addressesIn(first, []);
  // Text after a link is a selector, unless it clearly starts another link. "div.price" looks like
  // a host name too, and is taken as a selector.
  const isSeveral = /^(https?:\/\/|www\.|[\w-]+(\.[\w-]+)+\/)/i.test(rest);
  // "below 300" is a wish, although "a b" could be a selector.
  const wishes =
    looksLikeSelector(rest) && alone
      ? undefined
      : wishesIn(call.argument, addressesOf(ctx, call.argument));
  if (alone && !isSeveral) return addWatch(ctx, alone, wishes ? { wishes } : { selector: rest });

  const found = first ? addressesOf(ctx, call.argument) : repliedAddresses(ctx);
  if (found.length > 0) return addAll(ctx, found, wishes);
  return first
    ? addWatch(ctx, first, { selector: rest })
    : ask(ctx, { command: 'watch', argument: '' }, ctx.words.questions.watch);
};
