import { z } from 'zod';
import { diffSchema } from '../domain/diff.js';
import { offerSchema } from '../domain/reading/product.js';
import { kindSchema } from '../domain/reading/reading.js';
import { model } from './model.js';

/** How a price or a watched number changed. */
export const moveSchema = z.object({
  before: offerSchema,
  after: offerSchema,
  /** After a drop: the time since which the value has not been this low. */
  lowestSince: z.number().nullable(),
  /** True for a price watch, whose alert shows no diff. */
  isWholeNews: z.boolean(),
});

/** The watched text before a change and after it. See `packVersion`. */
export const versionsSchema = z.object({ before: z.string(), after: z.string() });

/** Written by the comparator: a watch's history, one document per change. */
const changeSchema = z.object({
  id: z.string(),
  watchId: z.string(),
  /** The `seq` of its alert. */
  seq: z.number(),
  at: z.number(),
  diff: diffSchema,
  kind: kindSchema.optional(),
  move: moveSchema.optional(),
  versions: versionsSchema.optional(),
});
export type Change = z.infer<typeof changeSchema>;
export const changes = model('changes', changeSchema, [['watchId', 'seq'], ['at']], ['diff']);

export const changeId = (watchId: string, seq: number): string => `${watchId}:${seq}`;

/** Written by the comparator: a watch's latest picture, under the watch's id. */
export const pictures = model('pictures', z.object({ id: z.string(), jpeg: z.string() }));
