import { z } from 'zod';

/**
 * Describes a selected element well enough to find it again after a redesign. Its texts have been
 * through `fold`.
 */
export const elementSignatureSchema = z.object({
  tag: z.string(),
  /** The start and the end of its text, and the length of all of it. */
  head: z.string(),
  tail: z.string(),
  length: z.number(),
  /** A hash of that text, or of its attributes if it has none. */
  key: z.number(),
  /** The text just before it and just after it. */
  before: z.string(),
  after: z.string(),
  /** Hashes of what a redesign tends to keep: the tags around it, those inside it, and its links. */
  traits: z.array(z.number()),
  /** How far down the page's text it stood, from 0 to 1. */
  depth: z.number(),
  /** How many elements had exactly this text, and this one's index among them. */
  twins: z.number(),
  rank: z.number(),
  /**
   * A Bloom filter of all the page's texts. It rules out candidates that were already on the page
   * as other elements.
   */
  others: z.base64(),
  /** If the selector had several matches: how many, and how the first few began. */
  group: z.object({ count: z.number(), heads: z.array(z.string()) }).optional(),
});
export type ElementSignature = z.infer<typeof elementSignatureSchema>;

/** A part of a page that the user may choose. */
export const choiceSchema = z.object({
  selector: z.string(),
  preview: z.string(),
  kind: z.enum(['table', 'list', 'section']).optional(),
  /** A section's own heading, or the one that a table or a list stands under. */
  heading: z.string().optional(),
  rows: z.number().optional(),
  /** In an outline: the index of the part that holds it, or -1, and how many lines it has. */
  parent: z.number().optional(),
  lines: z.number().optional(),
});
export type Choice = z.infer<typeof choiceSchema>;

/** A search for parts of a page. Its result is a list of choices. */
export const searchSchema = z.object({
  type: z.enum(['text', 'fragment', 'parts', 'wider', 'narrower', 'outline']),
  /** The text to find. For `narrower`, the text that must stay in view. */
  text: z.string().optional(),
  /** The rest of a link's text fragment: where its range ends, and what stands around it. */
  end: z.string().optional(),
  prefix: z.string().optional(),
  suffix: z.string().optional(),
});
export type Search = z.infer<typeof searchSchema>;
