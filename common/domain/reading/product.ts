import { z } from 'zod';

/** Null is "unknown", which is neither 0 nor out of stock. */
export const offerSchema = z.object({
  price: z.number().nullable(),
  /** An ISO code. */
  currency: z.string().nullable(),
  inStock: z.boolean().nullable(),
  /** It can be ordered, but is not there yet. `inStock` is then false. */
  preOrder: z.literal(true).optional(),
});
export type Offer = z.infer<typeof offerSchema>;

export const productSchema = offerSchema.extend({
  name: z.string(),
  /** The variant that the address names, such as "Blue, 1.7 l". */
  variant: z.string().optional(),
  /** Prices of this product that were passed over: of other variants, or in stale structured data. */
  otherPrices: z.array(z.number()).optional(),
});
export type Product = z.infer<typeof productSchema>;
