/** The `in-stock` rule on a page that gives no stock value, such as one for tickets or appointments. */

import { mentions, saysClosed } from '../../common/domain/conditions/availability.js';
import { offerIn } from '../../common/domain/conditions/value.js';
import { isBlocked, mainText } from '../../common/domain/reading/blocks.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { BUY } from '../../common/domain/shop-words.js';
import { linesOf } from '../../common/domain/text.js';
import type { Difference } from './difference.js';
import type { PatternEdit } from './filter.js';
import { isAboutAvailability } from './noise/availability.js';
import { identityOf } from './noise/line-keys.js';
import { crossesZero } from './noise/volatile-lines.js';

const OPENING =
  /sale|\b(book|buy|order|regist|appl[yi]|sign.?up|open|enrol|reserv|now\b)|verkauf|buchen|anmeld|vente|réserv|billet|venta|compr|inscri|abiert|entradas|продаж|купи|брон|регистр|откры|билет|запис/i;

const TIMESTAMP =
  /\b(checked|updated|refreshed|as of|stand|actualizado|mis à jour)\b|обновлен|проверен/i;
const CLAUSE_END = /[.!;,|·] /;

/** The time in "Checked at 10:32" is no news. That in "Tuesday, 10:30" is. */
const keyOf = (line: string): string =>
  identityOf(TIMESTAMP.test(line) ? line.replace(/\d\d?(:\d\d)+/g, '') : line);

/** The differences with any sign, in the page's words or controls, that it can now be had. */
export function openings(
  about: string | undefined,
  before: Reading,
  after: Reading,
  differences: Difference[],
  volatile: PatternEdit[],
): Difference[] {
  const isKnown = offerIn(after).inStock !== null || offerIn(before).inStock === true;
  if (after.product ?? (about === undefined && isKnown)) return [];
  const moving = new Set(volatile.flatMap(({ difference }) => difference.added));
  const texts = linesOf(after.text);
  const linked = new Set(
    after.layout?.features.flatMap(({ type, line }) => (type === 'link' ? texts[line] : [])),
  );
  const isNamed = (line = ''): boolean => mentions(line, about ?? '');
  const isOffer = (line: string): boolean => BUY.test(line) || OPENING.test(line) || isNamed(line);
  const isRelevant = (line: string): boolean => isAboutAvailability(line) || isOffer(line);
  const isAllAboutIt = isNamed(after.title) || isNamed(linesOf(mainText(after))[0]);

  return differences.filter(({ kind, heading, above, removed, added, detail, isBoilerplate }) => {
    if (detail && detail.type !== 'updated') {
      if (detail.type === 'state') return isBlocked(detail.before) && !isBlocked(detail.after);
      return (
        detail.type !== 'picture' &&
        !isBoilerplate &&
        (detail.before === null || isRelevant(`${detail.label} ${detail.after ?? ''}`))
      );
    }
    if (kind !== 'text' && kind !== 'item') return false;
    const [old, now] = [removed.map(keyOf), added.map(keyOf)];
    const gone = removed.filter((_, at) => !now.includes(old[at] ?? ''));
    if (gone.some(saysClosed)) return true;
    // When sales open, the only change may be that "Sales start on Friday" is gone.
    if (about !== undefined && !isBoilerplate && gone.some(isRelevant)) return true;
    const isInPlace =
      isAllAboutIt ||
      [heading ?? '', above ?? '', ...removed].some((line) => isNamed(line) || saysClosed(line));
    const saysOpen = (line: string): boolean => {
      if (saysClosed(line))
        return line.split(CLAUSE_END).some((clause) => !saysClosed(clause) && isOffer(clause));
      return isBoilerplate ? isOffer(line) : isRelevant(line) || isInPlace || linked.has(line);
    };
    return added.some(
      (line, at) =>
        saysOpen(line) &&
        !moving.has(line) &&
        (!old.includes(now[at] ?? '') ||
          (!TIMESTAMP.test(line) && crossesZero(removed[at] ?? '', line))),
    );
  });
}
