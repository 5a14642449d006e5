/** Items that do not repeat: a front page's lead story, and a search's only result. */

import { charsOf, countBy, type Box, type Outline } from './boxes.js';
import type { Link } from './links.js';
import type { Names } from './names.js';
import type { PageRecord, RecordFinder } from './records.js';
import { lengthOf } from './wording.js';

const CARD_CHARS = 1200;

/** Headlines outside the lists that are written like the items' own, each with the card around it. */
export function loneRecords(
  entries: { record: PageRecord; link: Link | undefined }[],
  finder: RecordFinder,
  names: Names,
  patternOf: (link: Link) => string,
): PageRecord[] {
  const links = entries.flatMap(({ link }) => link ?? []);
  const patterns = countBy(links, patternOf);
  const kinds = countBy(links, ({ kind }) => kind);
  const taken = new Set([...entries.flatMap(({ record }) => record.boxes), ...finder.skipped]);
  const headlines = finder.links.filter((link): link is Link => {
    if (!link?.title || link.isInSentence || link.score < 3.5 || isWithin(link.box, taken))
      return false;
    const isAlike = (patterns.get(patternOf(link)) ?? 0) >= 2;
    const isSameKind = link.kind.includes('.') && (kinds.get(link.kind) ?? 0) >= 2;
    if (link.isHeadline && lengthOf(link.title) >= 25) return isAlike || isSameKind;
    return (
      isAlike && (isSameKind || (lengthOf(link.title) >= 35 && link.box.parent?.ownChars === 0))
    );
  });

  // For each element, the one address that its headlines have. It is empty if they have several.
  const targets = new Map<Box, string>();
  const claim = (start: Box, target: string): void => {
    for (let box: Box | undefined = start; box && targets.get(box) !== ''; box = box.parent)
      targets.set(box, (targets.get(box) ?? target) === target ? target : '');
  };
  for (const { record } of entries) for (const box of record.boxes) claim(box, '');
  for (const { box, target } of headlines) claim(box, target);

  const cards = new Set<Box>();
  for (const link of headlines) {
    let card = link.box;
    const isCard = (box: Box): boolean =>
      targets.get(box) === link.target &&
      box.chars < CARD_CHARS &&
      box.hasPageTitle === card.hasPageTitle &&
      // Another heading above the headline is the section's.
      (!box.heading || box.heading.to > link.box.from || !link.isHeadline);
    while (card.parent && card.element.name !== 'article' && isCard(card.parent))
      card = card.parent;
    cards.add(card);
  }
  return [...cards]
    .filter((card) => !card.parent || !isWithin(card.parent, cards))
    .map((card) => finder.recordOf([card], names.kindOf(card.element)));
}

function isWithin(start: Box, boxes: Set<Box>): boolean {
  for (let box: Box | undefined = start; box; box = box.parent) if (boxes.has(box)) return true;
  return false;
}

const EMPTY_STATE = /\b(no|empty|none|zero)[-_ ]?(results?|jobs?|hits?)|empty/i;

/** Finds the boxes whose names, or their container's, say that they are results. */
class ResultFinder {
  constructor(
    private readonly roots: Box[],
    private readonly skipped: Set<Box>,
    private readonly names: Names,
  ) {}

  search(boxes: Box[], isInResults: boolean): Box[] {
    const found: Box[] = [];
    for (const box of boxes) for (const one of this.within(box, isInResults)) found.push(one);
    return found;
  }

  private within(box: Box, isInResults: boolean): Box[] {
    const { names } = this;
    const { element } = box;
    if (this.skipped.has(box) || box.firstAnchor === box.endAnchor) return [];
    if (EMPTY_STATE.test(element.attribs.class ?? '')) return [];
    const isContainer = names.says(element, 'results');
    const inner = this.search(box.children, isInResults || isContainer);
    const mayBeOne =
      box.chars < CARD_CHARS &&
      !box.hasPageTitle &&
      !isContainer &&
      !/^(ul|ol|table|tbody|body|main)$/.test(element.name);
    if (!mayBeOne || inner.length >= 2) return inner;
    const isSelected = !box.parent && this.roots.length === 2;
    const isEntry =
      (isInResults || isSelected) &&
      (/^(li|tr|article)$/.test(element.name) || names.says(element, 'entry'));
    return isEntry || names.says(element, 'result') ? [box] : inner;
  }
}

/** One or two records are too few to repeat, so their names or their container's must say what they are. */
export function soleResults({ roots }: Outline, finder: RecordFinder, names: Names): PageRecord[] {
  const pageChars = charsOf(roots);
  const records = new ResultFinder(roots, finder.skipped, names)
    .search(roots, false)
    .map((box) => finder.recordOf([box], names.kindOf(box.element)))
    .filter(({ lead }) => lead && !lead.isInSentence && lead.score >= 1);
  const chars = records.reduce((sum, one) => sum + one.chars, 0);
  return records.length <= 2 && pageChars - chars < 2500 ? records : [];
}
