/** The schemas of all messages between the services. */

import { z } from 'zod';
import { elementSignatureSchema } from '../../domain/reading/element-signature.js';
import { fetcherSchema } from '../../domain/reading/fetcher.js';
import { fingerprintSchema, validatorsSchema } from '../../domain/reading/fingerprint.js';
import { pictureResultSchema, resultSchema } from '../../domain/reading/reading.js';
import { requestSchema, taskSchema } from '../../domain/reading/request.js';
import { oneOffJobSchema } from '../../models/one-off-job.js';
import { dueSchema } from '../../models/schedule.js';

/** Sent as `v` in every message. A change that older code cannot read raises it. */
export const MESSAGE_VERSION = 1;

/** A watch was added, changed or removed. The store says how. */
export const configSchema = z.object({ watchId: z.string() });

/** One of the watches that a check serves. */
const targetSchema = z.object({
  watchId: z.string(),
  revision: z.number(),
  /** Of two checks of one watch, the later has the higher order. */
  order: z.number(),
  /**
   * The number of the latest manual check (or one-off job) requested when the check was planned.
   */
  look: z.number(),
});
export type Target = z.infer<typeof targetSchema>;

/** Fetch one page, and read it once per selection. */
export const crawlSchema = z.object({
  /** Follows the check through all four services and their logs. */
  checkId: z.string(),
  /** A check that starts later could outlast its claim, and so run twice at once. */
  startBy: z.number(),
  request: requestSchema,
  /** Missing means `default`, or the browser if the request asks for it. */
  fetcher: fetcherSchema.optional(),
  /** The watch's encrypted session. A request that keeps one is never shared. */
  session: z.string().optional(),
  /** The chat whose share of the crawler the check uses. */
  chatId: z.number().optional(),
  /** Whether a person waits for the result. If it is missing, the job's queue decides. */
  isInteractive: z.boolean().optional(),
  /** Set for a one-off job. It has one part, and its result goes to the `errands` queue. */
  errand: oneOffJobSchema.optional(),
  /** One part for each distinct selection and fingerprint. */
  parts: z.array(
    z.object({
      selection: taskSchema,
      /** The fingerprint of the targets' baseline. If the page matches it, nothing is compared. */
      known: fingerprintSchema.optional(),
      targets: z.array(targetSchema),
    }),
  ),
  /** For a conditional request. Set only if the baselines of all parts came from the same body. */
  validators: validatorsSchema.optional(),
});
export type Crawl = z.infer<typeof crawlSchema>;

export const compareSchema = z.object({
  checkId: z.string(),
  host: z.string(),
  /** The host of the check's last request, if that was another than `host`. */
  redirectHost: z.string().optional(),
  targets: z.array(targetSchema),
  /** Null if the crawler returned the check without running it. */
  result: resultSchema.nullable(),
  /** The fingerprint of this reading. */
  trace: fingerprintSchema.optional(),
  /** The reading changed although the site's ETag or Last-Modified did not. */
  validatorsLie: z.literal(true).optional(),
  fetcher: fetcherSchema.optional(),
  /** The session after the check, for the planner. */
  session: z.string().optional(),
  /** A JPEG of where the steps ended. */
  picture: z.base64().optional(),
});
export type Compare = z.infer<typeof compareSchema>;

export const jobResultSchema = compareSchema.extend({
  /** The type of the one-off job. */
  errand: oneOffJobSchema,
  result: z.union([resultSchema, pictureResultSchema]).nullable(),
});
export type JobResult = z.infer<typeof jobResultSchema>;

/** What the planner needs to know to set a watch's next check. */
const verdictSchema = z.object({
  scheduleId: z.string(),
  /** Failed checks in a row. */
  failures: z.number(),
  /** The number of the latest manual check (or one-off job) that has been answered. */
  lookAnswered: z.number(),
  /**
   * Reading the page hit a time or memory limit, so this watch must not share a check with others.
   */
  isCostly: z.boolean().optional(),
  /** Run a confirmation after this delay. */
  secondLookMs: z.number().optional(),
  /**
   * The selector matches nothing, so the next check should search for the element with this
   * signature.
   */
  landmark: elementSignatureSchema.optional(),
  /**
   * The baseline's fingerprint. Set only when nothing is pending, because a match skips the
   * comparator.
   */
  trace: fingerprintSchema.optional(),
  /** The fingerprint matched, so this verdict comes from the crawler and nothing was compared. */
  isUnchanged: z.literal(true).optional(),
  validatorsLie: z.literal(true).optional(),
  /** The baseline has no product, so later checks can skip product detection. */
  isText: z.literal(true).optional(),
  /** How to fetch the page from now on. Missing means as before. */
  fetcher: fetcherSchema.optional(),
  /** That fetcher is to be tried at once. */
  isRetry: z.literal(true).optional(),
});
export type Verdict = z.infer<typeof verdictSchema>;

/** A check has ended, so the planner can release its claims and its slot at the host. */
const checkEndSchema = z.object({
  checkId: z.string(),
  host: z.string(),
  /** If set, `contact` is about this host, and `host` answered with a redirect. */
  redirectHost: z.string().optional(),
  /**
   * How the host responded. `slow-down` is a 429, or a 503 with Retry-After. `none` means that no
   * request was made.
   */
  contact: z.enum(['answered', 'slow-down', 'silent', 'none']),
  /** The wait that the site asked for. With `none`, what is left of an earlier one. */
  retryAfterMs: z.number().optional(),
  /** False if the crawler returned the check without running it. */
  done: z.boolean(),
  verdicts: z.array(verdictSchema),
  /** The session to keep for the watch that the verdict is about. */
  session: z.string().optional(),
  /** It comes from a region and matches no claim, so it counts only if the check holds a slot. */
  isUnverified: z.literal(true).optional(),
});
export type CheckEnd = z.infer<typeof checkEndSchema>;

export const checkedSchema = z.union([
  z.object({
    ends: z.array(checkEndSchema),
    /** From another planner: it has made these schedules due. */
    due: z.array(dueSchema).optional(),
  }),
  // Format 2 sent each end by itself.
  checkEndSchema.transform((end) => ({ ends: [end], due: undefined })),
]);
export type Checked = z.infer<typeof checkedSchema>;

/** A confirmation is due. `order` is that of the check that asked for it. */
export const confirmationSchema = z.object({
  checkId: z.string(),
  schedules: z.array(z.object({ id: z.string(), order: z.number() })),
});
export type Confirmation = z.infer<typeof confirmationSchema>;

/** A chat has pending alerts. They are in the outboxes of its watches. */
export const notifySchema = z.object({ checkId: z.string(), chatId: z.number() });

export const keyRequestSchema = z.object({
  crawlerId: z.uuid(),
  publicKey: z.string(),
  /** The headers that the crawler needs to open, and the watch that they belong to. */
  sealed: z.string().optional(),
  watchId: z.string().max(100).optional(),
  /** The answer repeats it, since a crawler may have many requests open. */
  requestId: z.uuid().optional(),
});
export type KeyRequest = z.infer<typeof keyRequestSchema>;

export const keyGrantSchema = z.object({
  wrapped: z.base64(),
  resealed: z.string().optional(),
  requestId: z.uuid().optional(),
  /** These are not the headers of a watch in the crawler's region. */
  isRefused: z.literal(true).optional(),
});
