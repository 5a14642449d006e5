import { isOff, isOn } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { confirm, refuseIfStopped, watchCommand } from './command.js';
import { nameOf } from './facts.js';

/** Alone it sends a picture now. With `on` or `off` it says whether each alert gets one. */
export const screenshot = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, argument) {
    const { registry } = ctx.parts;
    const name = await nameOf(ctx, watch);
    if (argument === '') {
      await refuseIfStopped(ctx);
      await confirm(ctx, watch, ctx.words.picture.taking(name));
      return registry.askForPicture(watch);
    }
    const withPictures = isOn(argument);
    if (!withPictures && !isOff(argument))
      throw new UserError(ctx.words.access.onOrOff('screenshot'));
    await registry.change(watch, { withPictures });
    await confirm(ctx, watch, ctx.words.picture.switched(name, withPictures), 'where');
    // One now shows what they will look like, or that none can be taken here.
    if (withPictures) await registry.askForPicture(watch);
  },
});
