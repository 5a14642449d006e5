import { z } from 'zod';

/** Null is "unknown", which is neither 0 nor out of stock. */
export const offerSchema = z.object({
  price: z.number().nullable(),
  /** An ISO code. */
  currency: z.string().nullable(),
  inStock: z.boolean().nullable(),
});
export type Offer = z.infer<typeof offerSchema>;

export const productSchema = offerSchema.extend({ name: z.string() });
export type Product = z.infer<typeof productSchema>;
