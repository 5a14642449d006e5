import { z } from 'zod';
import { itemSummarySchema } from './reading/list.js';

/** A change that is more than a change of text. The hunk's lines say the same in a plain form. */
const detailSchema = z.object({
  /** `moved`: to under another heading. `updated`: an entry of a feed. */
  type: z.enum(['state', 'link', 'picture', 'moved', 'updated']),
  /** What changed: the text of the control, the link or the line. */
  label: z.string(),
  /** Its states, its address or its heading. Null where it has none. */
  before: z.string().nullable(),
  after: z.string().nullable(),
  /** Where to see the new thing. */
  url: z.string().optional(),
});
export type Detail = z.infer<typeof detailSchema>;

/** Lines that were replaced in one place. */
const hunkSchema = z.object({
  /** The unchanged line above them. With a `detail`, the line or heading that says what it is about. */
  above: z.string().nullable(),
  removed: z.array(z.string()),
  added: z.array(z.string()),
  /** Where each added line leads, when the lines are a feed's items. */
  links: z.array(z.string().nullable()).optional(),
  detail: detailSchema.optional(),
  /** The item that the lines belong to. `back`: it had been told as gone. */
  item: itemSummarySchema
    .extend({ status: z.enum(['added', 'changed', 'removed', 'back']) })
    .optional(),
});
export type Hunk = z.infer<typeof hunkSchema>;

export const diffSchema = z.array(hunkSchema);

export const hasLines = ({ removed, added }: Hunk): boolean => removed.length + added.length > 0;
