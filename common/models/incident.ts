import { z } from 'zod';
import { model } from './model.js';

/** Written by the planner: the latest incident of each kind. */
export const incidentSchema = z.object({
  id: z.enum(['parked', 'lateness', 'broker-alarm', 'no-crawler']),
  /** `info` once it is over. */
  severity: z.enum(['critical', 'warning', 'info']),
  /** When it began. This also tells it apart from earlier incidents of its kind. */
  since: z.number(),
  /** The number of parked messages, or the lateness in milliseconds. */
  value: z.number(),
});
export type Incident = z.infer<typeof incidentSchema>;
export const incidents = model('incidents', incidentSchema);

/** Written by the bot: what one admin has been told of one kind of incident. */
export const notices = model(
  'notices',
  z.object({ id: z.string(), since: z.number(), isOver: z.boolean() }),
);
