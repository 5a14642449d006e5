import { z } from 'zod';
import { conditionSchema } from '../domain/conditions/condition.js';
import { diffSchema } from '../domain/diff.js';
import { choiceSchema, searchSchema } from '../domain/reading/element-signature.js';
import { failureSchema } from '../domain/reading/failure.js';
import { fetcherSchema } from '../domain/reading/fetcher.js';
import { previewSchema } from '../domain/reading/preview.js';
import { kindSchema, unreadSchema } from '../domain/reading/reading.js';
import { changeId, moveSchema, versionsSchema, type Change } from './change.js';
import { heldSchema } from './noise.js';

/**
 * The outcome of a manual check. Here and in `newsSchema`, `sight` is the preview of the reading.
 */
const answerSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.enum(['first', 'unchanged']),
    sight: previewSchema,
    held: z.array(heldSchema).optional(),
    switchedTo: fetcherSchema.optional(),
  }),
  z.object({ type: z.literal('changed') }),
  z.object({ type: z.literal('failure'), failure: failureSchema }),
]);
export type Answer = z.infer<typeof answerSchema>;

const newsSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('change'),
    /**
     * Saved here in the same write as the baseline. It becomes null once it has moved to the
     * history.
     */
    diff: diffSchema.nullable(),
    /** Ask the user whether returns to an earlier version should keep alerting. */
    asksAboutFlips: z.literal(true).optional(),
    /** The /when conditions that fired. */
    fired: z.array(conditionSchema).optional(),
    /** A rule cannot be judged on this page, so every change alerts. */
    isUnfiltered: z.literal(true).optional(),
    move: moveSchema.optional(),
    /** Every item of the list is new, so some may have been missed. */
    allNew: z.object({ hasNextPage: z.boolean() }).optional(),
    /** Added by the bot, from the language model's answer. */
    review: z
      .object({
        summary: z.string().optional(),
        /** There is a rule in the user's own words, and the model gave no verdict on it. */
        isUnjudged: z.literal(true).optional(),
        /** The chat has not been told yet that page text goes to the model. */
        isFirst: z.literal(true).optional(),
      })
      .optional(),
  }),
  /** The answer to a manual check. `look` is the number of that check. */
  z.object({ type: z.literal('answer'), look: z.number(), answer: answerSchema }),
  z.object({ type: z.literal('failing'), failure: failureSchema }),
  /** With `route`, it is the watch's region or proxy that is back. */
  z.object({ type: z.literal('back'), downMs: z.number(), route: z.string().optional() }),
  /** The first reading of a watch that had only ever failed. */
  z.object({ type: z.literal('appeared'), sight: previewSchema }),
  /** All of the watched text is volatile: it changes at every fetch. */
  z.object({ type: z.literal('restless') }),
  /** The watch sees only part of its page. `list`: a price watch whose page is a list of products. */
  z.object({
    type: z.literal('partial'),
    limit: z.union([unreadSchema, z.object({ type: z.literal('list') })]),
  }),
  /**
   * The page is read in another way now. `diff` is how the two ways' readings differ, which may or
   * may not be a change of the page. `fetcher` is set the first time that one is used.
   */
  z.object({
    type: z.literal('switched'),
    fetcher: fetcherSchema.optional(),
    diff: diffSchema.optional(),
  }),
  /** The watched element was found again. The bot saves this selector when it handles the alert. */
  z.object({
    type: z.literal('repaired'),
    selector: z.string(),
    revision: z.number(),
    sight: previewSchema,
  }),
  /** The picture itself is in `pictures`. */
  z.object({ type: z.literal('picture'), failure: failureSchema.nullable() }),
  /** The result of a search. If there is only one choice, the bot applies it. */
  z.object({
    type: z.literal('found'),
    number: z.number(),
    search: searchSchema,
    choices: z.array(choiceSchema),
    failure: failureSchema.nullable(),
  }),
  /** Our own network went down, or came back. A chat is told of each outage once. */
  z.object({ type: z.literal('outage'), since: z.number(), over: z.boolean() }),
]);
export type News = z.infer<typeof newsSchema>;
export type NewsOf<T extends News['type']> = Extract<News, { type: T }>;

/** An entry in a watch's outbox, to be sent to its chat. */
export const alertSchema = z.object({
  /** Counts up per watch. */
  seq: z.number(),
  at: z.number(),
  checkId: z.string(),
  url: z.string(),
  title: z.string(),
  kind: kindSchema.optional(),
  /** It came from a manual check, so quiet hours, the digest and snoozes do not delay it. */
  isAsked: z.literal(true).optional(),
  /** A picture from `pictures` follows it: of where the steps ended, or of a change before and after. */
  hasPicture: z.literal(true).optional(),
  /** A change's picture, until it is saved in `pictures`. It is never stored in the outbox. */
  picture: z.string().optional(),
  /** The page was fetched with a user's secrets. */
  isPrivate: z.literal(true).optional(),
  /** The text before and after a change, until the change has moved to the history. */
  versions: versionsSchema.optional(),
  news: newsSchema,
});
export type Alert = z.infer<typeof alertSchema>;

/** The history entry for an alert, if it is a change whose diff is still in the outbox. */
export function changeIn(
  watchId: string,
  { seq, at, kind, versions, news }: Alert,
): Change | undefined {
  if (news.type !== 'change' || !news.diff) return undefined;
  return {
    id: changeId(watchId, seq),
    watchId,
    seq,
    at,
    kind,
    diff: news.diff,
    move: news.move,
    versions,
  };
}
