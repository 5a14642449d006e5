import { createHash } from 'node:crypto';
import { z } from 'zod';

/** A line whose gaps may change: `Visitors: #`. It silences an edit, never a line that comes or goes. */
export const linePatternSchema = z.object({
  type: z.literal('shape'),
  /** The fixed text around the gaps: one more than there are gaps. */
  parts: z.array(z.string()),
  gaps: z.array(z.enum(['number', 'word', 'any'])),
  /** It holds only under this line (empty for the top of the page), and for this many lines. */
  place: z.object({ above: z.string(), count: z.number() }).optional(),
});
export type LinePattern = z.infer<typeof linePatternSchema>;

export const ignoreRuleSchema = z.discriminatedUnion('type', [
  /** Lines that hold this text, that match this pattern, or that are just this line. */
  z.object({ type: z.enum(['text', 'pattern', 'line']), text: z.string() }),
  linePatternSchema,
]);
export type IgnoreRule = z.infer<typeof ignoreRuleSchema>;

/** What the user has said about noise. */
export const filtersSchema = z.object({
  /** Each entry came from one command or one tap, and is undone as one. */
  ignored: z.array(z.array(ignoreRuleSchema)).default([]),
  /** The ids of learned rules that the user has undone. */
  unlearned: z.array(z.string()).default([]),
  /** Whether a return to a known version alerts. Undefined until the user has said. */
  flips: z.enum(['all', 'new']).optional(),
});
export type Filters = z.infer<typeof filtersSchema>;

export const NO_FILTERS: Filters = { ignored: [], unlearned: [] };

/** Short enough for a button. */
export const idOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 10);

export const patternId = ({ parts, gaps }: LinePattern): string => idOf([parts, gaps]);
