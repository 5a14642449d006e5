import { z } from 'zod';
import { fingerprintSchema } from '../domain/reading/fingerprint.js';
import { requestSchema, taskSchema } from '../domain/reading/request.js';
import { timetableSchema } from '../domain/time/timetable.js';
import { model } from './model.js';
import { oneOffJobSchema } from './one-off-job.js';

/** Written by the planner: when a watch is checked next, with all that the check needs. */
const scheduleSchema = z.object({
  /** The watch's id, or an `errandScheduleId`. */
  id: z.string(),
  errand: oneOffJobSchema.optional(),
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
  claim: z
    .object({
      checkId: z.string(),
      at: z.number(),
      edit: z.number(),
      /** When it was due, if it has joined an earlier check of its page. */
      dueAt: z.number().optional(),
    })
    .nullable(),
  /** What its baseline came from, since when, and how many checks that has spared. */
  known: z.object({ trace: fingerprintSchema, since: z.number(), uses: z.number() }).optional(),
  /** Its site has answered, or would have, that a changed page was as before. */
  validatorsLie: z.literal(true).optional(),
  /** It waits for nothing but its interval, so it may join an earlier check of its page. */
  isRoutine: z.literal(true).optional(),
  /** The last check that found no change, of which the comparator hears nothing. */
  unchangedAt: z.number().optional(),
  /** Null: never. 0: a person is waiting. While claimed: when the claim expires. */
  nextAt: z.number().nullable(),
});
export type Schedule = z.infer<typeof scheduleSchema>;
export const schedules = model('schedules', scheduleSchema, [
  ['nextAt', 'host'],
  ['page', 'nextAt'],
]);

/** As much of a schedule as it takes to choose what to start. */
export const dueSchema = scheduleSchema.pick({
  id: true,
  host: true,
  page: true,
  needsBrowser: true,
  nextAt: true,
});
export type Due = z.infer<typeof dueSchema>;
