import { z } from 'zod';
import { itemSummarySchema, type ItemSummary } from './reading/list.js';

/** A change that is more than a change of text. The hunk's lines say the same in a plain form. */
export const detailSchema = z.object({
  /** `moved`: to under another heading. `updated`: an entry of a feed. `visual`: `after` counts the areas of the picture that differ. */
  type: z.enum(['state', 'link', 'picture', 'moved', 'updated', 'visual']),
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
  /** The heading that they stand under. */
  heading: z.string().optional(),
  removed: z.array(z.string()),
  added: z.array(z.string()),
  /** Where each added line leads, when the lines are a feed's items. */
  links: z.array(z.string().nullable()).optional(),
  detail: detailSchema.optional(),
  /** The item that the lines belong to. `back`: it had been told as gone. */
  item: itemSummarySchema
    .extend({ status: z.enum(['added', 'changed', 'removed', 'back']) })
    .optional(),
  /** Set on the last hunk of a very large diff, in the place of most of it. See `large-diff.ts`. */
  packed: z
    .object({ whole: z.string(), text: z.string(), added: z.number(), removed: z.number() })
    .optional(),
});
export type Hunk = z.infer<typeof hunkSchema>;

export const diffSchema = z.array(hunkSchema);

export const countLines = (diff: Hunk[], side: 'added' | 'removed'): number =>
  diff.reduce((sum, hunk) => sum + hunk[side].length + (hunk.packed?.[side] ?? 0), 0);

/** Hunks as plain text, with a sign before each changed line. */
export function signedText(hunks: Hunk[]): string {
  const signed = (sign: string, all: string[]): string =>
    all.length > 0 ? `${sign} ${all.join(`\n${sign} `)}\n` : '';
  const parts = hunks.map(({ item, above, removed, added }) => {
    const label = above ?? item?.title;
    return (label ? `${label}\n` : '') + signed('−', removed) + signed('+', added);
  });
  return parts.join('').trimEnd();
}

export const hasLines = ({ removed, added }: Hunk): boolean => removed.length + added.length > 0;

interface ItemHunks {
  item: NonNullable<Hunk['item']>;
  hunks: Hunk[];
}

/** The items that a diff tells of, each with its hunks. One that is back counts as changed. */
export function itemsIn(diff: Hunk[]): Record<'added' | 'changed' | 'removed', ItemHunks[]> {
  const found: Record<'added' | 'changed' | 'removed', ItemHunks[]> = {
    added: [],
    changed: [],
    removed: [],
  };
  for (const hunk of diff) {
    const { item } = hunk;
    if (!item) continue;
    const last = found.changed.at(-1);
    const isSameItem =
      item.status === 'changed' && last?.item.title === item.title && last.item.link === item.link;
    if (isSameItem) last.hunks.push(hunk);
    else found[item.status === 'back' ? 'changed' : item.status].push({ item, hunks: [hunk] });
  }
  return found;
}

/** The titles and links of those items, for JSON output. A feed's updated entries are among the changed ones. */
export function itemListsOf(
  diff: Hunk[],
): Record<'added' | 'changed' | 'removed', Pick<ItemSummary, 'title' | 'link'>[]> {
  const { added, changed, removed } = itemsIn(diff);
  const named = (all: ItemHunks[]) => all.map(({ item: { title, link } }) => ({ title, link }));
  const updated = diff.flatMap(({ detail }) =>
    detail?.type === 'updated' ? { title: detail.label, link: detail.url ?? null } : [],
  );
  return { added: named(added), changed: [...named(changed), ...updated], removed: named(removed) };
}
