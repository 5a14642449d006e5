import { z } from 'zod';
import { model } from './collection.js';

/** Written by the bot. */
const chatSchema = z.object({
  /** Telegram's chat id. */
  id: z.string(),
  /** `stopped` by /stop; `gone` once Telegram says that the bot is blocked or removed. */
  status: z.enum(['active', 'stopped', 'gone']),
  /** Numbers are never used twice, so an old button cannot act on a new watch. */
  lastNumber: z.number(),
  currentNumber: z.number().nullable(),
  /** The command that is waiting for its argument. */
  question: z.object({ command: z.string(), number: z.number().nullable() }).nullable(),
  /** The last outage of our own network that this chat was told of. */
  outage: z.object({ since: z.number(), over: z.boolean() }).nullable(),
});
export type Chat = z.infer<typeof chatSchema>;
export const chats = model('chats', chatSchema);
