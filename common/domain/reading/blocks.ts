import { z } from 'zod';
import { linesOf } from '../text.js';

/** Something in a line that a person can see or use, and that its text does not tell. */
const featureSchema = z.object({
  /** The index of its line, or -1 if the watched part has no line for it. */
  line: z.number(),
  type: z.enum(['link', 'picture', 'state']),
  /** The text of the link or control, or a picture's description. It may be empty. */
  label: z.string(),
  /** Tells it from others in its line that have the same label, such as a row of "Book" buttons. */
  position: z.number().optional(),
  /** An address without its per-visit tokens, or the names of states: `disabled, booked`. */
  value: z.string(),
  /** The address with its tokens, if it has any. A signed link does not open without them. */
  url: z.string().optional(),
});
export type Feature = z.infer<typeof featureSchema>;

/** What is known of a text's lines besides their words. Each list names only the lines that it applies to. */
export const layoutSchema = z.object({
  /** From each of these lines on, the text stands under that heading line (-1 for none). */
  sections: z.array(z.tuple([z.number(), z.number()])),
  features: z.array(featureSchema),
  /** Lines with text from a closed tab, a frame or `<noscript>`, and what is left without that text. */
  revealed: z.array(z.tuple([z.number(), z.string()])),
  /** The first line of the page's main region, and the one after its last. */
  main: z.tuple([z.number(), z.number()]).optional(),
});
export type Layout = z.infer<typeof layoutSchema>;

/** Part of a page: its content, or its boilerplate. */
export const regionSchema = z.object({ text: z.string(), layout: layoutSchema.optional() });
export type Region = z.infer<typeof regionSchema>;

/** One line, with all that belongs to it. */
export interface Block {
  text: string;
  /** The index of the block that is its heading, or -1. */
  heading: number;
  features: Feature[];
}

/** In plain text and PDF, `# Title` and `Title:` are headings. */
const PLAIN_HEADING = /^#{1,6} |^.{2,60}[:：]$/;

export function blocksOf({ text, layout }: Region): Block[] {
  const sections = new Map(layout?.sections);
  let heading = -1;
  const blocks = linesOf(text).map((line, at): Block => {
    if (layout || !PLAIN_HEADING.test(line))
      return { text: line, heading: (heading = sections.get(at) ?? heading), features: [] };
    heading = at;
    return { text: line, heading: -1, features: [] };
  });
  for (const feature of layout?.features ?? []) blocks[feature.line]?.features.push(feature);
  return blocks;
}

/** States that say that a control, a day or a seat cannot be had. */
const BLOCKING =
  /(^|, )(disabled|unavailable|booked|sold-out|closed|struck|past|hidden|cancelled|waitlist)(,|$)/;

export const isBlocked = (states: string | null): boolean => BLOCKING.test(states ?? '');

export const isHiddenState = (states: string | null): boolean =>
  states?.split(', ').includes('hidden') === true;

/** The text that is shown without opening a tab or a frame. */
export function visibleText({ text, layout }: Region): string {
  if (!layout?.revealed.length) return text;
  const visible = new Map(layout.revealed);
  return linesOf(text)
    .map((line, at) => visible.get(at) ?? line)
    .filter(Boolean)
    .join('\n');
}

/** The visible text of the page's main region, or of all of it if it has none. */
export function mainText({ text, layout }: Region): string {
  if (!layout?.main) return visibleText({ text, layout });
  const visible = new Map(layout.revealed);
  const lines = linesOf(text).map((line, at) => visible.get(at) ?? line);
  return lines
    .slice(...layout.main)
    .filter(Boolean)
    .join('\n');
}

/** The content and the boilerplate. */
export const allText = ({ text, boilerplate }: Region & { boilerplate?: Region }): string =>
  boilerplate ? `${text}\n${boilerplate.text}` : text;
