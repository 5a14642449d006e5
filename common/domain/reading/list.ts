import { z } from 'zod';
import { withoutTokens } from './address-tokens.js';

/** What an alert or a preview shows of an item. */
export const itemSummarySchema = z.object({
  title: z.string(),
  link: z.string().nullable(),
  /** At most two short lines, with its price and its date among them. */
  details: z.array(z.string()),
  price: z.number().optional(),
  currency: z.string().optional(),
  /** As the page writes it. */
  date: z.string().optional(),
});
export type ItemSummary = z.infer<typeof itemSummarySchema>;

const listItemSchema = itemSummarySchema.extend({
  /** Its `canonicalLink`, its own id in JSON, or else its title. Two items may have one id. */
  id: z.string(),
  /** The index of its first line in the reading's text, and of the one after its last. */
  lines: z.tuple([z.number(), z.number()]),
  /** Its own lines, if it shares a line with other items, or if its JSON lines contain its array index. */
  ownText: z.string().optional(),
  /** Names the section that it is in, the same way at every check. */
  section: z.string(),
});
export type ListItem = z.infer<typeof listItemSchema>;

/** The items of a page or of a JSON document, in its order. A feed's are in the reading's `items`. */
export const listSchema = z.object({
  items: z.array(listItemSchema),
  /** The address of the next page, if there is one that was not read. */
  next: z.string().optional(),
  /** With /pages: how many were read, and whether the next one was missing although it is linked. */
  pages: z.object({ count: z.number(), isNextMissing: z.boolean() }).optional(),
});
export type List = z.infer<typeof listSchema>;

/** Starts the section of a calendar's event. Each has its own, so that none counts as rolled off. */
export const EVENT_SECTION = 'event ';

/** These say where in a list a link was clicked. */
const PLACEMENT =
  /^(ref|ref_|refid|referrer|source|src|from|origin|via|pos|position|rank|index|list|sp|_(pos|sid|ss|psq|fid)|search_?id|query_?id|qid|sr|cmp|campaign|icid|xtor)$/i;

/** A link without what differs between two links to one item: the scheme, tracking, the order of parameters. */
export function canonicalLink(link: string): string {
  const url = URL.parse(withoutTokens(link));
  if (!url) return link;
  const query = [...url.searchParams]
    .filter(([name]) => !PLACEMENT.test(name))
    .map((pair) => pair.join('='))
    .sort();
  // The entries of a changelog often differ in nothing but the fragment.
  const fragment = /#[^=]+$/.exec(link)?.[0] ?? '';
  const path = url.pathname.replace(/\/$/, '');
  return `${url.host.replace(/^www\./, '')}${path}${query.length > 0 ? `?${query.join('&')}` : ''}${fragment}`;
}

/** An item that a page shows twice counts once. */
export function distinctItems(list: List | undefined): ListItem[] {
  const seen = new Set<string>();
  return (list?.items ?? []).filter(
    ({ id, title, link }) => !link || (!seen.has(`${id} ${title}`) && seen.add(`${id} ${title}`)),
  );
}
