/** Finds what is worth watching in a box that looks like boilerplate. */

import { isText } from 'domhandler';
import { withSingleSpaces } from '../../../common/domain/text.js';
import { rawText } from '../html/elements.js';
import * as hints from './hints.js';
import { isControl, isDownload, linkShare, type TextStats } from './measure.js';
import { isAvailability, isDayNumber, isSlot, isStatement } from './wording.js';

/** Fewer links than this are not a list of links. */
export const LIST_LINKS = 3;
/** More numbers than the links to a list's pages have. */
const CALENDAR_DAYS = 20;
/** Longer text in a link is a headline or a notice, not the name of a page or a slot. */
const LABEL_CHARS = 40;

export interface Substance {
  /** Text of its own, as against links, their captions and the heading above them. */
  hasStatement: boolean;
  /** Whether it is, or contains, an element whose role or name says that it is a notice. */
  isNotice: boolean;
  hasNotice: boolean;
  /** A calendar, slots, downloads, a table with headers, or links with their availability. */
  hasData: boolean;
  hasAvailability: boolean;
  /** It is itself a notice, a statement with a link or two, or data with its captions. */
  isKeptWhole: boolean;
  controls: number;
  slots: number;
  downloads: number;
  days: number;
}

const kindOf = ({ element: { name, attribs } }: TextStats): string =>
  name === 'li' ? name : `${name} ${/\S*/.exec(attribs.class ?? '')?.[0]}`;

const NO_ROWS = new Set<TextStats>();

/** The children that repeat and are each led by a link. Their dates and teasers belong to the links. */
function rowsOf({ shown }: TextStats): ReadonlySet<TextStats> {
  if (shown.length < LIST_LINKS) return NO_ROWS;
  const linked = shown.filter(
    (one) => one.anchors > 0 && (one.startsWithLink || linkShare(one) > 0.5),
  );
  const counts = new Map<string, number>();
  for (const kind of linked.map(kindOf)) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return new Set(linked.filter((one) => (counts.get(kindOf(one)) ?? 0) >= LIST_LINKS));
}

const isHeadingOfLinks = ({ element, chars }: TextStats, next: TextStats | undefined): boolean =>
  chars <= LABEL_CHARS &&
  next !== undefined &&
  next.startsWithLink &&
  next.element.name !== 'nav' &&
  (/^(h[2-6]|dt|summary|header)$/.test(element.name) || hints.HEADING.test(hints.namesOf(element)));

function isNotice({ element, anchors }: TextStats): boolean {
  if (/^(alert|alertdialog|status)$/.test(element.attribs.role ?? '')) return true;
  const names = hints.namesOf(element);
  const isEntry = element.name === 'a' || element.name === 'li';
  return (
    !isEntry && anchors < LIST_LINKS && hints.NOTICE.test(names) && !hints.NOT_NOTICE.test(names)
  );
}

function isData({ element, shown }: TextStats, found: Substance): boolean {
  const { controls, slots, downloads, days } = found;
  if (days >= CALENDAR_DAYS && 2 * days > controls) return true;
  if (2 * Math.max(slots, downloads) > controls) return true;
  if (element.name === 'tr') return shown.length > 1 && shown[0]?.element.name === 'th';
  return slots + days > 0 && hints.BOOKING.test(hints.namesOf(element));
}

/** Each element is examined at most once, and only if it is in a box that might be left out. */
export class SubstanceFinder {
  private readonly cache = new Map<TextStats, Substance>();

  of(stats: TextStats): Substance {
    let found = this.cache.get(stats);
    if (!found) this.cache.set(stats, (found = this.examine(stats)));
    return found;
  }

  private examine(stats: TextStats): Substance {
    const { element, shown } = stats;
    const hasNotice = isNotice(stats);
    const found: Substance = {
      hasStatement: false,
      isNotice: hasNotice,
      hasNotice,
      isKeptWhole: hasNotice,
      hasData: false,
      hasAvailability: false,
      controls: 0,
      slots: 0,
      downloads: 0,
      days: 0,
    };
    if (isControl(element)) {
      const label = stats.chars <= LABEL_CHARS ? withSingleSpaces(rawText(element).trim()) : '';
      found.controls = 1;
      found.slots = Number(isSlot(label));
      found.downloads = Number(isDownload(element));
      found.days = Number(isDayNumber(label));
      found.hasData = found.slots + found.downloads > 0;
      return found;
    }

    for (const node of element.children) {
      const text = isText(node) ? node.data.trim() : '';
      if (!text) continue;
      found.hasStatement ||= isStatement(text) && !hints.SMALL_PRINT.test(text);
      found.hasAvailability ||= isAvailability(text);
      found.days += Number(isDayNumber(text));
    }
    const rows = rowsOf(stats);
    for (const [at, child] of shown.entries()) {
      const inner = this.of(child);
      found.controls += inner.controls;
      found.slots += inner.slots;
      found.downloads += inner.downloads;
      found.days += inner.days;
      found.hasAvailability ||= inner.hasAvailability;
      found.hasNotice ||= inner.hasNotice && !(rows.has(child) && child.anchors >= LIST_LINKS);
      if (rows.has(child)) {
        // One date or file among a row's links is its caption. A row that holds many is a box itself.
        const isBox = inner.hasData && inner.slots + inner.downloads + inner.days >= LIST_LINKS;
        found.hasData ||= isBox || (inner.hasAvailability && child.anchors < LIST_LINKS);
        continue;
      }
      found.hasData ||= inner.hasData;
      if (inner.hasAvailability || !isHeadingOfLinks(child, shown[at + 1]))
        found.hasStatement ||= inner.hasStatement;
    }
    const isOwnData = isData(stats, found);
    found.hasData ||= isOwnData;
    found.isKeptWhole ||=
      isOwnData ||
      (found.hasData && linkShare(stats) < 0.5) ||
      (found.hasStatement && stats.anchors < LIST_LINKS);
    return found;
  }
}
