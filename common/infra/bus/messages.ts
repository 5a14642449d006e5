import { z } from 'zod';
import { elementSignatureSchema } from '../../domain/reading/element-signature.js';
import { fingerprintSchema, validatorsSchema } from '../../domain/reading/fingerprint.js';
import { pictureResultSchema, resultSchema } from '../../domain/reading/reading.js';
import { requestSchema, taskSchema } from '../../domain/reading/request.js';
import { oneOffJobSchema } from '../../models/one-off-job.js';

/** Sent as `v` in every message. A change that older code cannot read raises it. */
export const MESSAGE_VERSION = 1;

/** A watch was added, changed or removed. The store says how. */
export const configSchema = z.object({ watchId: z.string() });

/** One watch's part in a check. */
const targetSchema = z.object({
  watchId: z.string(),
  revision: z.number(),
  /** Of two checks of one watch, the later has the higher order. */
  order: z.number(),
  /** The last look that had been asked for when the check was planned. */
  look: z.number(),
});
export type Target = z.infer<typeof targetSchema>;

/** Fetch one page, and read it once per selection. */
export const crawlSchema = z.object({
  /** Follows the check through all four services and their logs. */
  checkId: z.string(),
  /** Begun any later, the check could outlive its claim and so be in flight twice. */
  startBy: z.number(),
  request: requestSchema,
  /** An errand has one part, and its result goes to the `errands` queue. */
  errand: oneOffJobSchema.optional(),
  /** `known` is what the baseline of each of its targets came from. */
  parts: z.array(
    z.object({
      selection: taskSchema,
      known: fingerprintSchema.optional(),
      targets: z.array(targetSchema),
    }),
  ),
  /** Given only if every part knows the body that these stand for. */
  validators: validatorsSchema.optional(),
});
export type Crawl = z.infer<typeof crawlSchema>;

export const compareSchema = z.object({
  checkId: z.string(),
  host: z.string(),
  targets: z.array(targetSchema),
  /** Null when the crawler gave the check back undone. */
  result: resultSchema.nullable(),
  trace: fingerprintSchema.optional(),
  /** The reading has changed, and the site's validators have not. */
  validatorsLie: z.literal(true).optional(),
});
export type Compare = z.infer<typeof compareSchema>;

export const jobResultSchema = compareSchema.extend({
  errand: oneOffJobSchema,
  result: z.union([resultSchema, pictureResultSchema]).nullable(),
});
export type JobResult = z.infer<typeof jobResultSchema>;

/** What the planner needs to know to set a watch's next check. */
const verdictSchema = z.object({
  scheduleId: z.string(),
  /** Failed checks in a row. */
  failures: z.number(),
  lookAnswered: z.number(),
  /** Reading it ran into a limit, so it must not share a check with other watches. */
  isCostly: z.boolean().optional(),
  /** Look again after this long. */
  secondLookMs: z.number().optional(),
  /** The selector matches nothing, and the next check is to look for this element. */
  landmark: elementSignatureSchema.optional(),
  /** What the baseline came from. Given only if the same again would change nothing. */
  trace: fingerprintSchema.optional(),
  /** It is the crawler's: the check met what was known, and nothing was compared. */
  isUnchanged: z.literal(true).optional(),
  validatorsLie: z.literal(true).optional(),
  /** Its baseline is no product, so no check need look for one. */
  isText: z.literal(true).optional(),
});
export type Verdict = z.infer<typeof verdictSchema>;

/** A check is over, so its claims and its place at the host are free. */
export const checkedSchema = z.object({
  checkId: z.string(),
  host: z.string(),
  contact: z.enum(['answered', 'slow-down', 'silent', 'none']),
  retryAfterMs: z.number().optional(),
  /** False when the check was given back undone. */
  done: z.boolean(),
  verdicts: z.array(verdictSchema),
});
export type Checked = z.infer<typeof checkedSchema>;

/** The wait for a second look is over. `order` is that of the check that asked for it. */
export const confirmationSchema = z.object({
  checkId: z.string(),
  schedules: z.array(z.object({ id: z.string(), order: z.number() })),
});
export type Confirmation = z.infer<typeof confirmationSchema>;

/** A chat is owed something. The outboxes of its watches say what. */
export const notifySchema = z.object({ checkId: z.string(), chatId: z.number() });

export const keyRequestSchema = z.object({ crawlerId: z.uuid(), publicKey: z.string() });
export const keyGrantSchema = z.object({ wrapped: z.base64() });
