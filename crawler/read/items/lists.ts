/** Decides which records are items: those that look like entries, on a page that is about them. */

import { isFileAddress } from '../../../common/domain/reading/address-tokens.js';
import { charsOf, countBy, type Box, type Outline } from './boxes.js';
import { fieldsOf, priceField, titleOf, type Field } from './fields.js';
import { ownLinks, type Link } from './links.js';
import { loneRecords, soleResults } from './lone-records.js';
import type { Names } from './names.js';
import { isComposite, RecordFinder, type PageRecord } from './records.js';
import { dateIn, hasWords, lengthOf } from './wording.js';

export interface Entry {
  record: PageRecord;
  link: Link | undefined;
  fields: Field[];
  title: string;
}

/** The records of one kind, wherever they are on the page. */
interface Candidate {
  entries: Entry[];
  chars: number;
  isLinked: boolean;
  /** Most of them have a price, a date or a file: they are stock or news, and not a site's sections. */
  hasFacts: boolean;
  /** How much one of them looks like an item. 0 is a link in a menu, and 3 a full card. */
  quality: number;
}

const MIN_ITEMS = 3;
/** A list is judged by this many entries, however long it is. */
const SAMPLE = 40;
/** Text of this length in one element is prose. */
const PROSE_CHARS = 80;

function entriesOf(records: PageRecord[], finder: RecordFinder, names: Names): Entry[] {
  const links = ownLinks(records.map(({ boxes }) => finder.linksOf(boxes)));
  const entries = records.map((record, at) => {
    const fields = fieldsOf(record.boxes, names);
    return { record, link: links[at], fields, title: titleOf(fields, links[at]) };
  });
  // What most items say, such as "Contact" or today's date, names none of them.
  const copies = countBy(entries, ({ title }) => title);
  for (const entry of entries) {
    if ((copies.get(entry.title) ?? 0) <= Math.max(entries.length / 2, 2)) continue;
    const others = entry.fields.filter(({ text }) => !entry.title.includes(text));
    entry.title = titleOf(others, undefined) || entry.title;
  }
  return entries.filter(({ title }) => title !== '');
}

function shareOf(entries: Entry[], test: (entry: Entry) => unknown): number {
  const sample = entries.slice(0, SAMPLE);
  return sample.filter(test).length / sample.length;
}

const hasPrice = ({ fields }: Entry): boolean => priceField(fields) !== undefined;
const hasPicture = ({ record }: Entry): boolean => record.boxes.some((box) => box.hasPicture);

const isRow = ({ record }: Pick<Entry, 'record'>): boolean =>
  record.boxes[0]?.element.name === 'tr' && record.boxes[0].children.length > 1;

/** Most runs are an article's paragraphs. They are turned down here, before their fields are read. */
function mayBeList(records: PageRecord[], finder: RecordFinder): boolean {
  if (records.length < MIN_ITEMS || !records.some((one) => one.lead ?? isComposite(one)))
    return false;
  const sample = records.slice(0, SAMPLE);
  const possible = sample.filter(
    (record) =>
      // A short record may have no title, and then does not count against the rest.
      record.chars < PROSE_CHARS / 2 ||
      isRow({ record }) ||
      (isComposite(record) && record.boxes[0]?.element.name !== 'p') ||
      finder.linksOf(record.boxes).some(({ isInSentence }) => !isInSentence),
  );
  return possible.length >= sample.length / 3;
}

