import * as access from './access.js';
import * as conversation from './conversation.js';
import * as failures from './failures.js';
import * as noise from './noise.js';
import * as picking from './picking.js';
import * as prices from './prices.js';
import * as watches from './watches.js';

/** The catalogue: everything that the bot says is in this folder. */
export const words = {
  ...conversation,
  ...access,
  ...noise,
  ...picking,
  ...prices,
  ...watches,
  ...failures,
};
