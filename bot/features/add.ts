import { parseAddress } from '../input/address.js';
import { parseSelector } from '../input/selector.js';
import { tagOf } from '../render/heading.js';
import { withHeaders } from '../secrets/headers.js';
import { Refused, type ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import { about, ask, nameOf, refuseIfStopped, type Command } from './command.js';
import { changeAndLook, sayLooking } from './look.js';

export async function addWatch(ctx: ChatContext, address: string, selector = ''): Promise<void> {
  const { registry, settings } = ctx.parts;
  const { url, login } = parseAddress(address, settings.ALLOW_HOSTS);
  const request = withHeaders(ctx.parts.key, { url }, login ? [login] : []);
  const selection = { selector: parseSelector(selector) };
  await refuseIfStopped(ctx);

  const watches = await registry.watchesOf(ctx.chatId);
  const twin = watches.find(
    (one) => one.request.url === request.url && one.selection.selector === selection.selector,
  );
  if (twin) {
    await ctx.changeChat({ currentNumber: twin.number });
    if (login)
      return changeAndLook(ctx, twin, {
        request: withHeaders(ctx.parts.key, twin.request, [login]),
      });
    await ctx.say(about(twin, words.done.duplicate(await nameOf(ctx, twin), tagOf(twin))));
    return;
  }
  if (watches.length >= settings.MAX_WATCHES_PER_CHAT) {
    throw new Refused(words.refusals.tooManyWatches(settings.MAX_WATCHES_PER_CHAT));
  }
  await sayLooking(ctx, await registry.add(ctx.chatId, { request, selection }));
}

export const watch: Command = (ctx, call) => {
  const [, address, selector] = /^(\S+)\s*([^]*)$/.exec(call.argument) ?? [];
  if (address) return addWatch(ctx, address, selector);
  return ask(ctx, { command: 'watch', argument: '' }, words.questions.watch);
};
