import type { Rich } from '../render/rich.js';
import type { Words } from '../wording/index.js';

/** Thrown for invalid input. The reason is shown to the user, and nothing is changed. */
export class UserError extends Error {
  /**
   * Code with no access to the chat passes a function, which is later called with the chat's
   * wording.
   */
  constructor(private readonly reason: Rich | ((words: Words) => Rich)) {
    super('refused');
  }

  in(words: Words): Rich {
    return Array.isArray(this.reason) ? this.reason : this.reason(words);
  }
}
