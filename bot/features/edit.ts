import type { PageRequest } from '../../common/check/request.js';
import { LIMITS } from '../../common/limits.js';
import type { Watch } from '../../common/models/watch.js';
import { tidyLine } from '../../common/text.js';
import { DAY, parseDuration } from '../../common/time/duration.js';
import { parseAddress } from '../input/address.js';
import { parseSelector } from '../input/selector.js';
import { currentState } from '../render/card.js';
import { withHeaders } from '../secrets/headers.js';
import { Refused, type ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import { watch as addCommand } from './add.js';
import { about, nameOf, refuseIfStopped, watchCommand, type Command } from './command.js';
import { changeAndLook, startSearch } from './look.js';

const LONGEST_INTERVAL_MS = 366 * DAY;

async function moveTo(
  ctx: ChatContext,
  watch: Watch,
  address: string,
  rest?: Partial<PageRequest>,
): Promise<void> {
  const { key, settings } = ctx.parts;
  const { url, login, search } = parseAddress(address, settings.ALLOW_HOSTS);
  const request = withHeaders(key, { ...watch.request, ...rest, url }, login ? [login] : []);
  if (search) {
    await refuseIfStopped(ctx);
    const selection = { ...watch.selection, selector: null };
    await startSearch(ctx, await ctx.parts.registry.change(watch, { request, selection }), search);
  } else {
    await changeAndLook(ctx, watch, { request });
  }
  const hasLeftOrigin = new URL(url).origin !== new URL(watch.request.url).origin;
  if (watch.request.secret && hasLeftOrigin)
    await ctx.say(about(watch, words.access.headersDropped));
}

const changeAddress = watchCommand({ question: words.questions.url, run: moveTo });

/** Moves a watch to the feed that its page announces. */
export const feed = watchCommand({
  async run(ctx, watch) {
    const state = currentState(watch, await ctx.parts.store.states.get(watch.id));
    const address = state?.baseline?.feedUrl;
    if (!address) throw new Refused(words.refusals.noFeed);
    await moveTo(ctx, watch, address, { browser: undefined, encoding: undefined });
  },
});

export const url: Command = async (ctx, call) => {
  const hasWatch = (await ctx.parts.registry.watchesOf(ctx.chatId)).length > 0;
  return (hasWatch || call.number !== undefined ? changeAddress : addCommand)(ctx, call);
};

export const selector = watchCommand({
  question: words.questions.selector,
  run: (ctx, watch, argument) =>
    changeAndLook(ctx, watch, {
      selection: { ...watch.selection, selector: parseSelector(argument) },
      sought: null,
    }),
});

export const exclude = watchCommand({
  question: words.questions.exclude,
  run(ctx, watch, argument) {
    const added = parseSelector(argument);
    const all =
      added === null ? undefined : [...new Set([...(watch.selection.exclude ?? []), added])];
    if (all && all.length > LIMITS.excludes) throw new Refused(words.refusals.tooManyExcludes);
    return changeAndLook(ctx, watch, { selection: { ...watch.selection, exclude: all } });
  },
});

export const every = watchCommand({
  question: words.questions.every,
  async run(ctx, watch, argument) {
    const { registry, settings } = ctx.parts;
    const intervalMs = parseDuration(argument);
    if (intervalMs === undefined) throw new Refused(words.refusals.badInterval(argument));
    if (intervalMs > LONGEST_INTERVAL_MS) throw new Refused(words.refusals.intervalTooLong);
    if (intervalMs < settings.MIN_INTERVAL) {
      throw new Refused(words.refusals.intervalTooShort(settings.MIN_INTERVAL));
    }
    await registry.change(watch, { intervalMs });
    await ctx.say(about(watch, words.done.interval(await nameOf(ctx, watch), intervalMs)));
  },
});

export const name = watchCommand({
  question: words.questions.name,
  async run(ctx, watch, argument) {
    const given = tidyLine(argument);
    if (!given || given.length > LIMITS.nameChars) throw new Refused(words.refusals.badName);
    const renamed = await ctx.parts.registry.change(watch, { name: given });
    await ctx.say(about(watch, words.done.renamed(await nameOf(ctx, renamed))));
  },
});
