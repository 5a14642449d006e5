import { z } from 'zod';
import { requestSchema, taskSchema } from '../check/request.js';
import { timetableSchema } from '../time/timetable.js';
import { model } from './collection.js';
import { errandSchema } from './errand.js';

/** Written by the planner: when a watch is checked next, with all that the check needs. */
const scheduleSchema = z.object({
  /** The watch's id, or an `errandScheduleId`. */
  id: z.string(),
  errand: errandSchema.optional(),
  watchId: z.string(),
  needsBrowser: z.boolean(),
  edit: z.number(),
  revision: z.number(),
  request: requestSchema,
  selection: taskSchema,
  intervalMs: z.number(),
  timetable: timetableSchema.optional(),
  running: z.boolean(),
  host: z.string(),
  /** A hash of the request. */
  page: z.string(),
  /** The last look asked for, and the last that needs no more checks. */
  look: z.number(),
  lookServed: z.number(),
  /** The order of the last check that was claimed. */
  order: z.number(),
  /** The check in flight, and the edit that it knew of. */
  claim: z.object({ checkId: z.string(), at: z.number(), edit: z.number() }).nullable(),
  /** Null: never. 0: a person is waiting. While claimed: when the claim expires. */
  nextAt: z.number().nullable(),
});
export type Schedule = z.infer<typeof scheduleSchema>;
export const schedules = model('schedules', scheduleSchema, [
  ['nextAt', 'host'],
  ['page', 'nextAt'],
]);
