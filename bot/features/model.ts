import { parseOnOff } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { consentFor } from '../model/consent.js';
import { hasOthersHeaders } from '../secrets/headers.js';
import { confirm, watchCommand, type Command } from './command.js';
import { nameOf } from './facts.js';

const switchModel = watchCommand({
  question: (words) => words.model.ask,
  choices: ({ words: { buttons } }) => [
    [
      [buttons.modelOn, 'on'],
      [buttons.modelOff, 'off'],
    ],
  ],
  async run(ctx, watch, argument) {
    const { words, parts } = ctx;
    const isUsed = parseOnOff(argument, 'model');
    if (isUsed && hasOthersHeaders(parts.key, await ctx.actor(), watch.request))
      throw new UserError(words.model.notYours);
    await parts.registry.change(watch, {
      noModel: !isUsed,
      modelConsent: isUsed ? consentFor(watch) : null,
    });
    await confirm(ctx, watch, words.model.switched(await nameOf(ctx, watch), isUsed), 'more');
  },
});

/** Sets whether a watch's text may go to the operator's language model. */
export const model: Command = (ctx, call) => {
  if (!ctx.parts.settings.LLM_URL) throw new UserError(ctx.words.model.none);
  return switchModel(ctx, call);
};
