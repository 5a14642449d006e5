import { z } from 'zod';
import { offerSchema } from '../check/product.js';
import { kindSchema } from '../check/reading.js';
import { model } from './collection.js';

/** Lines that were replaced in one place, and the unchanged line above them. */
const hunkSchema = z.object({
  above: z.string().nullable(),
  removed: z.array(z.string()),
  added: z.array(z.string()),
  /** Where each added line leads, when the lines are a feed's items. */
  links: z.array(z.string().nullable()).optional(),
});
export type Hunk = z.infer<typeof hunkSchema>;
export const diffSchema = z.array(hunkSchema);

/** How a value moved. On a price watch that is the whole news, and no diff is shown. */
export const moveSchema = z.object({
  before: offerSchema,
  after: offerSchema,
  lowestSince: z.number().nullable(),
  isWholeNews: z.boolean(),
});

/** Written by the comparator: a watch's history, one document per change. */
const changeSchema = z.object({
  id: z.string(),
  watchId: z.string(),
  /** The number of the alert that told of it. */
  seq: z.number(),
  at: z.number(),
  diff: diffSchema,
  kind: kindSchema.optional(),
  move: moveSchema.optional(),
});
export type Change = z.infer<typeof changeSchema>;
export const changes = model('changes', changeSchema, [['watchId', 'seq'], ['at']], ['diff']);

export const changeId = (watchId: string, seq: number): string => `${watchId}:${seq}`;
