import { z } from 'zod';
import { conditionSchema } from '../domain/conditions/condition.js';
import { ignoreRuleSchema, linePatternSchema } from '../domain/noise/ignore-rule.js';
import { readingSchema } from '../domain/reading/reading.js';

/** A difference that raised no alert, kept so that the user can see why. */
export const heldSchema = z.object({
  at: z.number(),
  why: z.enum([
    // The rows of the comparator's table of noise.
    'not-the-price',
    'boilerplate',
    'moved',
    'corrected',
    'item-gone',
    'same-target',
    'passed',
    'stamp',
    'clock',
    'relative-time',
    'trivial',
    'counter',
    'calendar',
    'countdown',
    'presence',
    'thumbnail',
    'item-returned',
    // The user's own choices: an ignore rule, /when, and "Only something new".
    'ignored',
    'no-rule',
    'known-version',
    // The language model found that it does not fit a rule in the user's own words.
    'model',
    // The difference is in an area of the picture that moves by itself.
    'moving',
    // Gone again at the confirmation.
    'fleeting',
    // Held until it lasts: a volatile line, and a return to an earlier version.
    'learned',
    'flipping',
  ]),
  /** The /when rules that did not fire. */
  conditions: z.array(conditionSchema).optional(),
  rule: ignoreRuleSchema.optional(),
  /** The language model's reason. */
  reason: z.string().optional(),
  /** The start of one line as it was and as it is. */
  before: z.string().optional(),
  after: z.string().optional(),
});
export type Held = z.infer<typeof heldSchema>;

/** A change that is waiting for its confirmation. */
const unconfirmedSchema = z.object({
  reading: readingSchema,
  /** How many fetches in a row have differed from the baseline. */
  looks: z.number(),
  /** Hashes of the lines that changed at each of those fetches, and so may be volatile. */
  suspects: z.array(z.number()),
});
export type Unconfirmed = z.infer<typeof unconfirmedSchema>;

const flipsSchema = z.object({
  /** Hashes of the lines that recent changes removed (`gone`) and added (`came`). */
  gone: z.array(z.number()).default([]),
  came: z.array(z.number()).default([]),
  /** For each recent return to an earlier version, how many checks ago it was. */
  ages: z.array(z.number()).default([]),
  /** For each of those returns, hashes of the lines that it changed. Format 2 has none. */
  lines: z.array(z.array(z.number())).default([]),
  /** The user has been asked whether flips should alert. */
  isAsked: z.boolean().default(false),
});
export type Flips = z.infer<typeof flipsSchema>;

/** What the comparator has found out about a page's noise. */
export const noiseSchema = z.object({
  pending: unconfirmedSchema.nullable().default(null),
  /**
   * Learned line patterns. `shape` is the pattern, and `still` counts the checks in a row at which
   * it hid nothing.
   */
  learned: z.array(z.object({ shape: linePatternSchema, still: z.number() })).default([]),
  /** All of the watched text is volatile, and the user has been told so. */
  isRestless: z.boolean().default(false),
  /** A volatile watch skips confirmations until it has been unchanged for this many more checks. */
  restlessFor: z.number().default(0),
  flips: flipsSchema.prefault({}),
  /** The hash of each difference that is held until it lasts, and at how many checks in a row it was seen. */
  waiting: z.array(z.object({ hash: z.number(), checks: z.number() })).default([]),
  /** The sections of the list that show other items at every fetch. They are compared as lines. */
  rotating: z.array(z.string()).default([]),
  /** The baseline was fetched only once, so none of its lines is known to be steady. */
  isBaselineNew: z.boolean().default(false),
  /** Newest first. */
  held: z.array(heldSchema).default([]),
});
export type Noise = z.infer<typeof noiseSchema>;

export const noNoise = (): Noise => noiseSchema.parse({});

/** The kinds of noise that a user can ask to be alerted to. */
export const HEARABLE = [
  'counter',
  'boilerplate',
  'calendar',
  'stamp',
  'countdown',
  'presence',
  'thumbnail',
  'relative-time',
  'clock',
  'passed',
  'same-target',
  'corrected',
  'item-gone',
  'item-returned',
] as const satisfies Held['why'][];
export type Hearable = (typeof HEARABLE)[number];
