import { z } from 'zod';
import { diffSchema } from '../domain/diff.js';
import { choiceSchema } from '../domain/reading/element-signature.js';
import { failureSchema } from '../domain/reading/failure.js';
import { offerSchema } from '../domain/reading/product.js';
import { kindSchema, placesSchema } from '../domain/reading/reading.js';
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

/** Written by the comparator: a watch's latest screenshot under the watch's id, and a change's picture under its `changeId`. */
export const pictures = model(
  'pictures',
  z.object({
    id: z.string(),
    jpeg: z.string(),
    watchId: z.string().optional(),
    seq: z.number().optional(),
  }),
  [['watchId', 'seq']],
);

/** Written by the comparator, under the watch's id: its page as the web app's picker shows it. */
export const outlines = model(
  'outlines',
  z.object({
    id: z.string(),
    at: z.number(),
    /** The number of the search that gave it. */
    search: z.number(),
    parts: z.array(choiceSchema),
    failure: failureSchema.nullable(),
    /** Null if none could be taken. */
    picture: placesSchema.extend({ jpeg: z.string() }).nullish(),
  }),
  [['at']],
  ['parts'],
);
