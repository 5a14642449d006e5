import { z } from 'zod';
import { model } from './model.js';

/** Written by the planner: the part of a host's pace that must survive a restart or a handover. */
const hostSchema = z.object({
  id: z.string(),
  /** No request starts before this. */
  nextAt: z.number(),
  /** The end of the pause that the host asked for, with a 429 or a Retry-After. */
  restUntil: z.number(),
  /** The gap between requests, which grows with each 429 and shrinks with each normal response. */
  learnedGapMs: z.number(),
  /** Pages of another planner redirect to it, so each turn is taken through the store. */
  isShared: z.boolean().default(false),
  /** When it last sent any response. */
  answeredAt: z.number(),
  /** When it stopped responding, or 0 while it responds. */
  silentSince: z.number(),
});
export type StoredHost = z.infer<typeof hostSchema>;
export const hosts = model('hosts', hostSchema, [['answeredAt'], ['silentSince']]);
