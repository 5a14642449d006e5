import { z } from 'zod';
import { alertSchema } from './alert.js';
import { model, type Model } from './model.js';
import { heldSchema } from './noise.js';

/** Written by the bot: how much of a watch's outbox Telegram has accepted. */
const receiptSchema = z.object({
  /** The watch's id. */
  id: z.string(),
  /** Every alert up to this one has been delivered or deferred. */
  seq: z.number(),
  /** Greater than `seq` while an alert's text has been sent and its attachment has not. */
  textSeq: z.number(),
  /** The number of the last manual check whose answer was shown. */
  look: z.number(),
  /** Every alert up to this one is queued for the chat's webhook. */
  postSeq: z.number().default(0),
  /** The last few alerts that the language model held back, newest first. */
  held: z.array(heldSchema).optional(),
});
export type Receipt = z.infer<typeof receiptSchema>;
export const receipts = model('receipts', receiptSchema);

const queuedSchema = z.object({
  id: z.string(),
  /** The chat that owns the watch. */
  chatId: z.number(),
  /** The chat that receives it, or whose webhook does. With `via`, it names the destination. */
  to: z.string(),
  /** When it was queued. The value is unique, so it is also the sort key. */
  order: z.number(),
});

const mergedSchema = z.object({
  /** How many alerts it stands for. */
  count: z.number(),
  /** Part of their net change was too large to keep. */
  isCut: z.boolean(),
});
export type Merged = z.infer<typeof mergedSchema>;

/** An alert that goes to Telegram later, or to another chat. */
const deferredAlertSchema = queuedSchema.extend({
  via: z.literal('telegram'),
  watchId: z.string(),
  dueAt: z.number(),
  /** It was delayed by quiet hours, a digest or a snooze, so it is sent in a summary. */
  wasHeld: z.boolean(),
  /** Its text has been sent, and its attachment has not. */
  isTextOut: z.boolean(),
  alert: alertSchema,
  merged: mergedSchema.optional(),
  /** The alerts that were merged into it may still be in the queue. `replaces` has their ids. */
  isMerging: z.literal(true).optional(),
  replaces: z.array(z.string()).optional(),
});
export type DeferredAlert = z.infer<typeof deferredAlertSchema>;

/** A request that a chat's webhook has not accepted yet. */
const postSchema = queuedSchema.extend({
  via: z.literal('webhook'),
  /** Null while it waits for an earlier post, so that a long backlog costs nothing to poll. */
  dueAt: z.number().nullable(),
  /** The id that the endpoint sees. */
  postId: z.string(),
  body: z.string(),
  /** The alert that it was made from. A test has none. */
  source: z.object({ watchId: z.string(), seq: z.number() }).optional(),
});
export type Post = z.infer<typeof postSchema>;

const deliverySchema = z.discriminatedUnion('via', [deferredAlertSchema, postSchema]);
export type Delivery = z.infer<typeof deliverySchema>;

/**
 * Written by the bot: the delivery queue. An alert is copied here before it is acknowledged, so that
 * a destination that must wait does not block the outbox.
 */
export const deliveries: Model<Delivery> = {
  name: 'deliveries',
  schema: deliverySchema,
  indexes: [
    ['via', 'dueAt'],
    ['via', 'to', 'dueAt'],
    ['via', 'to', 'order'],
    ['chatId', 'via', 'order'],
    ['watchId'],
    ['isMerging'],
  ],
  packed: ['alert'],
};

/** One alert can be both deferred and posted, so the two need different ids in the queue. */
export const newPost = (
  post: Pick<Post, 'postId' | 'chatId' | 'order' | 'body' | 'source'>,
): Post => ({
  ...post,
  id: `post:${post.postId}`,
  via: 'webhook',
  to: String(post.chatId),
  dueAt: Math.floor(post.order),
});

/** The two queues of formats 1 and 2. A migration moves what they hold to `deliveries`. */
export const letters = model('letters', deferredAlertSchema.omit({ via: true }), [], ['alert']);
export const posts = model(
  'posts',
  postSchema.pick({ id: true, chatId: true, order: true, body: true }),
);
