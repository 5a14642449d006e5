import { z } from 'zod';
import { model } from './model.js';

/** Written by the bot: a Telegram update, saved before Telegram is told that we have it. */
const inboxSchema = z.object({
  /** A hash of the update. Update ids start anew after a week of silence, so they are no key. */
  id: z.string(),
  /** Arrival time, made unique so that it gives the order too. */
  order: z.number(),
  /** 0 once it is handled. */
  chatId: z.number().default(0),
  /** Its handler has been started. One from before this was noted may have been. */
  isBegun: z.boolean().default(true),
  handled: z.boolean(),
  /** The update as JSON, sealed since it may hold a password. Empty once handled. */
  update: z.string(),
});
export const inbox = model('inbox', inboxSchema, [
  ['handled', 'order'],
  ['chatId', 'handled'],
]);
