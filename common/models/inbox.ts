import { z } from 'zod';
import { model } from './model.js';

/** Written by the bot: a Telegram update, saved before Telegram is told that we have it. */
const inboxSchema = z.object({
  /**
   * A hash of the update. Telegram's update ids restart after an idle week, so they are not unique.
   */
  id: z.string(),
  /** The arrival time. The value is unique, so it is also the sort key. */
  order: z.number(),
  /** 0 once it is handled. */
  chatId: z.number().default(0),
  /**
   * Its handler has started. Updates saved before this field existed are assumed to have started.
   */
  isBegun: z.boolean().default(true),
  handled: z.boolean(),
  /** The update as JSON, encrypted since it may contain a password. Empty once handled. */
  update: z.string(),
});
export const inbox = model('inbox', inboxSchema, [
  ['handled', 'order'],
  ['chatId', 'handled'],
]);
