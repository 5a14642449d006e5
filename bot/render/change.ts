import type { Alert, NewsOf } from '../../common/models/alert.js';
import type { Watch } from '../../common/models/watch.js';
import type { Words } from '../wording/index.js';
import { diffFile } from './diff-file.js';
import { chatDiff, markedHunks } from './diff-lines.js';
import { heading, titleOf } from './heading.js';
import { button, type Attachment, type Button, type Message } from './message.js';
import { lines, paragraphs, rich } from './rich.js';

export const flipButtons = ({ buttons }: Words, { number }: Watch): Button[] => [
  button(buttons.everyFlip, 'flips', number, 'all'),
  button(buttons.onlyNew, 'flips', number, 'new'),
];

/** `lead` is the prefix of the first line. */
export function changeMessage(
  words: Words,
  watch: Watch,
  { title, url, kind, seq, at }: Omit<Alert, 'news' | 'checkId'>,
  { move, fired = [], asksAboutFlips, ...news }: NewsOf<'change'>,
  lead = '🔔 ',
): Message & { attachment?: Attachment } {
  const { buttons } = words;
  const { number } = watch;
  const diff = move?.isWholeNews ? [] : (news.diff ?? []);
  const hunks = markedHunks(words, diff, kind);
  const { text, isCut } = chatDiff(hunks);
  const count = (side: 'added' | 'removed'): number =>
    diff.reduce((sum, hunk) => sum + hunk[side].length, 0);
  // Ignore rules are no use for feeds, whose items never repeat, or for files, which are compared
  // by hash.
  const canMute = kind !== 'feed' && kind !== 'binary' && !move && fired.length === 0;
  const extra = canMute
    ? [button(buttons.mute, 'mute', number, String(seq))]
    : move
      ? [button(buttons.chart, 'chart', number)]
      : [];
  const name = heading(watch, title, url);
  const entry = () => ({
    title: titleOf(watch, title, url),
    url,
    time: words.locale.moment(at, 0),
    hunks,
  });
  return {
    text: paragraphs(
      lines(rich`${lead}${move ? words.prices.move(move, at) : name}`, move && name, text),
      fired.length > 0 && words.prices.fired(fired, move?.after.currency ?? null),
      isCut && words.alert.cut(count('added'), count('removed')),
      asksAboutFlips && words.noise.flipping,
    ),
    buttons: [asksAboutFlips ? flipButtons(words, watch) : extra],
    attachment: isCut ? diffFile(`change-w${number}`, words, [entry()]) : undefined,
  };
}
