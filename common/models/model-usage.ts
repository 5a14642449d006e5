import { z } from 'zod';
import { model } from './model.js';

const spentSchema = z.array(z.object({ chat: z.string(), tokens: z.number() }));

/** Written by the bot. One document, `tokens`: what the language model has used today, by a hash of each chat's id. */
const usageSchema = z.object({
  id: z.string(),
  /** Days since 1970, in UTC. */
  day: z.number(),
  spent: spentSchema,
  /** How many chats used it on the day before. */
  chatsBefore: z.number(),
});
export type ModelUsage = z.infer<typeof usageSchema>;
export const modelUsage = model('usage', usageSchema);
