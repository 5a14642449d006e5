import { z } from 'zod';
import { memorySchema } from '../domain/conditions/condition.js';
import { choiceSchema } from '../domain/reading/element-signature.js';
import { failureSchema } from '../domain/reading/failure.js';
import { readingSchema } from '../domain/reading/reading.js';
import { alertSchema } from './alert.js';
import { model } from './model.js';
import { noiseSchema } from './noise.js';
import { seriesSchema } from './series.js';

/** An unbroken run of failed checks. */
const failureStreakSchema = z.object({
  failure: failureSchema,
  since: z.number(),
  count: z.number(),
  /** The user knows that this watch is failing. */
  told: z.boolean(),
  /** The start of the outage of our own network that it was put down to. */
  outageSince: z.number().nullable(),
});
export type FailureStreak = z.infer<typeof failureStreakSchema>;

/** Written by the comparator. Baseline and outbox share a document, so one write saves both. */
const stateSchema = z.object({
  /** The watch's id. */
  id: z.string(),
  /** A copy of the watch's, by which the bot finds what a chat is owed. */
  chatId: z.number().default(0),
  revision: z.number(),
  /** The order of the last check that counted. */
  order: z.number(),
  lookAnswered: z.number(),
  errandsDone: z
    .object({ picture: z.number(), search: z.number() })
    .default({ picture: 0, search: 0 }),
  baseline: readingSchema.nullable(),
  /** Hashes of items that have left a feed, newest first, so that none is news if it returns. */
  pastItems: z.array(z.string()).default([]),
  noise: noiseSchema.prefault({}),
  /** What each /when rule remembers, by the rule's id. */
  memories: z.array(memorySchema.extend({ id: z.string() })).default([]),
  series: seriesSchema.prefault({}),
  wantsSecondLook: z.boolean().default(false),
  /** The parts that were last offered as buttons. */
  choices: z.array(choiceSchema).default([]),
  trouble: failureStreakSchema.nullable(),
  checkedAt: z.number().nullable(),
  changedAt: z.number().nullable(),
  lastSeq: z.number(),
  outbox: z.array(alertSchema),
  /** When to look at the outbox again. Null when it is empty. */
  sweepAt: z.number().nullable(),
  /** The time of its oldest alert, unless its chat is not to be sent any. */
  owedSince: z.number().nullable().default(null),
});
export type State = z.infer<typeof stateSchema>;
export const states = model(
  'states',
  stateSchema,
  [['sweepAt'], ['chatId', 'sweepAt'], ['owedSince']],
  ['baseline', 'pastItems', 'noise', 'series'],
);

export const outboxSchema = stateSchema.pick({
  id: true,
  chatId: true,
  outbox: true,
  sweepAt: true,
  owedSince: true,
  lastSeq: true,
});

export const newState = (id: string): State =>
  stateSchema.parse({
    id,
    revision: 0,
    order: 0,
    lookAnswered: 0,
    baseline: null,
    trouble: null,
    checkedAt: null,
    changedAt: null,
    lastSeq: 0,
    outbox: [],
    sweepAt: null,
  });
