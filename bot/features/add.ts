import { parseAddress } from '../input/address.js';
import { parseSelector } from '../input/selector.js';
import { tagOf } from '../render/heading.js';
import { withHeaders } from '../secrets/headers.js';
import { Refused, type ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import { about, ask, nameOf, refuseIfStopped, type Command } from './command.js';
import { changeAndLook, sayLooking, startSearch } from './look.js';

export async function addWatch(ctx: ChatContext, address: string, selector = ''): Promise<void> {
  const { registry, settings, key } = ctx.parts;
  const { url, login, search: fragment } = parseAddress(address, settings.ALLOW_HOSTS);
  const selection = { selector: parseSelector(selector) };
  const search = selection.selector === null ? fragment : undefined;
  await refuseIfStopped(ctx);

  const watches = await registry.watchesOf(ctx.chatId);
  const twin = watches.find(
    (one) =>
      one.request.url === url &&
      (search ? one.sought === search.text : one.selection.selector === selection.selector),
  );
  if (twin) {
    await ctx.changeChat({ currentNumber: twin.number });
    if (login)
      return changeAndLook(ctx, twin, { request: withHeaders(key, twin.request, [login]) });
    // The bot ended in the middle of adding it.
    if (ctx.isReplay) return changeAndLook(ctx, twin, {}, 'added');
    await ctx.say(about(twin, words.done.duplicate(await nameOf(ctx, twin), tagOf(twin))));
    return;
  }
  if (watches.length >= settings.MAX_WATCHES_PER_CHAT)
    throw new Refused(words.refusals.tooManyWatches(settings.MAX_WATCHES_PER_CHAT));

  const request = withHeaders(key, { url }, login ? [login] : []);
  const watch = await registry.add(ctx.chatId, {
    request,
    selection,
    sought: search?.text ?? null,
  });
  await (search ? startSearch(ctx, watch, search) : sayLooking(ctx, watch));
}

export const watch: Command = (ctx, call) => {
  const [, address, selector] = /^(\S+)\s*([^]*)$/.exec(call.argument) ?? [];
  if (address) return addWatch(ctx, address, selector);
  return ask(ctx, { command: 'watch', argument: '' }, words.questions.watch);
};
