import { z } from 'zod';
import { failureSchema } from './failure.js';

/** What a watch sees on its page. */
export const readingSchema = z.object({
  kind: z.enum(['html', 'json', 'feed', 'pdf', 'text', 'binary']),
  title: z.string(),
  /** One line per block, with no empty lines. */
  text: z.string(),
});
export type Reading = z.infer<typeof readingSchema>;

export const resultSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('reading'), reading: readingSchema }),
  z.object({ type: z.literal('failure'), failure: failureSchema }),
]);
export type Result = z.infer<typeof resultSchema>;
