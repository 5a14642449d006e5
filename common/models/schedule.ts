import { z } from 'zod';
import { fetcherSchema } from '../domain/reading/fetcher.js';
import { fingerprintSchema } from '../domain/reading/fingerprint.js';
import { requestSchema, taskSchema } from '../domain/reading/request.js';
import { timetableSchema } from '../domain/time/timetable.js';
import { model } from './model.js';
import { oneOffJobSchema } from './one-off-job.js';

/** Written by the planner: when a watch is checked next, with all that the check needs. */
const scheduleSchema = z.object({
  /** The watch's id, or a `jobScheduleId`. */
  id: z.string(),
  /** The type of the one-off job, if this schedule is for one. */
  errand: oneOffJobSchema.optional(),
  watchId: z.string(),
  /** Null in a schedule of format 2, until it is next due. */
  chatId: z.number().nullable().default(null),
  /** The pool and the chat of its next check, such as `browser 42`, in one field for queries. */
  share: z.string().default(''),
  /**
   * While claimed, the pool (and any region) in which the check holds a lane. One schedule of each
   * check has it.
   */
  lane: z.string().nullable().default(null),
  needsBrowser: z.boolean(),
  /** Copies of the watch's `edit` and `revision` counters. */
  edit: z.number(),
  revision: z.number(),
  request: requestSchema,
  /** The fetcher that the comparator has chosen, if it is not the default. */
  fetcher: fetcherSchema.optional(),
  /** The watch's cookies and storage, which only a crawler can decrypt. */
  session: z.string().optional(),
  selection: taskSchema,
  intervalMs: z.number(),
  timetable: timetableSchema.optional(),
  running: z.boolean(),
  host: z.string(),
  /** The partition of its host. Null in a schedule of format 2, until it is next due. */
  partition: z.number().nullable().default(null),
  /** A copy of the request's `via`, for queries. */
  via: z.string().optional(),
  /** Its last check was not made because this region was down. */
  awaitedRegion: z.string().optional(),
  /** The other host that the last check was redirected to. The next check waits for it too. */
  redirectHost: z.string().nullable().default(null),
  /** The end of a long wait that the site asked for. It applies to this page, and not its host. */
  restUntil: z.number().optional(),
  /** A hash of the request. Schedules with the same `page` can share a check. */
  page: z.string(),
  /** The number of the latest manual check (or one-off job) that was requested. */
  look: z.number(),
  /** The number of the latest one that has been answered or dropped. */
  lookServed: z.number(),
  /** The order of the last check that was claimed. */
  order: z.number(),
  /** The check in flight, and the value of `edit` when it was claimed. */
  claim: z
    .object({
      checkId: z.string(),
      at: z.number(),
      edit: z.number(),
      /** When it was due, if it was coalesced into an earlier check of its page. */
      dueAt: z.number().optional(),
    })
    .nullable(),
  /**
   * The baseline's fingerprint (`trace`), when it was stored, and how many checks have matched it
   * since.
   */
  known: z.object({ trace: fingerprintSchema, since: z.number(), uses: z.number() }).optional(),
  /**
   * The site kept its ETag or Last-Modified although the page changed, so conditional requests are
   * off.
   */
  validatorsLie: z.literal(true).optional(),
  /**
   * It is only waiting for its interval, so it may be coalesced into an earlier check of its page.
   */
  isRoutine: z.literal(true).optional(),
  /** The start of the first of the latest checks in a row that were given back or lost. */
  missedSince: z.number().optional(),
  /** When a check last matched the fingerprint. The comparator does not see such checks. */
  unchangedAt: z.number().optional(),
  /**
   * When it is due. Null means never, and 0 means a manual check. While claimed, when the claim
   * expires.
   */
  nextAt: z.number().nullable(),
});
export type Schedule = z.infer<typeof scheduleSchema>;
export const schedules = {
  ...model('schedules', scheduleSchema, [
    ['nextAt', 'host', 'share', 'partition', 'via'],
    ['page', 'nextAt'],
    // With `share` first, MongoDB would also use this to leave shares out, and then have to sort.
    ['chatId', 'share', 'nextAt'],
    ['lane', 'chatId', 'nextAt'],
    ['missedSince'],
    ['awaitedRegion'],
  ]),
  formerIndexes: [['nextAt', 'host']],
};

/** What a planner needs in order to look for a schedule that has become due. */
export const dueSchema = scheduleSchema.pick({
  chatId: true,
  share: true,
  host: true,
  redirectHost: true,
  via: true,
  nextAt: true,
});
export type Due = z.infer<typeof dueSchema>;
