import { z } from 'zod';
import { alertSchema } from './alert.js';
import { model } from './model.js';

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
});
export type Receipt = z.infer<typeof receiptSchema>;
export const receipts = model('receipts', receiptSchema);

/**
 * Written by the bot: an alert that goes out later, or to another chat. It is copied here with its
 * diff before it is acknowledged, so that it does not block the outbox. The collection is named
 * `letters`.
 */
const deferredAlertSchema = z.object({
  id: z.string(),
  watchId: z.string(),
  /** `chatId` is the chat that owns the watch, and `to` is the chat that receives the alert. */
  chatId: z.number(),
  to: z.string(),
  order: z.number(),
  dueAt: z.number(),
  /** It was delayed by quiet hours, a digest or a snooze, so it is sent in a summary. */
  wasHeld: z.boolean(),
  /** Its text has been sent, and its attachment has not. */
  isTextOut: z.boolean(),
  alert: alertSchema,
});
export type DeferredAlert = z.infer<typeof deferredAlertSchema>;
export const deferredAlerts = model(
  'letters',
  deferredAlertSchema,
  [['dueAt'], ['to', 'order'], ['chatId', 'order'], ['watchId']],
  ['alert'],
);

/** Written by the bot: an alert that a chat's webhook has not accepted yet. */
const postSchema = z.object({
  id: z.string(),
  chatId: z.number(),
  /** When it was queued. The value is unique, so it is also the sort key. */
  order: z.number(),
  body: z.string(),
});
export const posts = model('posts', postSchema, [['chatId', 'order']]);
