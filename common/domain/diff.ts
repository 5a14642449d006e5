import { z } from 'zod';

/** Lines that were replaced in one place, and the unchanged line above them. */
const hunkSchema = z.object({
  above: z.string().nullable(),
  removed: z.array(z.string()),
  added: z.array(z.string()),
  /** The link of each added line, when the lines are a feed's items. */
  links: z.array(z.string().nullable()).optional(),
});

export type Hunk = z.infer<typeof hunkSchema>;

export const diffSchema = z.array(hunkSchema);
