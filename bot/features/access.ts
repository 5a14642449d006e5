import { encodingNamed } from '../../common/check/encoding.js';
import { isOff } from '../input/selector.js';
import { parseHeaders, withHeaders } from '../secrets/headers.js';
import { Refused } from '../updates/context.js';
import { words } from '../wording/index.js';
import { watchCommand } from './command.js';
import { changeAndLook } from './look.js';

/** How a page is fetched and read. */

export const isOn = (typed: string): boolean => /^(on|yes)$/i.test(typed);

export const header = watchCommand({
  question: words.access.askHeader,
  run(ctx, watch, argument) {
    const request = isOff(argument)
      ? { ...watch.request, secret: undefined }
      : withHeaders(ctx.parts.key, watch.request, parseHeaders(argument));
    return changeAndLook(ctx, watch, { request });
  },
});

export const encoding = watchCommand({
  question: words.access.askEncoding,
  run(ctx, watch, argument) {
    const name = encodingNamed(argument);
    const isAutomatic = isOff(argument) || /^auto/i.test(argument);
    if (!name && !isAutomatic) throw new Refused(words.access.badEncoding(argument));
    return changeAndLook(ctx, watch, { request: { ...watch.request, encoding: name } });
  },
});

export const browser = watchCommand({
  question: words.access.askBrowser,
  run(ctx, watch, argument) {
    if (!isOn(argument) && !isOff(argument)) throw new Refused(words.access.onOrOff('browser'));
    const request = { ...watch.request, browser: isOn(argument) || undefined };
    return changeAndLook(ctx, watch, { request });
  },
});
