import { decodeHTMLStrict } from 'entities';
import type { Item, Reading } from '../../../common/domain/reading/reading.js';
import { clip, tidyLine, tidyTitle } from '../../../common/domain/text.js';
import { absolute } from '../source.js';
import { summaryOf } from './summary.js';

/** An item as its feed gives it. Any field may be empty. */
export interface RawItem {
  id: string;
  title: string;
  link: string;
  summary: string;
  enclosure?: string;
  /** The text that is watched if there is no summary. It never becomes the entry's line. */
  content: string;
}

const LINE_CHARS = 300;
/** Past this much text, entries keep only its hash, so that a long feed still fits in a reading. */
const SUMMARIES_CHARS = 300_000;

/** Many feeds escape their titles twice, or put HTML in them. */
const readable = (text: string): string =>
  tidyLine(
    decodeHTMLStrict(
      text.slice(0, 5000).replace(/<\/?(p|br|div|span|a|em|strong|sup|sub|img)\b[^<>]*>/gi, ' '),
    ),
  );

export function feedReading(title: string, raw: RawItem[], base: string): Reading {
  const items: Item[] = [];
  const lines: string[] = [];
  let summariesChars = 0;
  for (const one of raw) {
    const link = one.link.trim() ? absolute(one.link, base).toWellFormed() : null;
    const line =
      clip(readable(one.title) || readable(one.summary), LINE_CHARS) || tidyLine(link ?? one.id);
    if (!line) continue;
    const item: Item = { id: tidyLine(one.id) || (link ?? line), title: tidyLine(one.title), link };
    const { summary, summaryHash } = summaryOf(one.summary || one.content, one.enclosure);
    summariesChars += summary.length;
    if (summary ? summariesChars <= SUMMARIES_CHARS : item.title) item.summary = summary;
    if (summaryHash) item.summaryHash = summaryHash;
    items.push(item);
    lines.push(line);
  }
  return { kind: 'feed', title: tidyTitle(readable(title)), text: lines.join('\n'), items };
}
