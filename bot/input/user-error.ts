import type { Rich } from '../render/rich.js';
import type { Words } from '../wording/index.js';

/** Thrown to refuse an input. The user gets the reason, and nothing is changed. */
export class UserError extends Error {
  /** Code that knows no chat gives a function, which finds the reason in the chat's language. */
  constructor(private readonly reason: Rich | ((words: Words) => Rich)) {
    super('refused');
  }

  in(words: Words): Rich {
    return Array.isArray(this.reason) ? this.reason : this.reason(words);
  }
}
