import { z } from 'zod';

/** Time, value and stock status. A point is added only when the value or the stock changes. */
const pointSchema = z.tuple([z.number(), z.number().nullable(), z.boolean().nullable()]);
export type Point = z.infer<typeof pointSchema>;

/**
 * A watch's value over time. It survives edits that keep `subject`, a hash of the URL and the
 * selector.
 */
export const seriesSchema = z.object({
  subject: z.string().default(''),
  currency: z.string().nullable().default(null),
  points: z.array(pointSchema).default([]),
});
export type Series = z.infer<typeof seriesSchema>;
