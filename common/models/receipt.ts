import { z } from 'zod';
import { model } from './collection.js';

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
