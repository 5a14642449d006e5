import { countLines } from '../../common/domain/diff.js';
import { clip } from '../../common/domain/text.js';
import type { Alert, NewsOf } from '../../common/models/alert.js';
import type { Watch } from '../../common/models/watch.js';
import type { Words } from '../wording/index.js';
import { diffFile } from './diff-file.js';
import {
  chatDiff,
  countEdits,
  firstHunks,
  isLongEdit,
  markedHunks,
  sectionsOf,
} from './diff-lines.js';
import { heading, titleOf } from './heading.js';
import { button, inRows, type Attachment, type Button, type Message } from './message.js';
import { folded, joined, lines, paragraphs, rich, type Rich } from './rich.js';

export const flipButtons = ({ buttons }: Words, { number }: Watch): Button[] => [
  button(buttons.everyFlip, 'flips', number, 'all'),
  button(buttons.onlyNew, 'flips', number, 'new'),
];

/** The share of a message that new items get if there is other news too, and if there is none. */
const [SHARED_ROOM, WHOLE_ROOM] = [0.5, 0.8];
const GONE_SHOWN = 3;

/** `lead` is the prefix of the first line. */
export function changeMessage(
  words: Words,
  watch: Watch,
  { title, url, kind, seq, at }: Omit<Alert, 'news' | 'checkId'>,
  { move, fired = [], asksAboutFlips, allNew, review, ...news }: NewsOf<'change'>,
  lead = '🔔 ',
): Message & { attachment?: Attachment } {
  const { buttons, lists } = words;
  const { number } = watch;
  const diff = move?.isWholeNews ? [] : (news.diff ?? []);
  const { added, changed, gone, rest } = sectionsOf(words, diff, kind);
  const hasOthers = changed.length + rest.length > 0;
  const items = firstHunks(added, hasOthers ? SHARED_ROOM : WHOLE_ROOM);
  // A notice above the list goes before the changes to its items, of which there may be many.
  const others = chatDiff([...rest, ...changed], added.length > 0 ? 1 - SHARED_ROOM : 1);
  const isCut = others.isCut || items.count < added.length || gone.length > GONE_SHOWN;

  // Ignore rules are no use for items, which never repeat, or for files, which are compared by hash.
  const isVisual = diff.some(({ detail }) => detail?.type === 'visual');
  const canMute =
    kind !== 'feed' && kind !== 'binary' && !move && fired.length === 0 && hasOthers && !isVisual;
  const extra = [
    ...(added.length > 0 ? [button(buttons.onlySome, 'some', number)] : []),
    ...(allNew?.hasNextPage ? [button(buttons.morePages, 'pages', number)] : []),
    ...(canMute ? [button(buttons.mute, 'mute', number, String(seq))] : []),
    ...(isVisual ? [button(buttons.pickPart, 'parts', number)] : []),
    ...(move ? [button(buttons.chart, 'chart', number)] : []),
  ];
  const name = heading(watch, title, url);
  const first = move
    ? words.prices.move(move, at)
    : joined([added.length > 0 && lists.added(added.length), name], ' · ');
  // A sentence about a button or an item may be the news, so only a diff of text alone is folded.
  const isLong =
    isLongEdit(diff) && diff.every(({ item, detail }) => !detail && item?.status !== 'changed');
  const body = paragraphs(
    lines(items.text, items.count < added.length && lists.more(added.length - items.count)),
    isLong
      ? lines(!others.isCut && words.alert.counts(countEdits(diff)), folded(others.text))
      : others.text,
    goneText(words, gone, added.length > 0 || hasOthers),
  );
  // The items themselves show that a rule for new ones has fired.
  const reasons = fired.filter(({ type }) => type !== 'new' || added.length === 0);
  const entry = () => ({
    title: titleOf(watch, title, url),
    url,
    time: words.locale.moment(at, 0),
    hunks: markedHunks(words, diff, kind),
  });
  return {
    text: paragraphs(
      lines(
        rich`${lead}${first}`,
        move && name,
        review?.summary && words.model.summary(review.summary),
        body,
      ),
      reasons.length > 0 && words.prices.fired(reasons, move?.after.currency ?? null),
      others.isCut && words.alert.cut(countLines(diff, 'added'), countLines(diff, 'removed')),
      allNew && lists.allNew,
      review?.isUnjudged && words.model.unjudged,
      review?.isFirst && words.model.disclosure,
      asksAboutFlips && words.noise.flipping,
    ),
    buttons: asksAboutFlips ? [flipButtons(words, watch)] : inRows(extra, 2),
    attachment: isCut ? diffFile(`change-w${number}`, words, [entry()]) : undefined,
  };
}

function goneText({ lists, details }: Words, titles: string[], isAfterOtherNews: boolean): Rich {
  if (titles.length === 0) return [];
  const named = titles.slice(0, GONE_SHOWN).map((title) => clip(title, 80));
  if (titles.length > GONE_SHOWN) named.push(lists.others(titles.length - GONE_SHOWN));
  const text = lists.gone(details.list(named), titles.length);
  return isAfterOtherNews ? lists.also(text) : text;
}
