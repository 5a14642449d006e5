import { clip, tidyLine } from '../../common/domain/text.js';
import { joined, lines, own, paragraphs, rich, type Rich } from '../render/rich.js';
import { withoutLogins } from '../secrets/logins.js';
import type { Words } from '../wording/index.js';
import { typed } from '../wording/typed.js';
import type { Report } from './importer.js';

const row = (name: string, what: Rich): Rich =>
  rich`• ${clip(withoutLogins(tidyLine(name.slice(0, 2000))), 80)}: ${what}`;

/** What came of an import, with at most `max` rows in each of its lists. */
export function reportText(
  words: Words,
  { added, known, leftOut, lost, guessedEncoding, holds }: Report,
  max = Infinity,
): Rich {
  const { transfer } = words;
  const list = (title: Rich, rows: Rich[], total: number): Rich | false =>
    total > 0 && lines(title, joined(rows, '\n'), total > max && words.summary.others(total - max));
  const settings = (names: string[]): Rich =>
    joined(
      [
        ...names.slice(0, max).map((one) => typed(tidyLine(one.slice(0, 200)))),
        names.length > max && own('…'),
      ],
      ', ',
    );
  return paragraphs(
    lines(
      transfer.added(added),
      known > 0 && transfer.known(known),
      added > 0 && transfer.firstChecks,
    ),
    holds &&
      lines(
        holds.quiet && words.habits.quietSet(holds.quiet),
        holds.digestAt !== null && words.habits.digestAt(holds.digestAt),
      ),
    guessedEncoding && transfer.guessed(guessedEncoding),
    list(
      transfer.leftOut,
      leftOut.slice(0, max).map(({ name, why }) => row(name, why)),
      leftOut.length,
    ),
    list(
      transfer.lost,
      lost.slice(0, max).map((one) => row(one.name, settings(one.settings))),
      lost.length,
    ),
  );
}
