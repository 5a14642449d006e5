import type { Choice } from '../../common/domain/reading/element-signature.js';
import { SECOND } from '../../common/domain/time/duration.js';
import { crawlBrowser } from '../../common/infra/bus/topology.js';
import { withTimeout } from '../../common/infra/runtime/deadline.js';
import type { Watch } from '../../common/models/watch.js';
import { CHOICES_PER_PAGE } from '../render/buttons.js';
import type { BotParts } from '../updates/context.js';

/** Whether any crawler has a browser. False if the broker does not answer in time. */
export const hasBrowser = ({ bus }: Pick<BotParts, 'bus'>): Promise<boolean> =>
  withTimeout(2 * SECOND, bus.consumers(crawlBrowser)).then(
    (count) => count > 0,
    () => false,
  );

/** Asks for a picture with numbered boxes around one page of choices, if there is a browser that may take it. */
export async function askForMarks(
  parts: BotParts,
  watch: Watch,
  choices: Choice[],
  from: number,
): Promise<void> {
  const selectors = choices.slice(from, from + CHOICES_PER_PAGE).map(({ selector }) => selector);
  if (selectors.length > 0 && !watch.request.noBrowser && (await hasBrowser(parts)))
    await parts.registry.askForPicture(watch, false, { selectors, firstNumber: from + 1 });
}
