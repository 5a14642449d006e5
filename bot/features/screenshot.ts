import { isOff } from '../input/selector.js';
import { Refused } from '../updates/context.js';
import { words } from '../wording/index.js';
import { isOn } from './access.js';
import { about, nameOf, refuseIfStopped, watchCommand } from './command.js';

/** Alone it sends a picture now. With `on` or `off` it says whether each alert gets one. */
export const screenshot = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, argument) {
    const { registry } = ctx.parts;
    const name = await nameOf(ctx, watch);
    if (argument === '') {
      await refuseIfStopped(ctx);
      await ctx.say(about(watch, words.picture.taking(name)));
      return registry.askForPicture(watch);
    }
    const withPictures = isOn(argument);
    if (!withPictures && !isOff(argument)) throw new Refused(words.access.onOrOff('screenshot'));
    await registry.change(watch, { withPictures });
    await ctx.say(about(watch, words.picture.switched(name, withPictures)));
    // One now shows what they will look like, or that none can be taken here.
    if (withPictures) await registry.askForPicture(watch);
  },
});
