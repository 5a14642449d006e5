import { z } from 'zod';

/** When, the value, and whether it was in stock. A point is added only when one of them changes. */
const pointSchema = z.tuple([z.number(), z.number().nullable(), z.boolean().nullable()]);
export type Point = z.infer<typeof pointSchema>;

/** A watch's value over time. It outlasts an edit that leaves its `subject` as it was. */
export const seriesSchema = z.object({
  subject: z.string().default(''),
  currency: z.string().nullable().default(null),
  points: z.array(pointSchema).default([]),
});
export type Series = z.infer<typeof seriesSchema>;
