import { z } from 'zod';
import { model } from './model.js';

/** Written by the in-process bus, which has nowhere else to keep a message that it gave up on. */
const parkedSchema = z.object({
  id: z.string(),
  queue: z.string(),
  reason: z.string(),
  at: z.number(),
  body: z.string(),
  /** An operator has asked for it to be tried again. */
  replay: z.boolean(),
});
export const parked = model('parked', parkedSchema, [['replay']]);
