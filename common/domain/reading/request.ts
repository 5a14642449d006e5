import { z } from 'zod';
import { elementSignatureSchema, searchSchema } from './element-signature.js';

/** How a page is fetched. Watches whose requests are equal share one fetch. */
export const requestSchema = z.object({
  url: z.url(),
  /** Overrides whatever the page says of itself. */
  encoding: z.string().optional(),
  browser: z.literal(true).optional(),
  /**
   * Encrypted `Credentials`. Every ciphertext is unique, so a request with credentials is never
   * shared.
   */
  secret: z.object({ names: z.array(z.string()), sealed: z.string() }).optional(),
});
export type PageRequest = z.infer<typeof requestSchema>;

/** A user's headers, and the one origin that may be sent them. */
export const credentialsSchema = z.object({
  origin: z.string(),
  headers: z.array(z.tuple([z.string(), z.string()])),
  /** The only user who may move them to another address or import them. */
  setBy: z.number().optional(),
  /** The only chat that may have them. Set when the user who set them is not known. */
  onlyIn: z.number().optional(),
});
export type Credentials = z.infer<typeof credentialsSchema>;

/** Which part of the page is watched. */
export const selectionSchema = z.object({
  selector: z.string().nullable(),
  exclude: z.array(z.string()).optional(),
  /** Watch a shop's page by its text, and not by its price. */
  asText: z.literal(true).optional(),
  /** Watch its price even if the page looks like a list. */
  asPrice: z.literal(true).optional(),
  /** Follow a list's "next" link, for up to this many pages in all. */
  pages: z.number().optional(),
});
export type Selection = z.infer<typeof selectionSchema>;

/**
 * With no selector, only the main content is watched. This selector includes the boilerplate too.
 */
export const WHOLE_PAGE = 'body';

/** A selection as the reader gets it. */
export const taskSchema = selectionSchema.extend({
  /** The signature of the element to search for if the selector matches nothing. */
  landmark: elementSignatureSchema.optional(),
  /** Run this search instead of reading the page. */
  search: searchSchema.optional(),
});
export type Task = z.infer<typeof taskSchema>;
