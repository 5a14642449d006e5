import { encodingNamed } from '../../common/domain/reading/encoding.js';
import type { Credentials } from '../../common/domain/reading/request.js';
import type { Watch } from '../../common/models/watch.js';
import { isOff, isOn } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { hasOthersHeaders, parseHeaders, withHeaders } from '../secrets/headers.js';
import type { ChatContext } from '../updates/context.js';
import { watchCommand, watchReply } from './command.js';
import { changeAndCheck } from './manual-check.js';

/** Commands that set how a page is requested and decoded: /header, /encoding and /browser. */

export async function setHeaders(
  ctx: ChatContext,
  watch: Watch,
  headers: Credentials['headers'],
): Promise<void> {
  const [{ key }, actor] = [ctx.parts, await ctx.actor()];
  await changeAndCheck(ctx, watch, { request: withHeaders(key, actor, watch.request, headers) });
  if (hasOthersHeaders(key, actor, watch.request))
    await ctx.say(watchReply(ctx.words, watch, ctx.words.requestOptions.othersHeadersDropped));
}

export const header = watchCommand({
  question: (words) => words.requestOptions.askHeader,
  choices: ({ words }, { request }) => (request.secret ? [[[words.buttons.off, 'off']]] : []),
  run: (ctx, watch, argument) =>
    isOff(argument)
      ? changeAndCheck(ctx, watch, { request: { ...watch.request, secret: undefined } })
      : setHeaders(ctx, watch, parseHeaders(argument)),
});

export const encoding = watchCommand({
  question: (words) => words.requestOptions.askEncoding,
  choices: ({ words }) => [
    ['utf-8', 'windows-1251', 'windows-1252'].map((name) => [name, name]),
    [[words.buttons.automatic, 'auto']],
  ],
  run(ctx, watch, argument) {
    const name = encodingNamed(argument);
    const isAutomatic = isOff(argument) || /^auto/i.test(argument);
    if (!name && !isAutomatic) throw new UserError(ctx.words.requestOptions.badEncoding(argument));
    return changeAndCheck(ctx, watch, { request: { ...watch.request, encoding: name } });
  },
});

export const browser = watchCommand({
  question: (words) => words.requestOptions.askBrowser,
  choices: ({ words: { buttons } }) => [
    [
      [buttons.browserOn, 'on'],
      [buttons.browserOff, 'off'],
    ],
  ],
  run(ctx, watch, argument) {
    if (!isOn(argument) && !isOff(argument))
      throw new UserError(ctx.words.requestOptions.onOrOff('browser'));
    const request = { ...watch.request, browser: isOn(argument) || undefined };
    return changeAndCheck(ctx, watch, { request });
  },
});
