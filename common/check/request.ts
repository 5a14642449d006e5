import { z } from 'zod';

/** How a page is fetched. Watches whose requests are equal share one fetch. */
export const requestSchema = z.object({ url: z.url() });
export type PageRequest = z.infer<typeof requestSchema>;

/** Which part of the page is watched. */
export const selectionSchema = z.object({ selector: z.string().nullable() });
export type Selection = z.infer<typeof selectionSchema>;
