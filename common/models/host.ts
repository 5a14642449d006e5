import { z } from 'zod';
import { model } from './model.js';

/** Written by the planner: how one host is paced, across all crawlers. */
const hostSchema = z.object({
  id: z.string(),
  /** No request starts before this. */
  nextAt: z.number(),
  /** The host asked us to stay away until then. */
  restUntil: z.number(),
  /** The gap between requests that its 429s have taught us. */
  learnedGapMs: z.number(),
  inFlight: z.array(z.object({ checkId: z.string(), until: z.number() })),
  /** When it last answered anything at all, and since when it has not (0 while it does). */
  answeredAt: z.number(),
  silentSince: z.number(),
});
export type Host = z.infer<typeof hostSchema>;
export const hosts = model('hosts', hostSchema, [['answeredAt'], ['silentSince']]);
