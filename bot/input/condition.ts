import type { Condition } from '../../common/domain/conditions/condition.js';
import { LIMITS } from '../../common/domain/limits.js';
import { typedAmount } from '../../common/domain/numbers/amount.js';
import { fold, tidyLine } from '../../common/domain/text.js';

const PLAIN: [RegExp, Condition][] = [
  [/^(back )?(in[ -]stock|available)$|^(в наличии|disponible|en stock)$/i, { type: 'in-stock' }],
  [/^(added|new)$/i, { type: 'added' }],
  [/^(any( change)?|always|off|changes)$/i, { type: 'any' }],
  [/^(drops?|falls?)$/i, { type: 'drops', value: 0 }],
];

/**
 * Parses a /when rule. Returns none if it is invalid, and two if its number is ambiguous, as
 * "1.299" is.
 */
export function conditionsIn(typed: string): Condition[] {
  const text = tidyLine(typed).replace(/^((it|price|the price) )?(is |goes )?/i, '');
  const plain = PLAIN.find(([form]) => form.test(text));
  if (plain) return [plain[1]];

  const [, gone, sought] = /^(dis)?appears? ["“«]?(.+?)["”»]?$/i.exec(text) ?? [];
  if (sought)
    return fold(sought) && sought.length <= LIMITS.selectorChars
      ? [{ type: gone ? 'disappears' : 'appears', text: sought }]
      : [];

  const [, percent] = /^(?:drops?|falls?) (?:by )?([\d.,]+) ?%$/i.exec(text) ?? [];
  if (percent)
    return typedAmount(percent)
      .filter((value) => value > 0 && value < 100)
      .map((value) => ({ type: 'drops', value }));

  const [, below, amount = ''] =
    /^(?:(?:drops?|falls?|rises?) )?(?:(below|under|less than|ниже|меньше|menos de|menor que|<)|above|over|more than|выше|больше|m[aá]s de|mayor que|>) ?(.{1,40})$/i.exec(
      text,
    ) ?? [];
  return typedAmount(amount).map((value) => ({ type: below ? 'below' : 'above', value }));
}
