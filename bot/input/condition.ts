import type { Condition } from '../../common/domain/conditions/condition.js';
import { hasWords } from '../../common/domain/conditions/item-filter.js';
import { LIMITS } from '../../common/domain/limits.js';
import { typedAmount } from '../../common/domain/numbers/amount.js';
import { fold, tidyLine } from '../../common/domain/text.js';
import { unquoted } from './typed.js';

const DROPS = '(?:drops?|falls?|падает|упад[её]т|снизится|подешевеет|baj[ae])';
const APPEARS = 'appears?|появится|появляется|aparece|aparezca';
const DISAPPEARS = 'disappears?|исчезнет|исчезает|пропад[её]т|desaparece|desaparezca';
const ON_TEXT = new RegExp(`^(?:${APPEARS}|(${DISAPPEARS})) ["“«]?(.+?)["”»]?$`, 'i');
const BY_PERCENT = new RegExp(`^${DROPS} (?:by |на |un )?([\\d.,]+) ?%$`, 'i');

const PLAIN: [RegExp, Condition][] = [
  [/^(back )?(in[ -]stock|available)$|^(в наличии|disponible|en stock)$/i, { type: 'in-stock' }],
  [/^(added|добав(лено|ится)|a[ñn]adid[oa]|se a[ñn]ade)$/i, { type: 'added' }],
  [
    /^(any( change)?|always|off|changes|любое( изменение)?|всегда|выкл|cualquier( cambio)?|siempre)$/i,
    { type: 'any' },
  ],
  [new RegExp(`^${DROPS}$`, 'i'), { type: 'drops', value: 0 }],
];

/**
 * Parses a /when rule. Returns none if it is invalid, and two if its number is ambiguous, as
 * "1.299" is.
 */
export function conditionsIn(typed: string): Condition[] {
  const text = tidyLine(typed).replace(/^((it|price|the price) )?(is |goes )?/i, '');
  const [, filters] = NEW.exec(text) ?? [];
  if (filters !== undefined) return newItemConditions(filters);
  const plain = PLAIN.find(([form]) => form.test(text));
  if (plain) return [plain[1]];

  const [, gone, sought] = ON_TEXT.exec(text) ?? [];
  if (sought)
    return fold(sought) && sought.length <= LIMITS.selectorChars
      ? [{ type: gone ? 'disappears' : 'appears', text: sought }]
      : [];

  const [, percent] = BY_PERCENT.exec(text) ?? [];
  if (percent)
    return typedAmount(percent)
      .filter((value) => value > 0 && value < 100)
      .map((value) => ({ type: 'drops', value }));

  const [, below, amount = ''] =
    /^(?:(?:drops?|falls?|rises?) )?(?:(below|under|less than|ниже|меньше|дешевле|menos de|menor que|por debajo de|<)|above|over|more than|выше|больше|дороже|por encima de|m[aá]s de|mayor que|>) ?(.{1,40})$/i.exec(
      text,
    ) ?? [];
  return typedAmount(amount).map((value) => ({ type: below ? 'below' : 'above', value }));
}

const NEW = /^(?:new|нов(?:ое|ые|ый|ая)|nuev[oa]s?)(?: items?| ones?)?((?: .*)?)$/i;
const KEYWORDS: [RegExp, 'with' | 'without' | 'below'][] = [
  [/^(with|со?|con)$/i, 'with'],
  [/^(without|без|sin)$/i, 'without'],
  [/^(below|under|<|ниже|дешевле|меньше|menos de|por debajo de|bajo)$/i, 'below'],
];
/** A quoted phrase, a comma, a keyword of several words, or a word. The comma of "1,200" is part of a word. */
const TOKEN = /["“«„][^"“”»]*["”»“]|menos de|por debajo de|<|(?:[^\s,<]|(?<=\d),(?=\d))+|,/gi;

/** `with rust, "site reliability" without senior below 300`. */
function newItemConditions(typed: string): Condition[] {
  const groups: Record<'with' | 'without' | 'below', string[][]> = {
    with: [],
    without: [],
    below: [],
  };
  const tokens = typed.match(TOKEN) ?? [];
  let current: string[][] | undefined;
  for (const [at, token] of tokens.entries()) {
    const keyword = KEYWORDS.find(([form]) => form.test(token))?.[1];
    // "under" is a word like any other unless a number follows.
    if (keyword && (keyword !== 'below' || /\d/.test(tokens.slice(at + 1, at + 3).join()))) {
      if (current?.every((group) => group.length === 0)) return [];
      (current = groups[keyword]).push([]);
    } else if (/^(,|or|или|o)$/i.test(token)) current?.push([]);
    else if (!/^(and|и|y)$/i.test(token)) {
      // Words before any keyword are wanted ones: "new rust" is "new with rust".
      if (!current) (current = groups.with).push([]);
      current.at(-1)?.push(unquoted(token));
    }
  }
  const filled = (all: string[][]): string[][] => all.filter((group) => group.length > 0);
  const words = { with: filled(groups.with), without: filled(groups.without) };
  const isValid =
    [...words.with, ...words.without].flat().every(hasWords) &&
    typed.length <= LIMITS.selectorChars &&
    (!current || filled(current).length > 0);
  if (!isValid) return [];
  if (groups.below.length === 0) return [{ type: 'new', ...words }];
  // A button could not hold the whole rule, so "1.299" gets its likelier reading without a
  // question.
  return typedAmount(groups.below.flat().join(' '))
    .slice(0, 1)
    .map((below) => ({ type: 'new', ...words, below }));
}
