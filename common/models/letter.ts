import { z } from 'zod';
import { alertSchema } from './alert.js';
import { model } from './collection.js';

/**
 * Written by the bot: an alert that goes out later, or to another chat. It is saved here, diff and
 * all, before it leaves its outbox, so that it holds up nothing that comes after it.
 */
const letterSchema = z.object({
  id: z.string(),
  watchId: z.string(),
  /** The watch's own chat, and the one that this is for. */
  chatId: z.number(),
  to: z.string(),
  order: z.number(),
  dueAt: z.number(),
  wasHeld: z.boolean(),
  /** Its message is out, and the file that goes with it is not. */
  isTextOut: z.boolean(),
  alert: alertSchema,
});
export type Letter = z.infer<typeof letterSchema>;
export const letters = model(
  'letters',
  letterSchema,
  [['dueAt'], ['to', 'order'], ['chatId', 'order'], ['watchId']],
  ['alert'],
);
