import { z } from 'zod';
import { suggestedRule } from '../conditions/availability.js';
import { conditionSchema, type Condition } from '../conditions/condition.js';
import { isMet, lacksValue } from '../conditions/evaluate.js';
import type { Filters } from '../noise/ignore-rule.js';
import { lineRuleFinder } from '../noise/matching.js';
import { clip, linesOf } from '../text.js';
import { distinctItems, itemSummarySchema } from './list.js';
import { productSchema } from './product.js';
import { unreadSchema, type Reading } from './reading.js';

/** A short extract of a reading, which shows the user what the watch sees. */
export const previewSchema = z.object({
  lines: z.array(z.string()),
  totalLines: z.number(),
  /** `lines` holds a two-sentence summary instead of the start of the page. */
  isSummary: z.boolean(),
  hasFeed: z.boolean(),
  product: productSchema.optional(),
  /** The /when conditions that are already true. */
  holding: z.array(conditionSchema).default([]),
  /** The conditions that wait for a price or a stock status, of which the page shows none. */
  waiting: z.array(conditionSchema).optional(),
  /** A condition that suits the page. */
  suggested: conditionSchema.optional(),
  guessedEncoding: z.string().optional(),
  /** If the page is mostly a list: how many items it has, the first few, and whether it goes on. */
  list: z
    .object({ size: z.number(), first: z.array(itemSummarySchema), hasNextPage: z.boolean() })
    .optional(),
  possibleProduct: productSchema.optional(),
  unread: unreadSchema.optional(),
  isEscalated: z.literal(true).optional(),
});
export type Preview = z.infer<typeof previewSchema>;

const MAX_LINES = 10;
const MAX_CHARS = 600;
const SCANNED_LINES = 200;
const SENTENCE_CHARS = 280;
/** A page shorter than this is shown as it is. */
const SUMMARY_FROM_CHARS = 300;

const sentences = new Intl.Segmenter('en', { granularity: 'sentence' });

const isSentence = (text: string): boolean =>
  /[。！？]$/.test(text)
    ? text.length >= 8
    : /[.!?…]["”»)]?$/.test(text) && text.split(' ').length >= 5;

/** The first two whole sentences, if the page is prose and not a listing or a table. */
function summaryOf(lines: string[]): string | undefined {
  const prose = lines.filter((line) => isSentence(line) && !line.includes(' | '));
  if (prose.join('').length < Math.max(SUMMARY_FROM_CHARS, lines.join('').length / 3))
    return undefined;
  const found = prose
    .slice(0, 5)
    .flatMap((line) =>
      [...sentences.segment(line.slice(0, 2000))].map(({ segment }) => segment.trim()),
    );
  const two = found.filter(isSentence).slice(0, 2);
  return two.length === 2 ? two.map((one) => clip(one, SENTENCE_CHARS)).join(' ') : undefined;
}

/** As much of the start as fits a phone's screen. */
function excerptOf(all: string[]): string[] {
  const lines: string[] = [];
  let room = MAX_CHARS;
  for (const line of all.slice(0, MAX_LINES)) {
    if (room < Math.min(line.length, 40)) break;
    lines.push(clip(line, room));
    room -= line.length;
  }
  return lines;
}

const ITEMS_SHOWN = 3;
/** A smaller list is a part of a page that is about something else. */
const MIN_LIST_SHARE = 0.25;

function listPreviewOf({ list }: Reading, lines: string[]): Preview['list'] {
  const items = distinctItems(list);
  const chars = items.reduce(
    (sum, item) => sum + (item.ownText ?? lines.slice(...item.lines).join('')).length,
    0,
  );
  if (items.length < 2 || chars < MIN_LIST_SHARE * lines.join('').length) return undefined;
  const first = items.slice(0, ITEMS_SHOWN).map((item) => itemSummarySchema.parse(item));
  return { size: items.length, first, hasNextPage: list?.next !== undefined };
}

export function previewOf(
  reading: Reading,
  { filters, when }: { filters: Filters; when: Condition[] },
): Preview {
  const all = linesOf(reading.text);
  const ruleFor = lineRuleFinder(filters.ignored.flat());
  const start = all.slice(0, SCANNED_LINES);
  const shown = start.filter((line) => !ruleFor(line));
  // Only whole pages (which have boilerplate) and PDFs are summarised. A selected part is
  // shown from its start, so that the user can recognise it.
  const summary =
    (reading.boilerplate ?? reading.furniture) || reading.kind === 'pdf'
      ? summaryOf(shown)
      : undefined;
  return {
    lines: summary ? [summary] : excerptOf(shown),
    totalLines: all.length - (start.length - shown.length),
    isSummary: summary !== undefined,
    hasFeed: reading.feedUrl !== undefined && !reading.product,
    product: reading.product,
    holding: when.filter((condition) => isMet(condition, reading)),
    waiting: when.length > 0 ? when.filter((one) => lacksValue(one, reading)) : undefined,
    suggested: when.length === 0 ? suggestedRule(reading) : undefined,
    guessedEncoding: reading.guessedEncoding,
    list: listPreviewOf(reading, all),
    possibleProduct: reading.possibleProduct,
    unread: reading.unread,
    isEscalated: reading.isEscalated,
  };
}
