import { parseOnOff } from '../input/typed.js';
import { confirm, requireNotStopped, watchCommand } from './command.js';
import { nameOf } from './facts.js';

/** With no argument, sends a screenshot now. `on` and `off` set whether each alert gets one. */
export const screenshot = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, argument) {
    const { registry } = ctx.parts;
    const name = await nameOf(ctx, watch);
    if (argument === '') {
      await requireNotStopped(ctx);
      await confirm(ctx, watch, ctx.words.picture.taking(name));
      return registry.askForPicture(watch);
    }
    const withPictures = parseOnOff(argument, 'screenshot');
    await registry.change(watch, { withPictures });
    await confirm(ctx, watch, ctx.words.picture.switched(name, withPictures), 'where');
    // Take one now, so the user sees an example or learns that screenshots are unavailable.
    if (withPictures) await registry.askForPicture(watch);
  },
});
