import { z } from 'zod';
import { offerSchema } from '../domain/reading/product.js';
import { kindSchema } from '../domain/reading/reading.js';
import { model } from './model.js';
import { diffSchema } from '../domain/diff.js';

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

/** Written by the comparator: a watch's latest picture, under the watch's id. */
export const pictures = model('pictures', z.object({ id: z.string(), jpeg: z.string() }));
