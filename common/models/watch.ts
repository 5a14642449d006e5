import { z } from 'zod';
import { conditionSchema } from '../domain/conditions/condition.js';
import { filtersSchema } from '../domain/noise/ignore-rule.js';
import { searchSchema } from '../domain/reading/element-signature.js';
import { marksSchema, requestSchema, selectionSchema } from '../domain/reading/request.js';
import { timetableSchema } from '../domain/time/timetable.js';
import { model } from './model.js';

/** A check that a person is waiting for, and the message that its answer replaces. */
const manualCheckSchema = z.object({
  number: z.number(),
  reason: z.enum(['added', 'edited', 'asked']),
  /** It is one of many, or came through the API, and is answered only if it fails. */
  isQuiet: z.literal(true).optional(),
  messageId: z.number().nullable(),
});
export type ManualCheck = z.infer<typeof manualCheckSchema>;

/** A group or a channel that gets a watch's changes, for as long as this user administers it. */
const destinationSchema = z.object({
  chatId: z.number(),
  threadId: z.number().nullable(),
  title: z.string(),
  userId: z.number(),
});

/** What a wish or a command for many watches can change. */
const undoableSchema = z
  .object({
    status: z.enum(['active', 'paused']),
    intervalMs: z.number(),
    timetable: timetableSchema.nullable(),
    when: z.array(conditionSchema),
    tags: z.array(z.string()),
    snoozedUntil: z.number(),
    binnedUntil: z.number().nullable(),
    /** Stands for `request.via`. The rest of the request may be edited before the Undo. */
    via: z.string().nullable(),
  })
  .partial();
export type Undoable = z.infer<typeof undoableSchema>;

export const undoableOf = (fields: object): Undoable => undoableSchema.parse(fields);

/** The fields of the watch that these values set. The same route is left out, to keep the baseline. */
export const fieldsOf = (
  { request }: Watch,
  { via, ...rest }: Undoable,
): Omit<Undoable, 'via'> & Partial<Pick<Watch, 'request'>> =>
  via === undefined || via === (request.via ?? null)
    ? rest
    : { ...rest, request: { ...request, via: via ?? undefined } };

/** Written by the bot. */
const watchSchema = z.object({
  id: z.string(),
  chatId: z.number(),
  /** The 3 of /w3. */
  number: z.number(),
  name: z.string().nullable(),
  request: requestSchema,
  selection: selectionSchema,
  intervalMs: z.number(),
  /** It takes the place of the interval. */
  timetable: timetableSchema.nullable().default(null),
  status: z.enum(['active', 'paused', 'removed']),
  /** Its chat is stopped or gone, or the watch has been removed and can still be restored. */
  suspended: z.boolean(),
  /** The watch was removed, and can be restored until this time. */
  binnedUntil: z.number().nullable().default(null),
  /** The forum topic in which it was added. */
  threadId: z.number().nullable().default(null),
  sendTo: destinationSchema.nullable().default(null),
  urgent: z.boolean().default(false),
  snoozedUntil: z.number().default(0),
  /** Goes up when the request or the selection changes, which discards the baseline. */
  revision: z.number(),
  /** Goes up with every change that the other services must hear of. */
  edit: z.number(),
  /** The latest few manual checks, oldest first. */
  looks: z.array(manualCheckSchema),
  /** Counts the pictures that were asked for. */
  pictures: z.number().default(0),
  /** The last picture was requested for an alert, so it goes to the same chat as that alert. */
  isPictureOfAlert: z.boolean().default(false),
  /** The parts to mark on the last picture that was requested. */
  marks: marksSchema.optional(),
  /** The last search, and the message that its answer replaces. */
  search: searchSchema
    .extend({ number: z.number(), messageId: z.number().nullable() })
    .nullable()
    .default(null),
  /** The text that the watched part was found by. */
  sought: z.string().nullable().default(null),
  /** The selector from before a repair, for Undo. */
  formerSelector: z.string().nullable().default(null),
  filters: filtersSchema.prefault({}),
  /** With any of these, a change alerts only if one of them fires. */
  when: z.array(conditionSchema).default([]),
  /** The rules that were last offered as buttons, which are too small to hold them. */
  offered: z.array(conditionSchema).default([]),
  tags: z.array(z.string()).default([]),
  /** For each of the last few Undo buttons, the values from before. */
  undo: z.array(z.object({ id: z.string(), before: undoableSchema })).default([]),
  /** Nothing of it goes to the language model. */
  noModel: z.boolean().default(false),
  /** A hash of its sealed secrets, if their owner has agreed that its text may go to the language model. */
  modelConsent: z.string().nullable().default(null),
  /** Each change alert is followed by a picture. */
  withPictures: z.boolean().default(false),
  /** When to publish its `config` message (again). Null once the other services have caught up. */
  announceAt: z.number().nullable(),
  createdAt: z.number(),
});
export type Watch = z.infer<typeof watchSchema>;
export const watches = model('watches', watchSchema, [
  ['chatId', 'number'],
  ['announceAt'],
  ['binnedUntil'],
]);

/** True unless the user has removed the watch. */
export const isKept = (watch: Watch): boolean =>
  watch.status !== 'removed' && watch.binnedUntil === null;

export const isRunning = (watch: Watch): boolean => watch.status === 'active' && !watch.suspended;

export const lastManualCheck = (watch: Watch): number => watch.looks.at(-1)?.number ?? 0;
