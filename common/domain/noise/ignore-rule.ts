import { createHash } from 'node:crypto';
import { z } from 'zod';

/**
 * A line with variable parts (gaps), such as `Visitors: #`. It hides edits to a matching line, but
 * never a line that is added or removed.
 */
export const linePatternSchema = z.object({
  /** `shape` is the stored name of a line pattern. */
  type: z.literal('shape'),
  /** The fixed text around the gaps. There is one more part than there are gaps. */
  parts: z.array(z.string()),
  gaps: z.array(z.enum(['number', 'word', 'any'])),
  /** Limits the pattern to `count` lines under the line `above` (empty for the top of the page). */
  place: z.object({ above: z.string(), count: z.number() }).optional(),
});
export type LinePattern = z.infer<typeof linePatternSchema>;

export const ignoreRuleSchema = z.discriminatedUnion('type', [
  /**
   * Ignores lines that contain `text`, that match it as a regex (`pattern`), or that equal it
   * (`line`).
   */
  z.object({ type: z.enum(['text', 'pattern', 'line']), text: z.string() }),
  linePatternSchema,
]);
export type IgnoreRule = z.infer<typeof ignoreRuleSchema>;

/** The user's noise settings for one watch. */
export const filtersSchema = z.object({
  /** Each entry came from one command or one tap, and is undone as one. */
  ignored: z.array(z.array(ignoreRuleSchema)).default([]),
  /** The ids of learned rules that the user has undone. */
  unlearned: z.array(z.string()).default([]),
  /**
   * Whether a return to an earlier version alerts (`all`) or not (`new`). Unset until the user
   * chooses.
   */
  flips: z.enum(['all', 'new']).optional(),
  /** The kinds of noise that the user wants alerts for. */
  heard: z.array(z.string()).optional(),
});
export type Filters = z.infer<typeof filtersSchema>;

export const NO_FILTERS: Filters = { ignored: [], unlearned: [] };

/** A hash that is short enough for a button's callback data. */
export const idOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 10);

export const patternId = ({ parts, gaps }: LinePattern): string => idOf([parts, gaps]);
