import type { Words } from '../wording/index.js';
import { render, type Rendered } from './alert.js';
import { diffFile, type Entry } from './diff-file.js';
import { excerptOf, markedHunks } from './diff-lines.js';
import { heading, titleOf } from './heading.js';
import { buttonsForAll, mergeAlerts, type RenderedAlert } from './merged.js';
import { bold, clipped, lines, paragraphs, plainText, rich, type Rich } from './rich.js';
import { fitsOneMessage } from './telegram-html.js';

type Item = Omit<RenderedAlert, 'rendered'>;

/** More alerts than this never fit in one message, so the rest are not rendered. */
const MAX_WHOLE = 40;
const MAX_WATCHES = 10;

function entryOf(words: Words, { watch, alert }: Item, now: number): Entry {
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
function rowOf(words: Words, { watch, alert }: Item, count: number): Rich {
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
export function summary(words: Words, items: Item[], isDigest: boolean, now: number): Rendered {
  const title = isDigest ? words.summary.digest : words.summary.title(items.length);
  const lead = rich`${isDigest ? '📰' : '🌙'} ${bold(title)}`;
  const parts = items
    .slice(0, MAX_WHOLE)
    .map((item) => ({ ...item, rendered: render(words, item.watch, item.alert) }));
  const whole = mergeAlerts(words, parts);
  const text = paragraphs(lead, whole?.text);
  const isCut =
    items.length > MAX_WHOLE ||
    (parts.length > 1 && parts.some(({ rendered }) => rendered.attachment));
  if (!isCut && fitsOneMessage(text)) return { ...whole, text };

  const byWatch = new Map<string, { last: Item; count: number }>();
  for (const item of items)
    byWatch.set(item.watch.id, { last: item, count: (byWatch.get(item.watch.id)?.count ?? 0) + 1 });
  const rows = [...byWatch.values()]
    .slice(0, MAX_WATCHES)
    .map(({ last, count }) => clipped(rowOf(words, last, count), 360));
  const others = byWatch.size - rows.length;
  return {
    text: paragraphs(
      lead,
      ...rows,
      others > 0 && words.summary.others(others),
      words.summary.inFile,
    ),
    buttons: buttonsForAll(words, items),
    attachment: diffFile(
      'summary',
      words,
      items.map((item) => entryOf(words, item, now)),
      title,
    ),
  };
}
