import { LIMITS } from '../../common/limits.js';
import { tidyLine } from '../../common/text.js';
import { DAY, parseDuration } from '../../common/time/duration.js';
import { parseAddress } from '../input/address.js';
import { parseSelector } from '../input/selector.js';
import { Refused } from '../updates/context.js';
import { words } from '../wording/index.js';
import { watch as addCommand } from './add.js';
import { about, nameOf, watchCommand, type Command } from './command.js';
import { changeAndLook } from './look.js';

const LONGEST_INTERVAL_MS = 366 * DAY;

const changeAddress = watchCommand({
  question: words.questions.url,
  run(ctx, watch, argument) {
    const url = parseAddress(argument, ctx.parts.settings.ALLOW_HOSTS);
    return changeAndLook(ctx, watch, { request: { ...watch.request, url } });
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
    }),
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
