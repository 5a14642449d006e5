/** Reads a record's title, price, date and details. */

import { isText } from 'domhandler';
import { priceIn } from '../../../common/domain/numbers/amount.js';
import { currenciesSharing, currencyIn } from '../../../common/domain/numbers/currency.js';
import type { ItemSummary } from '../../../common/domain/reading/list.js';
import { clip, tidyLine, tidyTitle } from '../../../common/domain/text.js';
import { isBlock } from '../html/elements.js';
import { isHeading, partsOf, textOf, type Box } from './boxes.js';
import type { Link } from './links.js';
import type { Names } from './names.js';
import { canBeTitle, dateIn, hasWords, isAction, isCounter, moneyIn } from './wording.js';

/** A piece of text that is shown apart from the rest. */
export interface Field {
  text: string;
  box: Box;
  /** 2 in a heading, 1 in an element that is named as a title. */
  titleRank: number;
  isOldPrice: boolean;
  /** A button, a rating, or text for screen readers. */
  isLabel: boolean;
}

const MAX_FIELDS = 40;
const DETAIL_CHARS = 120;
const SHORT_CHARS = 50;
const FORMATTING = /^(b|i|em|strong|mark|u|sup|sub|abbr|code|wbr)$/;

const SEPARATOR = /[|·•,–—-]/;

const withoutSeparators = (text: string): string =>
  SEPARATOR.test(text.charAt(0)) || SEPARATOR.test(text.slice(-1))
    ? text.replace(/^[|·•,–—-] | ?[|·•,–—-]$/g, '')
    : text;

type Marks = Omit<Field, 'text' | 'box'>;

class FieldReader {
  readonly fields: Field[] = [];

  constructor(
    private readonly roots: Box[],
    private readonly names: Names,
  ) {}

  visit(box: Box, outer: Marks): void {
    if (this.fields.length >= MAX_FIELDS) return;
    const marks = this.marksOf(box, outer);
    const isInline = !box.children.some(isOrHoldsBlock);
    const isSentence = isInline && box.ownChars > 0.5 * box.chars && box.ownChars > 30;
    if (box.children.length === 0 || isSentence || (isInline && isOnePrice(box)))
      return this.add(textOf(box), box, marks);
    let open = '';
    for (const part of partsOf(box)) {
      if (typeof part === 'string') open += part;
      else if (box.ownChars > 0 && FORMATTING.test(part.element.name)) open += textOf(part);
      else {
        this.add(open, box, marks);
        open = '';
        this.visit(part, marks);
      }
    }
    this.add(open, box, marks);
  }

  private marksOf(box: Box, outer: Marks): Marks {
    const { names } = this;
    const { element } = box;
    const isSmall = box.chars <= 250 && !this.roots.includes(box);
    return {
      titleRank: isHeading(element)
        ? 2
        : Math.max(
            outer.titleRank,
            Number(isSmall && !box.heading && names.says(element, 'title')),
          ),
      isOldPrice:
        outer.isOldPrice ||
        /^(s|del|strike)$/.test(element.name) ||
        (box.chars < 30 && names.says(element, 'oldPrice')),
      isLabel:
        outer.isLabel ||
        (box.chars < 60 &&
          (/^(button|select|label)$/.test(element.name) || names.says(element, 'unseen'))),
    };
  }

  private add(written: string, box: Box, { titleRank, isOldPrice, isLabel }: Marks): void {
    const text = written && withoutSeparators(tidyLine(written.slice(0, 2000)));
    if (text) this.fields.push({ text, box, titleRank, isOldPrice, isLabel });
  }
}

const isBlockBox = ({ element }: Box): boolean => isBlock(element);
const isOrHoldsBlock = (box: Box): boolean => isBlockBox(box) || box.children.some(isBlockBox);

export function fieldsOf(boxes: Box[], names: Names): Field[] {
  const reader = new FieldReader(boxes, names);
  for (const box of boxes) reader.visit(box, { titleRank: 0, isOldPrice: false, isLabel: false });
  const { fields } = reader;
  return boxes[0] && boxes.length === 1 ? [...fields, ...looseFields(boxes[0])] : fields;
}

/** In `<a>Notice</a> 3 May<br>`, the text beside the link belongs to it, though no element says so. */
function looseFields(box: Box): Field[] {
  if (isBlock(box.element) || !box.parent?.ownChars) return [];
  return [box.element.prev, box.element.next].flatMap((node) => {
    const written = node && isText(node) ? tidyLine(node.data.slice(0, 500)) : '';
    const text = written.replace(/^[ |·:,–—-]+|[ |·:,–—-]+$/g, '');
    return text
      ? { text, box: box.parent ?? box, titleRank: 0, isOldPrice: false, isLabel: false }
      : [];
  });
}

