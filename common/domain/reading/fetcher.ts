import { z } from 'zod';

/**
 * The ways to get a page, cheapest first. `default` speaks HTTP/2 where the site offers it.
 * `browser-source` has the browser make the request, but reads the document as it was sent, so its
 * readings can be compared with those of the first two. `browser` runs the scripts.
 */
export const fetcherSchema = z.enum(['default', 'http1', 'browser-source', 'browser']);
export type Fetcher = z.infer<typeof fetcherSchema>;

export const isInBrowser = (fetcher: Fetcher | undefined): boolean =>
  fetcher === 'browser' || fetcher === 'browser-source';
