import { z } from 'zod';
import { model } from './collection.js';

/** Written by the bot: an alert that a chat's webhook has not accepted yet. */
const postSchema = z.object({
  id: z.string(),
  chatId: z.number(),
  /** When it was queued, made unique so that it gives the order too. */
  order: z.number(),
  body: z.string(),
});
export const posts = model('posts', postSchema, [['chatId', 'order']]);
