import { z } from 'zod';
import { model } from './model.js';

/** Written by the bot: a credential for one chat on `WEB_PORT`. */
const tokenSchema = z.object({
  /** The SHA-256 of the token, which itself is never stored. */
  id: z.string(),
  /** `link` is used once, to get a `session` of the web app. `feed` only reads. */
  kind: z.enum(['key', 'link', 'session', 'feed']),
  chatId: z.number(),
  /** Who made it. It has their rights, and works only while they have them. */
  userId: z.number(),
  /** The watches of a feed, as a command names them. */
  scope: z.string().default('all'),
  createdAt: z.number(),
  expiresAt: z.number().nullable(),
});
export type Token = z.infer<typeof tokenSchema>;
export const tokens = model('tokens', tokenSchema, [['chatId', 'kind'], ['userId'], ['expiresAt']]);
