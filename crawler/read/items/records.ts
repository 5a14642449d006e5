/** Finds runs of siblings that repeat. Each is a record, which may turn out to be an item. */

import { charsOf, commonest, countBy, isHeading, type Box, type Outline } from './boxes.js';
import { linkIn, type Link } from './links.js';
import type { Names } from './names.js';

export interface PageRecord {
  /** One element, or several siblings such as a `dt` and its `dd`. */
  boxes: Box[];
  from: number;
  to: number;
  chars: number;
  /** Its link with the best score. */
  lead: Link | undefined;
  /** Alike for the records of one list, even if rows or sections divide them. */
  kind: string;
}

interface Found {
  records: PageRecord[];
  lead: Link | undefined;
}

const NOT_LIST_TAGS = /^(nav|select|pre|code|button|thead|tfoot|label)$/;
const NOT_LIST_ROLES = /^(navigation|menu|menubar|tablist|contentinfo|listbox|dialog)$/;
/** A record has a few parts at most. More siblings than this make a section. */
const MAX_SIBLINGS = 8;
const SECTION_CHARS = 3000;
/** Deeper markup would overflow the stack. Its text is still compared, by lines. */
const MAX_DEPTH = 500;

const better = (one: Link | undefined, other: Link | undefined): Link | undefined =>
  other && (!one || other.score > one.score) ? other : one;

const isHeaderRow = ({ element, children }: Box): boolean =>
  element.name === 'tr' && children.every((cell) => cell.element.name === 'th');

export class RecordFinder {
  /** In the order of the outline's anchors. */
  readonly links: (Link | undefined)[];
  /** Menus, filters and side boxes. */
  readonly skipped = new Set<Box>();
  readonly records: PageRecord[];
  private readonly chars: number;

  constructor(
    outline: Outline,
    private readonly names: Names,
    private readonly boilerplate: Set<unknown>,
  ) {
    this.links = outline.anchors.map((box) => linkIn(box, names));
    this.chars = charsOf(outline.roots);
    this.records = this.among(outline.roots).records;
  }

  linksOf(boxes: Box[]): Link[] {
    if (boxes[0] && boxes[0].firstAnchor === boxes.at(-1)?.endAnchor) return [];
    return this.links
      .slice(boxes[0]?.firstAnchor, boxes.at(-1)?.endAnchor)
      .filter((link) => link !== undefined);
  }

  recordOf(boxes: Box[], kind: string): PageRecord {
    const [from, to] = [boxes[0]?.from ?? 0, boxes.at(-1)?.to ?? 0];
    const lead = this.linksOf(boxes).reduce(better, undefined);
    return { boxes, from, to, chars: charsOf(boxes), lead, kind };
  }

  private isSkipped(box: Box): boolean {
    const { element } = box;
    if (NOT_LIST_TAGS.test(element.name)) return true;
    // What the user selected is wanted, whatever its name.
    if (!box.parent) return false;
    if (this.boilerplate.has(element)) return true;
    // A wrapper of the whole list may be named after the filter or the side bar next to it.
    if (box.children.length === 0 || box.chars > 0.5 * this.chars || box.hasPageTitle) return false;
    return (
      /^(aside|footer)$/.test(element.name) ||
      NOT_LIST_ROLES.test(element.attribs.role ?? '') ||
      (this.names.says(element, 'notList') && !this.holdsMainList(box))
    );
  }

  private holdsMainList({ element, children }: Box, depth = 4): boolean {
    if (this.names.says(element, 'mainList')) return true;
    return depth > 0 && children.some((child) => this.holdsMainList(child, depth - 1));
  }

  private within(box: Box, depth: number): Found {
    if (depth > MAX_DEPTH || this.isSkipped(box)) {
      this.skipped.add(box);
      return { records: [], lead: undefined };
    }
    const found = this.among(box.children, box, depth);
    // Links with no text, such as one that covers a card, are in no child.
    if (box.element.name === 'a') found.lead = this.links[box.firstAnchor];
    else if (!found.lead && box.endAnchor - box.firstAnchor <= 3)
      found.lead = this.linksOf([box]).reduce(better, undefined);
    return found;
  }