/** Shops put the sign, the units and the cents in an element each. */
function isOnePrice(box: Box): boolean {
  if (box.chars > 14 || box.to - box.from < 2) return false;
  const text = textOf(box);
  return moneyIn(text)?.length === text.length;
}

const isInside = ({ box }: Field, outer: Box): boolean =>
  box.from >= outer.from && box.to <= outer.to;

/** Empty if the record has nothing that could be a title. */
export function titleOf(fields: Field[], link: Link | undefined): string {
  const usable = fields.filter((one) => !one.isLabel && canBeTitle(one.text));
  const linked = link?.title ? usable.filter((one) => isInside(one, link.box)) : [];
  const hasBetter =
    link &&
    !link.isHeadline &&
    (link.title.length < 25 || link.box.parent?.ownChars !== 0) &&
    usable.some((one) => one.titleRank === 2);
  if (
    link?.title &&
    linked.length === 0 &&
    !hasBetter &&
    !fields.some((one) => one.isLabel && isInside(one, link.box))
  )
    return link.title;
  const choices = linked.length > 0 && !hasBetter ? linked : usable;
  const rank = Math.max(...choices.map((one) => one.titleRank));
  const ranked = choices.filter((one) => one.titleRank === rank);
  const [first] = ranked;
  if (!first) return fields.find((one) => !one.isLabel && !isAction(one.text))?.text ?? '';
  if (rank === 2) {
    // A heading may hold a kicker and the title, each in its own element.
    const heading = ranked
      .map(({ box }) => headingAround(box))
      // A kicker may also be a lesser heading above the title: an `h6` before an `h5`.
      .reduce((best, one) =>
        one.element.name < best.element.name && /^h\d$/.test(one.element.name) ? one : best,
      );
    return ranked
      .filter((one) => isInside(one, heading))
      .map((one) => one.text)
      .join(' ');
  }
  // A category or a brand often comes first. Without a link, the first column names the row.
  const isNote = (one: Field): boolean => link !== undefined && one.text.length < 16;
  return (ranked.slice(0, 4).find((one) => !isNote(one) && one.text.length <= 150) ?? first).text;
}

const headingAround = (box: Box): Box =>
  isHeading(box.element) || !box.parent ? box : headingAround(box.parent);

const NOT_PAID =
  /^\W*(was|save|you save|rrp|msrp|statt|uvp|avant|antes|-)|\b(off|shipping|delivery)\b|\/ ?mo/i;

export const priceField = (fields: Field[]): Field | undefined =>
  fields.find(
    ({ text, isOldPrice, titleRank }) =>
      !isOldPrice &&
      text.length <= (titleRank > 0 ? 15 : SHORT_CHARS) &&
      moneyIn(text) &&
      !NOT_PAID.test(text),
  );

export function summaryOf(fields: Field[], title: string): Omit<ItemSummary, 'link'> {
  const rest = fields.filter(({ text }) => !title.includes(text) && !text.includes(title));
  const priced = priceField(rest);
  const price = priced ? priceIn(priced.text) : null;
  // Nothing in an item tells whose dollars a bare `$` means.
  const currency = priced && !currenciesSharing(priced.text) ? currencyIn(priced.text) : null;
  const dated = rest.find(({ text }) => dateIn(text));
  const date = dated && dateIn(dated.text);

  const shown = rest.filter((one) => one === priced || one === dated || isDetail(one, priced));
  const texts = [...new Set(shown.map(({ text }) => text))];
  const isKey = (text: string): boolean => text === priced?.text || text === dated?.text;
  // The price and the date keep their room, however many fields come before them.
  let room = DETAIL_CHARS - texts.filter(isKey).join(' · ').length;
  const short = texts.filter(
    (text) => isKey(text) || (text.length <= SHORT_CHARS && (room -= text.length + 3) >= 0),
  );
  const long = texts.find((text) => text.length > SHORT_CHARS && !isKey(text)) ?? '';
  return {
    title: tidyTitle(title),
    details: [short.join(' · '), long].filter(Boolean).map((line) => clip(line, DETAIL_CHARS)),
    ...(price === null ? {} : { price }),
    ...(price !== null && currency ? { currency } : {}),
    ...(date ? { date } : {}),
  };
}

function isDetail({ text, isLabel, isOldPrice }: Field, priced: Field | undefined): boolean {
  if (isLabel || isOldPrice || isCounter(text) || (isAction(text) && !/^open$/i.test(text)))
    return false;
  if (priced && text.length <= SHORT_CHARS && moneyIn(text)) return false;
  if (/^(by|von|par|por|in|on|at|from|(regular|sale|unit) price|per)$|:$/i.test(text)) return false;
  return hasWords(text) || /\d:\d\d|%/.test(text);
}