function judge(all: Entry[]): Candidate | undefined {
  const isLinked =
    shareOf(
      all,
      ({ link }) => link && !link.isInSentence && (link.score > -1 || link.box.hasPicture),
    ) >= 0.6;
  const entries = isLinked ? all.filter((one) => one.link ?? isRow(one)) : all;
  const most = (test: (entry: Entry) => unknown): boolean => shareOf(entries, test) >= 0.6;
  if (entries.length < MIN_ITEMS) return undefined;
  const chars = entries.reduce((sum, { record }) => sum + record.chars, 0);
  const hasPrices = most(hasPrice);
  const hasDates = most(({ fields }) => fields.some(({ text }) => dateIn(text)));
  const isTable = most(isRow);
  if (
    !most(({ fields }) => fields.some(({ text }) => hasWords(text) && text.length > 3)) &&
    !hasPrices &&
    !isLinked
  )
    return undefined;
  // A calendar's weeks are rows of numbers.
  if (most(({ fields }) => fields.length >= 5 && fields.every(({ text }) => /^\d\d?$/.test(text))))
    return undefined;
  // The sections of an article have headings, and often links, but far more text than a teaser.
  if (most(({ record }) => record.chars > (hasDates && isLinked ? 4000 : hasPrices ? 2500 : 700)))
    return undefined;

  // The parts of a page differ far more in size than the items of a list do.
  if (!isTable && entries.some(({ record }) => record.chars > Math.max(0.6 * chars, 1500)))
    return undefined;

  if (!isLinked) {
    const isRecord = most(
      ({ record, fields }) =>
        isComposite(record) &&
        fields.length >= (hasPrices || hasDates ? 2 : 3) &&
        record.chars < (hasDates ? 600 : 40 * fields.length) &&
        record.boxes[0]?.element.name !== 'p',
    );
    if (!isTable && !isRecord) return undefined;
    const unlinked = entries.map((one) =>
      one.link?.isInSentence ? { ...one, link: undefined } : one,
    );
    const hasFacts = hasPrices || hasDates;
    return { entries: unlinked, chars, isLinked, hasFacts, quality: hasFacts ? 1 : 0.5 };
  }
  const hasFiles = most(({ link }) => link && isFileAddress(link.target));
  const hasFacts = hasPrices || hasDates || hasFiles;
  const quality =
    (hasPrices ? 2 : Number(hasFacts)) +
    Number(most(({ title }) => lengthOf(title) >= 25)) +
    0.5 * Number(most(hasPicture)) +
    0.5 *
      Number(
        most(
          ({ link, record }) =>
            link?.isHeadline === true || record.boxes.some((box) => box.heading),
        ),
      ) +
    0.5 * Number(most(({ fields }) => fields.length >= 2)) +
    0.5 * Number(most(({ fields }) => fields.length >= 4));
  return { entries, chars, isLinked, hasFacts, quality };
}

const hasPictures = ({ entries }: Candidate): boolean => shareOf(entries, hasPicture) >= 0.6;

const weightOf = ({ entries, quality }: Candidate): number => entries.length * (quality + 0.2) ** 2;

/** The amount of running text outside the items and the side boxes. */
function proseIn(boxes: Box[], left: Set<Box>): number {
  let chars = 0;
  for (const box of boxes) {
    if (left.has(box) && box.element.name !== 'pre') continue;
    const isProse =
      box.ownChars >= PROSE_CHARS ||
      box.element.name === 'pre' ||
      (box.element.name === 'p' && box.chars >= PROSE_CHARS);
    // A paragraph may be a list itself, with a `br` after each item.
    const isList = isProse && box.children.filter((child) => left.has(child)).length >= MIN_ITEMS;
    chars += isProse && !isList ? box.chars : proseIn(box.children, left);
  }
  return chars;
}

/**
 * A link's depth, first folder and kind of ending: `/news/2025/a-new-bridge-opens` gives
 * `2 news slug`. The items of a page mostly have a few such patterns.
 */
export function patternOf({ target }: Link): string {
  const [path = ''] = target.replace(/^(https?:)?\/\/[^/]*/, '').split('?');
  const steps = path.split('/').filter(Boolean);
  const last = steps.pop() ?? '';
  const end = /\d{5}/.test(last) ? 'id' : last.split(/[-_]/).length > 3 ? 'slug' : 'name';
  return end === 'id'
    ? end
    : `${steps.length} ${steps.length > 0 ? steps[0]?.replace(/\d+/g, '#') : ''} ${end}`;
}

