import { z } from 'zod';
import { layoutSchema, regionSchema } from './blocks.js';
import { choiceSchema, elementSignatureSchema } from './element-signature.js';
import { failureSchema } from './failure.js';
import { listSchema } from './list.js';
import { productSchema } from './product.js';

export const kindSchema = z.enum([
  'html',
  'json',
  'feed',
  'pdf',
  'word',
  'excel',
  'calendar',
  'text',
  'binary',
]);

const itemSchema = z.object({
  id: z.string(),
  title: z.string(),
  link: z.string().nullable(),
  /** A feed entry's text, without the middle if it is long. Format 2 has none, nor has the end of a huge feed. */
  summary: z.string().optional(),
  /** A hash of the words of the whole text; then, after a space, one of the middle if that is left out. */
  summaryHash: z.string().optional(),
});
export type Item = z.infer<typeof itemSchema>;

/** Much of the page is where this watch does not read: in another site's frame, or drawn by scripts. */
export const unreadSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('frame'), url: z.string(), hasFailed: z.literal(true).optional() }),
  z.object({ type: z.literal('scripts') }),
  /** The picture for /visual ends before the watched part does. */
  z.object({ type: z.literal('tall') }),
]);
export type Unread = z.infer<typeof unreadSchema>;

/** In pixels. */
export const boxSchema = z.object({
  x: z.number(),
  y: z.number(),
  width: z.number(),
  height: z.number(),
});
export type Box = z.infer<typeof boxSchema>;

/** A picture's size, and where each of the marked parts is on it. Null for one that is not shown. */
export const placesSchema = z.object({
  width: z.number(),
  height: z.number(),
  boxes: z.array(boxSchema.nullable()),
});

/** What a watch sees on its page. */
export const readingSchema = z.object({
  kind: kindSchema,
  title: z.string(),
  /** One line per block, with no empty lines. */
  text: z.string(),
  /** A feed's items. Item n belongs to line n of `text`. */
  items: z.array(itemSchema).optional(),
  /** The items that its lines make up. A reading of JSON always has it, unless it is from format 2. */
  list: listSchema.optional(),
  /** The feed that the page announces. */
  feedUrl: z.string().optional(),
  /** The page names no encoding, and this one was detected. */
  guessedEncoding: z.string().optional(),
  /** The headings, links, pictures and states of an HTML page's lines. Format 2 has none. */
  layout: layoutSchema.optional(),
  /** The menus, footers and side boxes that `text` leaves out, if the watch has no selector. */
  boilerplate: regionSchema.optional(),
  /** In format 2, in the place of `boilerplate`: the hashes of its lines. */
  furniture: z.array(z.number()).optional(),
  /** The product, if this is a shop's page and the watch has no selector. */
  product: productSchema.optional(),
  /** In the place of `product`, if the page is a list or may be one. The user can ask for this price. */
  possibleProduct: productSchema.optional(),
  unread: unreadSchema.optional(),
  /** How format 2 read the same file. It is compared with a baseline of that kind, and not stored. */
  former: z.object({ kind: kindSchema, text: z.string() }).optional(),
  /** The browser has shown more than it did in format 2, such as a shadow tree or lazy content. */
  showsMore: z.literal(true).optional(),
  /** It was read in the browser because a plain fetch had failed. */
  isEscalated: z.literal(true).optional(),
  /** JPEGs of an image file, or of the watched part. Any after the first were taken moments later, and differ from it. */
  pictures: z.array(z.base64()).optional(),
  /** When the comparator got it. */
  readAt: z.number().optional(),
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
  z.object({ type: z.literal('picture'), jpeg: z.base64(), places: placesSchema.optional() }),
  failedSchema,
]);
export type PictureResult = z.infer<typeof pictureResultSchema>;

export const succeeded = (reading: Reading): Result => ({ type: 'reading', reading });
