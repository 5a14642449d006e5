import type { Merged } from '../../common/models/delivery.js';
import type { Words } from '../wording/index.js';
import { render, type Rendered } from './alert.js';
import { diffFile, type Entry } from './diff-file.js';
import { excerptOf, markedHunks } from './diff-lines.js';
import { heading, titleOf } from './heading.js';
import { buttonsForAll, mergeAlerts, type RenderedAlert } from './merged.js';
import { bold, clipped, lines, paragraphs, plainText, rich, type Rich } from './rich.js';
import { fitsOneMessage } from './telegram-html.js';

export interface SummaryItem extends Omit<RenderedAlert, 'rendered'> {
  merged?: Merged;
}

const countOf = ({ merged }: SummaryItem): number => merged?.count ?? 1;

/** A merged change with nothing in it would show only its heading, so it gets a line that says why. */
export function withUndoneNote(
  words: Words,
  { merged, alert: { news } }: SummaryItem,
  rendered: Rendered,
): Rendered {
  const isUndone =
    merged?.isCut === false && news.type === 'change' && !news.move && news.diff?.length === 0;
  return isUndone ? { ...rendered, text: lines(rendered.text, words.summary.undone) } : rendered;
}

/** More alerts than this never fit in one message, so the rest are not rendered. */
const MAX_WHOLE = 40;
const MAX_WATCHES = 10;

function entryOf(words: Words, { watch, alert }: SummaryItem, now: number): Entry {
  const { news, title, url, at, kind } = alert;
  const common = { title: titleOf(watch, title, url), url, time: words.locale.moment(at, now) };
  if (news.type !== 'change')
    return { ...common, note: plainText(render(words, watch, alert).text), hunks: [] };
  const note = news.move && plainText(words.prices.move(news.move, at));
  return {
    ...common,
    note,
    hunks: news.move?.isWholeNews ? [] : markedHunks(words, news.diff ?? [], kind),
  };
}

/** A watch's row in a summary: its number of alerts and an excerpt of the latest. */
function rowOf(words: Words, { watch, alert }: SummaryItem, count: number): Rich {
  const { news, title, url, kind, at } = alert;
  return lines(
    words.summary.row(heading(watch, title, url), count),
    news.type === 'change'
      ? excerptOf(words, { ...news, diff: news.diff ?? [], kind, at }, 2)
      : render(words, watch, alert).text,
  );
}

/**
 * Combines deferred alerts into one message. If they do not fit, it shows a row for each watch and
 * attaches the full text as a file.
 */
export function summary(
  words: Words,
  items: SummaryItem[],
  isDigest: boolean,
  now: number,
): Rendered {
  const title = isDigest
    ? words.summary.digest
    : words.summary.title(items.reduce((sum, item) => sum + countOf(item), 0));
  const lead = rich`${isDigest ? '📰' : '🌙'} ${bold(title)}`;
  const parts = items.slice(0, MAX_WHOLE).map((item) => ({
    ...item,
    rendered: withUndoneNote(words, item, render(words, item.watch, item.alert)),
  }));
  const isLeftOut = items.some(({ merged }) => merged?.isCut);
  const note = lines(
    items.some(({ merged }) => merged) && words.summary.merged,
    isLeftOut && words.summary.leftOut,
  );
  const whole = mergeAlerts(words, parts);
  const text = paragraphs(lead, whole?.text, note);
  const isCut =
    items.length > MAX_WHOLE ||
    (parts.length > 1 && parts.some(({ rendered }) => rendered.attachment));
  if (!isCut && fitsOneMessage(text)) return { ...whole, text };

  const byWatch = new Map<string, { last: SummaryItem; count: number }>();
  for (const item of items)
    byWatch.set(item.watch.id, {
      last: item,
      count: (byWatch.get(item.watch.id)?.count ?? 0) + countOf(item),
    });
  const rows = [...byWatch.values()]
    .slice(0, MAX_WATCHES)
    .map(({ last, count }) => clipped(rowOf(words, last, count), 360));
  const others = byWatch.size - rows.length;
  return {
    text: paragraphs(
      lead,
      ...rows,
      others > 0 && words.summary.others(others),
      !isLeftOut && words.summary.inFile,
      note,
    ),
    buttons: buttonsForAll(words, items),
    hasOnlyExcerpts: true,
    attachment: diffFile(
      'summary',
      words,
      items.map((item) => entryOf(words, item, now)),
      title,
    ),
  };
}
