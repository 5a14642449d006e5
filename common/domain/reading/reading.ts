import { z } from 'zod';
import { choiceSchema, elementSignatureSchema } from './element-signature.js';
import { failureSchema } from './failure.js';
import { productSchema } from './product.js';

export const kindSchema = z.enum(['html', 'json', 'feed', 'pdf', 'text', 'binary']);

const itemSchema = z.object({ id: z.string(), title: z.string(), link: z.string().nullable() });
export type Item = z.infer<typeof itemSchema>;

/** What a watch sees on its page. */
export const readingSchema = z.object({
  kind: kindSchema,
  title: z.string(),
  /** One line per block, with no empty lines. */
  text: z.string(),
  /** A feed's items. Item n belongs to line n of `text`. */
  items: z.array(itemSchema).optional(),
  /** The feed that the page announces. */
  feedUrl: z.string().optional(),
  /** The page names no encoding, and this one was detected. */
  guessedEncoding: z.string().optional(),
  /**
   * Hashes of the boilerplate lines (menus, footers) left out of `text`. With them, a line that
   * moves between content and boilerplate is not a change.
   */
  furniture: z.array(z.number()).optional(),
  /** The product, if this is a shop's page and the watch has no selector. */
  product: productSchema.optional(),
  /** The signature of the selected element. */
  landmark: elementSignatureSchema.optional(),
  /**
   * The new selector, if the old one matched nothing and the element was found by its signature.
   */
  repairedSelector: z.string().optional(),
  /** The result of a search. */
  choices: z.array(choiceSchema).optional(),
});
export type Reading = z.infer<typeof readingSchema>;

const failedSchema = z.object({ type: z.literal('failure'), failure: failureSchema });

export const resultSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('reading'), reading: readingSchema }),
  failedSchema,
]);
export type Result = z.infer<typeof resultSchema>;

export const pictureResultSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('picture'), jpeg: z.base64() }),
  failedSchema,
]);
export type PictureResult = z.infer<typeof pictureResultSchema>;

export const succeeded = (reading: Reading): Result => ({ type: 'reading', reading });