  private among(boxes: Box[], parent?: Box, depth = 0): Found {
    if (boxes.length === 0) return { records: [], lead: undefined };
    const inner = boxes.map((box) => this.within(box, depth + 1));
    const [only] = inner;
    if (inner.length < 2) return only ?? { records: [], lead: undefined };
    const lead = inner.reduce<Link | undefined>((best, one) => better(best, one.lead), undefined);
    // A row's cells are its fields, unless the table lays out a grid of cards.
    const isRow = parent?.element.name === 'tr' && !boxes.every((cell) => cell.hasPicture);
    const runs = isRow || parent?.element.name === 'a' ? [] : this.runsIn(boxes, inner);

    const records: PageRecord[] = [];
    let done = 0;
    for (const { start, end, kind } of runs) {
      const record = this.recordOf(boxes.slice(start, end), kind);
      if (isSection(record, addRecords([], inner, start, end))) continue;
      addRecords(records, inner, done, start);
      records.push(record);
      done = end;
    }
    addRecords(records, inner, done, inner.length);
    return { records, lead };
  }

  /** Siblings are of one kind if their names agree, or else the places of their titles' links do. */
  private kindsOf(boxes: Box[], inner: Found[]): string[] {
    const byLink = new Map<string, string>();
    const byName = new Map<string, string>();
    return boxes.map((box, at) => {
      if (this.skipped.has(box) || isHeaderRow(box)) return '';
      const lead = inner[at]?.lead;
      const { element, children } = box;
      let name = this.names.kindOf(element);
      if (element.name === 'tr') name += children.length > 1 ? ' cells' : ' cell';
      if (!lead) return `${name} unlinked`;
      const cells = element.name === 'tr' ? Math.min(children.length, 2) : '';
      const place = `${element.name} ${cells} ${lead.kind} ${lead.title !== ''}`;
      const isDistinctive =
        lead.isHeadline || lead.kind.includes('.') || /^(li|tr)$/.test(element.name);
      const kind =
        byName.get(name) ??
        (isDistinctive && lead.box.parent !== box.parent ? byLink.get(place) : undefined) ??
        name;
      byName.set(name, kind);
      if (!byLink.has(place)) byLink.set(place, kind);
      return kind;
    });
  }

  private runsIn(boxes: Box[], inner: Found[]): Run[] {
    const kinds = this.kindsOf(boxes, inner);
    // The part with the page's title is no item, unless every item has an `h1`.
    const titled = boxes.filter((box) => box.hasPageTitle);
    if (titled[0] && titled.length === 1) kinds[boxes.indexOf(titled[0])] = '';
    const counts = countBy(kinds, String);
    const weights = new Map<string, number>();
    kinds.forEach((kind, at) => {
      if (!kind || (counts.get(kind) ?? 0) < 2) return;
      const box = boxes[at];
      const isTitle = box && (isHeading(box.element) || box.element.name === 'dt');
      const weight = Math.max(inner[at]?.lead?.score ?? 0, isTitle ? 1 : 0.2) ** 2;
      weights.set(kind, (weights.get(kind) ?? 0) + weight);
    });

    const runs: Run[] = [];
    // The limit keeps the time linear where siblings are of very many kinds.
    for (let round = 0, kind; round < 4 && (kind = commonest(weights)); round++) {
      weights.delete(kind);
      for (const run of runsAround(kind, kinds, boxes)) {
        kinds.fill('', run.start, run.end);
        runs.push(run);
      }
    }
    return runs.sort((a, b) => a.start - b.start);
  }
}

function addRecords(all: PageRecord[], found: Found[], start: number, end: number): PageRecord[] {
  for (let at = start; at < end; at++) for (const one of found[at]?.records ?? []) all.push(one);
  return all;
}

/** Siblings from `start` up to `end`. */
interface Run {
  start: number;
  end: number;
  kind: string;
}

