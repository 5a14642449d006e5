import { LIMITS } from '../../common/domain/limits.js';
import type { PageRequest } from '../../common/domain/reading/request.js';
import { tidyLine } from '../../common/domain/text.js';
import type { Watch } from '../../common/models/watch.js';
import { parseAddress } from '../input/address.js';
import { withAddress } from '../input/dates.js';
import { parseSelector } from '../input/selector.js';
import { isOff, unquoted } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { hasOthersHeaders, withHeaders } from '../secrets/headers.js';
import type { ChatContext } from '../updates/context.js';
import { watch as addCommand } from './add.js';
import { confirm, requireNotStopped, watchCommand, watchReply, type Command } from './command.js';
import { nameOf, stateOf } from './facts.js';
import { changeAndCheck, startSearch } from './manual-check.js';

async function setAddress(
  ctx: ChatContext,
  watch: Watch,
  address: string,
  rest?: Partial<PageRequest>,
): Promise<void> {
  const { key, settings } = ctx.parts;
  const { url, login, search } = parseAddress(address, settings.ALLOW_HOSTS);
  const actor = await ctx.actor();
  const moved = withAddress({ ...watch.request, ...rest }, url, actor.zone);
  const keepsHeaders = url === watch.request.url && !login;
  const request = keepsHeaders ? moved : withHeaders(key, actor, moved, login ? [login] : []);
  if (search) {
    await requireNotStopped(ctx);
    const selection = { ...watch.selection, selector: null };
    await startSearch(ctx, await ctx.parts.registry.change(watch, { request, selection }), search);
  } else {
    await changeAndCheck(ctx, watch, { request });
  }
  const hasLeftOrigin = new URL(url).origin !== new URL(watch.request.url).origin;
  if (watch.request.secret && hasLeftOrigin)
    await ctx.say(
      watchReply(ctx.words, watch, ctx.words.requestOptions.droppedForSite(watch.request)),
    );
  else if (!keepsHeaders && hasOthersHeaders(key, actor, watch.request))
    await ctx.say(
      watchReply(ctx.words, watch, ctx.words.requestOptions.droppedForOwner(watch.request)),
    );
}

const changeAddress = watchCommand({ question: (words) => words.questions.url, run: setAddress });

/** Switches a watch to the feed that its page links to. */
export const feed = watchCommand({
  async run(ctx, watch) {
    const state = await stateOf(ctx, watch);
    const address = state?.baseline?.feedUrl;
    if (!address) throw new UserError(ctx.words.errors.noFeed);
    await setAddress(ctx, watch, address, { browser: undefined, encoding: undefined });
  },
});

/** Adds a watch for another site's frame, and leaves the page's own watch as it is. */
export const frame = watchCommand({
  async run(ctx, watch) {
    const unread = (await stateOf(ctx, watch))?.baseline?.unread;
    if (unread?.type !== 'frame') throw new UserError(ctx.words.errors.oldButton);
    await addCommand(ctx, { command: 'watch', number: undefined, argument: unread.url });
  },
});

export const url: Command = async (ctx, call) => {
  const hasWatch = (await ctx.parts.registry.watchesOf(ctx.chatId)).length > 0;
  return (hasWatch || call.number !== undefined ? changeAddress : addCommand)(ctx, call);
};

export const selector = watchCommand({
  question: (words) => words.questions.selector,
  choices: ({ words }) => [[[words.buttons.mainContent, 'off']]],
  run: (ctx, watch, argument) =>
    changeAndCheck(ctx, watch, {
      selection: { ...watch.selection, selector: parseSelector(argument) },
      sought: null,
    }),
});

export const pages = watchCommand({
  question: (words) => words.lists.askPages,
  choices: () => [[1, 2, 3, 5, LIMITS.pages].map((count) => [String(count), String(count)])],
  run(ctx, watch, argument) {
    const count = isOff(argument) ? 1 : /^\d{1,4}$/.test(argument) ? Number(argument) : 0;
    if (count < 1 || count > LIMITS.pages) throw new UserError(ctx.words.lists.badPages(argument));
    return changeAndCheck(ctx, watch, {
      selection: { ...watch.selection, pages: count > 1 ? count : undefined },
    });
  },
});

export const exclude = watchCommand({
  question: (words) => words.questions.exclude,
  choices: ({ words }, { selection }) => (selection.exclude ? [[[words.buttons.off, 'off']]] : []),
  run(ctx, watch, argument) {
    const added = parseSelector(argument);
    const all =
      added === null ? undefined : [...new Set([...(watch.selection.exclude ?? []), added])];
    if (all && all.length > LIMITS.excludes) throw new UserError(ctx.words.errors.tooManyExcludes);
    return changeAndCheck(ctx, watch, { selection: { ...watch.selection, exclude: all } });
  },
});

export const name = watchCommand({
  question: (words) => words.questions.name,
  async run(ctx, watch, argument) {
    const given = tidyLine(unquoted(argument));
    if (!given || given.length > LIMITS.nameChars) throw new UserError(ctx.words.errors.badName);
    const renamed = await ctx.parts.registry.change(watch, { name: given });
    await confirm(ctx, watch, ctx.words.done.renamed(await nameOf(ctx, renamed)));
  },
});
