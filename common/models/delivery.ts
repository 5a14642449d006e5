import { z } from 'zod';
import { alertSchema } from './alert.js';
import { model } from './model.js';

/** Written by the bot: how much of a watch's outbox Telegram has accepted. */
const receiptSchema = z.object({
  /** The watch's id. */
  id: z.string(),
  /** Every alert up to this one is delivered, or is in `letters`. */
  seq: z.number(),
  /** Runs ahead of `seq` while an alert's text is out and its attachment is not. */
  textSeq: z.number(),
  /** The last look whose answer was shown. */
  look: z.number(),
  /** Every alert up to this one is queued for the chat's webhook. */
  postSeq: z.number().default(0),
});
export type Receipt = z.infer<typeof receiptSchema>;
export const receipts = model('receipts', receiptSchema);

/**
 * Written by the bot: an alert that goes out later, or to another chat. It is saved here, diff and
 * all, before it leaves its outbox, so that it holds up nothing that comes after it.
 */
const deferredAlertSchema = z.object({
  id: z.string(),
  watchId: z.string(),
  /** The watch's own chat, and the one that this is for. */
  chatId: z.number(),
  to: z.string(),
  order: z.number(),
  dueAt: z.number(),
  wasHeld: z.boolean(),
  /** Its message is out, and the file that goes with it is not. */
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
  /** When it was queued, made unique so that it gives the order too. */
  order: z.number(),
  body: z.string(),
});
export const posts = model('posts', postSchema, [['chatId', 'order']]);
