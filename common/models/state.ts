import { z } from 'zod';
import { conditionStateSchema } from '../domain/conditions/condition.js';
import { choiceSchema } from '../domain/reading/element-signature.js';
import { failureSchema } from '../domain/reading/failure.js';
import { fetcherSchema } from '../domain/reading/fetcher.js';
import { boxSchema, readingSchema } from '../domain/reading/reading.js';
import { alertSchema } from './alert.js';
import { model } from './model.js';
import { noiseSchema } from './noise.js';
import { seriesSchema } from './series.js';

/** An unbroken run of failed checks. */
const failureStreakSchema = z.object({
  failure: failureSchema,
  since: z.number(),
  count: z.number(),
  /** The user has been told that this watch is failing. */
  told: z.boolean(),
  /** If the failures are blamed on an outage of our own network, when that began. */
  outageSince: z.number().nullable(),
});
export type FailureStreak = z.infer<typeof failureStreakSchema>;

/** The search for a way to fetch a page that refuses the usual one. */
const escalationSchema = z.object({
  /** The fetcher in use, and the one that the next check tries instead. */
  fetcher: fetcherSchema.default('default'),
  trying: fetcherSchema.nullable().default(null),
  /** The failure that began the search, while it lasts. Null while a cheaper fetcher is tried. */
  failure: failureSchema.nullable().default(null),
  /** How many checks must pass before other fetchers are tried again, and how many did last time. */
  checksLeft: z.number().default(0),
  gap: z.number().default(0),
  /** The fetchers that the user has been told of. */
  told: z.array(fetcherSchema).default([]),
});
export type Escalation = z.infer<typeof escalationSchema>;
export const noEscalation = (): Escalation => escalationSchema.parse({});

/** Written by the comparator. Baseline and outbox share a document, so one write saves both. */
const stateSchema = z.object({
  /** The watch's id. */
  id: z.string(),
  /** Copied from the watch, so that the bot can find a chat's pending alerts. */
  chatId: z.number().default(0),
  revision: z.number(),
  /** The order of the last check that was applied. */
  order: z.number(),
  /** The number of the last manual check that was answered. */
  lookAnswered: z.number(),
  /** The number of the last finished one-off job of each type. */
  errandsDone: z
    .object({ picture: z.number(), search: z.number() })
    .default({ picture: 0, search: 0 }),
  baseline: readingSchema.nullable(),
  /** The page as the user last knew it, while a flip or a volatile line is held back. Otherwise null. */
  told: readingSchema.nullable().default(null),
  /** The limits of this watch that the user has been told of. */
  noticed: z.array(z.enum(['frame', 'scripts', 'list', 'tall'])).default([]),
  /** When a manual check was last answered. */
  answeredAt: z.number().default(0),
  /** Hashes of items that have left a feed or a list, newest first, so that none is news if it returns. */
  pastItems: z.array(z.string()).default([]),
  noise: noiseSchema.prefault({}),
  /** The state of each /when condition, by the condition's id. */
  memories: z.array(conditionStateSchema.extend({ id: z.string() })).default([]),
  series: seriesSchema.prefault({}),
  /** The next check is a confirmation. */
  wantsSecondLook: z.boolean().default(false),
  /** The parts that were last offered as buttons. */
  choices: z.array(choiceSchema).default([]),
  escalation: escalationSchema.optional(),
  /** The picture as the user last knew it, the areas that move by themselves, and whether a change awaits its confirmation. */
  picture: z
    .object({
      jpeg: z.string(),
      masks: z.array(z.object({ box: boxSchema, checksLeft: z.number() })),
      isPending: z.boolean(),
    })
    .optional(),
  /** The current failure streak. Null after a successful check. */
  trouble: failureStreakSchema.nullable(),
  checkedAt: z.number().nullable(),
  changedAt: z.number().nullable(),
  lastSeq: z.number(),
  outbox: z.array(alertSchema),
  /** When to sweep the outbox next. Null when it is empty. */
  sweepAt: z.number().nullable(),
  /** The time of the oldest pending alert. Null if there is none, or the watch is suspended. */
  owedSince: z.number().nullable().default(null),
});
export type State = z.infer<typeof stateSchema>;
export const states = model(
  'states',
  stateSchema,
  [['sweepAt'], ['chatId', 'sweepAt'], ['owedSince']],
  ['baseline', 'told', 'pastItems', 'noise', 'series', 'choices'],
);

const outboxFields = stateSchema.pick({
  id: true,
  chatId: true,
  outbox: true,
  sweepAt: true,
  owedSince: true,
  lastSeq: true,
});
export type Outbox = z.infer<typeof outboxFields>;
/** Loose, so that a state can be written back with its large fields still compressed. */
export const outboxSchema: z.ZodType<Outbox> = outboxFields.loose();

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