/** Each sibling of this kind, with the siblings that regularly come before or after one. */
function runsAround(kind: string, kinds: string[], boxes: Box[]): Run[] {
  const heads = kinds.map((one, at) => (one === kind ? at : -1)).filter((at) => at >= 0);
  const [first = 0, last = 0] = [heads[0], heads.at(-1)];
  if (heads.length < 2) return [];
  const looseKind = (at: number): string =>
    kinds[at] === kind ? '' : (kinds[at] ?? '').replace(' unlinked', '');

  // A date or a picture may come before the title. The last record shows which side it belongs to.
  let before = 0;
  while (before < 3) {
    const offset = before + 1;
    const one = looseKind(first - offset);
    if (!one || heads.some((at) => looseKind(at - offset) !== one)) break;
    const gap = (heads[1] ?? 0) - first;
    if (offset >= gap || looseKind(last + gap - offset) === one) break;
    before++;
  }

  const isTitle = (at: number): boolean => /^(h[1-6]|dt)$/.test(boxes[at]?.element.name ?? '');
  const followers = heads.map((head, index) => {
    const limit = Math.min((heads[index + 1] ?? Infinity) - before, head + MAX_SIBLINGS);
    const found: string[] = [];
    for (let at = head + 1; at < limit && kinds[at]; at++) {
      if (isTitle(at) && !isTitle(head)) break;
      found.push(looseKind(at) || kind);
    }
    return found;
  });
  const counts = new Map<string, number>();
  for (const found of followers)
    for (const [at, one] of found.entries())
      if (found.indexOf(one) === at) counts.set(one, (counts.get(one) ?? 0) + 1);
  const longest = followers.slice(0, -1).reduce((most, { length }) => Math.max(most, length), 0);
  return heads.map((head, index) => {
    const found = followers[index] ?? [];
    const isInner = head !== last && isTitle(head);
    const odd = found.findIndex(
      (one) => !isInner && (counts.get(one) ?? 0) < Math.max(0.6 * heads.length, 2),
    );
    const after = Math.min(odd < 0 ? found.length : odd, longest);
    return { start: head - before, end: head + 1 + after, kind };
  });
}

/** True if it is a row of a grid or a section of a page, and the records inside it are the items. */
function isSection(record: PageRecord, inner: PageRecord[]): boolean {
  if (inner.length < 2) return false;
  const { lead } = record;
  const rows = inner.filter(({ boxes }) => boxes[0]?.element.name === 'tr');
  // A page's own parts can look alike too. One that holds cards or a long list is no item.
  const titled = inner.filter((one) => one.lead?.title);
  const titledChars = titled.reduce((sum, { chars }) => sum + chars, 0);
  const cards = titled.filter(
    (one) => isComposite(one) && one.chars > 20 && one.boxes.some((box) => box.hasPicture),
  );
  if (
    new Set(cards.map((one) => one.lead?.target)).size >= 4 &&
    cards.reduce((sum, { chars }) => sum + chars, 0) > 0.3 * record.chars
  )
    return true;
  if (
    titled.length >= 8 &&
    titledChars > 0.6 * record.chars &&
    (!lead?.isHeadline || titled.length > 25)
  )
    return true;
  if (record.chars > SECTION_CHARS && titled.length >= 3) return true;
  if (!lead) return rows.length >= 3 || inner.filter(isComposite).length >= 3;
  if (rows.length >= 4 && lead.score < 6) return true;
  // Tags, colours and authors repeat inside an item too, but their links are weaker than its title's.
  const peers = inner.filter(
    (one) =>
      one.lead &&
      !one.lead.isInSentence &&
      (one.lead.score >= Math.min(lead.score - 1.5, 6) ||
        (isComposite(one) && one.boxes.some((box) => box.hasPicture) && one.lead.title)),
  );
  const targets = new Set(peers.map((one) => one.lead?.target));
  const covered = peers.reduce((sum, { chars }) => sum + chars, 0);
  if (targets.size >= 2 && covered > 0.5 * record.chars) {
    const kinds = new Set(peers.map((one) => one.lead?.kind));
    if (
      targets.size > 3 ||
      (kinds.size < targets.size &&
        peers.every((one) => one.lead?.isHeadline || isComposite(one) || one.chars > 30))
    )
      return true;
  }

  return (
    titled.length >= 3 && titledChars > 0.75 * record.chars && titledChars > 25 * titled.length
  );
}

/** It has several pieces of text, such as a name and a price. */
export const isComposite = ({ from, to }: PageRecord): boolean => to - from >= 2;
