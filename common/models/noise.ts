import { z } from 'zod';
import { conditionSchema } from '../domain/conditions/condition.js';
import { ignoreRuleSchema, linePatternSchema } from '../domain/noise/ignore-rule.js';
import { readingSchema } from '../domain/reading/reading.js';

/** Something that differed and raised no alert. */
export const heldSchema = z.object({
  at: z.number(),
  why: z.enum(['trivial', 'moved', 'ignored', 'learned', 'fleeting', 'known-version', 'no-rule']),
  /** The /when rules that did not fire. */
  conditions: z.array(conditionSchema).optional(),
  rule: ignoreRuleSchema.optional(),
  /** The start of one line as it was and as it is. */
  before: z.string().optional(),
  after: z.string().optional(),
});
export type Held = z.infer<typeof heldSchema>;

/** A change that is waiting for its second look. */
const unconfirmedSchema = z.object({
  reading: readingSchema,
  looks: z.number(),
  /** Hashes of the lines that have been new at each of those looks. */
  suspects: z.array(z.number()),
});
export type Unconfirmed = z.infer<typeof unconfirmedSchema>;

const flipsSchema = z.object({
  /** Hashes of the lines that recent changes took away, and of those that they brought. */
  gone: z.array(z.number()).default([]),
  came: z.array(z.number()).default([]),
  /** For each recent return to a known version, how many checks ago it was. */
  ages: z.array(z.number()).default([]),
  isAsked: z.boolean().default(false),
});
export type Flips = z.infer<typeof flipsSchema>;

/** What the comparator has found out about a page's noise. */
export const noiseSchema = z.object({
  pending: unconfirmedSchema.nullable().default(null),
  /** `still` counts the checks in a row at which the shape had nothing to silence. */
  learned: z.array(z.object({ shape: linePatternSchema, still: z.number() })).default([]),
  /** All that is watched changes at every look. The user has been told. */
  isRestless: z.boolean().default(false),
  /** It takes no second looks until it has held still for this many more checks. */
  restlessFor: z.number().default(0),
  flips: flipsSchema.prefault({}),
  /** Newest first. */
  held: z.array(heldSchema).default([]),
});
export type Noise = z.infer<typeof noiseSchema>;

export const noNoise = (): Noise => noiseSchema.parse({});
