import { z } from 'zod';
import { failureSchema } from '../check/failure.js';
import { kindSchema } from '../check/reading.js';
import { diffSchema } from './change.js';

/** The start of a reading, enough to show a person what the watch sees. */
const excerptSchema = z.object({ lines: z.array(z.string()), totalLines: z.number() });
export type Excerpt = z.infer<typeof excerptSchema>;

const answerSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.enum(['first', 'unchanged']),
    excerpt: excerptSchema,
    hasFeed: z.boolean().optional(),
    guessedEncoding: z.string().optional(),
  }),
  z.object({ type: z.literal('changed') }),
  z.object({ type: z.literal('failure'), failure: failureSchema }),
]);
export type Answer = z.infer<typeof answerSchema>;

const newsSchema = z.discriminatedUnion('type', [
  /** The diff is saved here with the baseline, and becomes null once the history has it. */
  z.object({ type: z.literal('change'), diff: diffSchema.nullable() }),
  z.object({ type: z.literal('answer'), look: z.number(), answer: answerSchema }),
  z.object({ type: z.literal('failing'), failure: failureSchema }),
  z.object({ type: z.literal('back'), downMs: z.number() }),
  /** The first reading of a watch that had only ever failed. */
  z.object({ type: z.literal('appeared'), excerpt: excerptSchema }),
  /** The picture itself is in `pictures`. */
  z.object({ type: z.literal('picture'), failure: failureSchema.nullable() }),
  /** Our own network went down, or came back. A chat hears of each outage once. */
  z.object({ type: z.literal('outage'), since: z.number(), over: z.boolean() }),
]);
export type News = z.infer<typeof newsSchema>;

/** Something that a watch owes its chat. */
export const alertSchema = z.object({
  /** Counts up per watch. */
  seq: z.number(),
  at: z.number(),
  checkId: z.string(),
  url: z.string(),
  title: z.string(),
  kind: kindSchema.optional(),
  news: newsSchema,
});
export type Alert = z.infer<typeof alertSchema>;