export function chooseEntries(outline: Outline, names: Names, boilerplate: Set<unknown>): Entry[] {
  const finder = new RecordFinder(outline, names, boilerplate);
  const byKind = Map.groupBy(finder.records, (record) => {
    // A bare `li` or `div` says nothing, so its container tells it from those of other lists.
    const container = record.boxes[0]?.parent;
    const place =
      record.kind.includes('.') || !container
        ? ''
        : `${names.kindOf(container.element)} ${container.parent ? names.kindOf(container.parent.element) : ''}`;
    return `${place}>${record.kind}`;
  });
  const candidates = [...byKind.values()]
    .filter((records) => mayBeList(records, finder))
    .flatMap((records) => judge(entriesOf(records, finder, names)) ?? [])
    .sort((a, b) => weightOf(b) - weightOf(a));
  const chosen = mainLists(candidates, outline, finder);
  if (chosen.length === 0) return entriesOf(soleResults(outline, finder, names), finder, names);

  const entries = chosen.flatMap((one) => one.entries);
  const isShop = shareOf(entries, hasPrice) >= 0.6;
  const lone = loneRecords(entries, finder, names, patternOf)
    .flatMap((record) => entriesOf([record], finder, names))
    .filter((one) => !isShop || (hasPrice(one) && hasPicture(one)));
  return [...entries, ...lone].sort((a, b) => a.record.from - b.record.from);
}

function mainLists(candidates: Candidate[], { roots }: Outline, finder: RecordFinder): Candidate[] {
  const pageChars =
    charsOf(roots) -
    charsOf([...finder.skipped].filter((box) => box.chars > 100 && box.element.name !== 'pre'));
  const main = candidates.find(
    (one) => one.quality >= 1 || one.chars > (one.quality > 0 ? 0.25 : 0.5) * pageChars,
  );
  if (!main) return [];
  const patterns = countBy(main.entries, ({ link }) => link && patternOf(link));
  const isAlike = ({ link }: Entry): boolean => link !== undefined && patterns.has(patternOf(link));
  const isShop = shareOf(main.entries, hasPrice) >= 0.6;
  const chosen = candidates.filter((one) => {
    if (one === main) return true;
    if (!one.isLinked) return !main.isLinked && one.quality >= main.quality;
    if (shareOf(one.entries, ({ link }) => link?.isSecondary) > 0.5) return false;
    if (isShop && main.isLinked)
      return (
        one.hasFacts &&
        one.quality >= main.quality - 1 &&
        (hasPictures(one) || !hasPictures(main)) &&
        shareOf(one.entries, isAlike) >= 0.5
      );
    return shareOf(one.entries, isAlike) >= 0.5
      ? one.quality >= Math.min(1, main.quality)
      : one.quality >= Math.max(main.quality - 0.5, 1.5);
  });

  const boxes = chosen.flatMap(({ entries }) => entries.flatMap(({ record }) => record.boxes));
  // A few long blocks with no date or price are the sections of a brochure.
  const isBrochure =
    !main.hasFacts &&
    main.entries.length < 8 &&
    main.chars > 400 * main.entries.length &&
    chosen.length > 1;
  if (isBrochure) return [];
  const prose = proseIn(roots, new Set([...boxes, ...finder.skipped]));
  const chars = charsOf(boxes);
  // A shop's grid or a table of documents often comes with a long text. Other lists are then part of that text.
  const isStrong = main.hasFacts && main.entries.length >= (isShop && main.isLinked ? 4 : 8);
  const allowed = isStrong
    ? isShop && main.isLinked
      ? 20
      : 8
    : main.quality >= 2 && main.entries.length >= 12
      ? 2
      : 0.6;
  return prose <= allowed * chars + 300 ? chosen : [];
}
