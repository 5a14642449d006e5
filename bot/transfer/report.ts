import { clip, tidyLine } from '../../common/domain/text.js';
import { joined, lines, own, paragraphs, rich, type Rich } from '../render/rich.js';
import { withoutLogins } from '../secrets/logins.js';
import type { Words } from '../wording/index.js';
import { typed } from '../wording/typed.js';
import type { Report } from './importer.js';

const row = (name: string, what: Rich): Rich =>
  rich`• ${clip(withoutLogins(tidyLine(name.slice(0, 2000))), 80)}: ${what}`;

/** The report of an import, with at most `max` rows in each list. */
export function reportText(
  words: Words,
  { added, duplicates, leftOut, lost, hasLockedHeaders, guessedEncoding, deferral }: Report,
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
      duplicates > 0 && transfer.duplicates(duplicates),
      added > 0 && transfer.firstChecks,
    ),
    deferral &&
      lines(
        deferral.quiet && words.chatSettings.quietSet(deferral.quiet),
        deferral.digestAt !== null && words.chatSettings.digestAt(deferral.digestAt),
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
    hasLockedHeaders && transfer.lockedHeaders,
  );
}
