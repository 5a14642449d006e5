/** Turns the entries of a page's lists into items, each with its lines of the reading's text. */

import { withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import { canonicalLink, type ListItem } from '../../../common/domain/reading/list.js';
import { linesOf } from '../../../common/domain/text.js';
import { absolute } from '../source.js';
import { countBy, type Box, type Outline, type Span } from './boxes.js';
import { summaryOf } from './fields.js';
import { fragmentOf } from './links.js';
import { chooseEntries, type Entry } from './lists.js';
import { Names, stableName } from './names.js';

const LOOSE_CHARS = 80;

interface Placed extends Entry, Span {
  isShared: boolean;
}

/** Entries may share lines only with each other, since the comparator does not diff the rest of such a line. */
function place(entries: Entry[], outline: Outline, lines: string[]): Placed[] {
  const runs: (Entry & Span)[][] = [];
  for (const entry of entries) {
    const span = outline.spanOf(entry.record.from, entry.record.to);
    const run = runs.at(-1);
    if (span.lines[0] >= span.lines[1]) continue;
    if (run && span.lines[0] < (run.at(-1)?.lines[1] ?? 0)) run.push({ ...entry, ...span });
    else runs.push([{ ...entry, ...span }]);
  }
  return runs.flatMap((run) => {
    const isShared = run.length > 1;
    const isAllItems = run.every(({ record, startsLine, endsLine }, at) => {
      const next = run[at + 1];
      return (at > 0 || startsLine) && (next ? next.record.from === record.to : endsLine);
    });
    // An item that is alone on its line takes the rest of it, unless that is a paragraph.
    const isInProse = run.some(
      ({ record, lines: [first], startsLine }) =>
        !startsLine && (lines[first]?.length ?? 0) > record.chars + LOOSE_CHARS,
    );
    return !isAllItems && (isShared || isInProse) ? [] : run.map((one) => ({ ...one, isShared }));
  });
}

/** The names of the nearest containers that have any. Rows of a grid share them, and so are one section. */
function sectionOf(container: Box | undefined): string {
  const names: string[] = [];
  for (let box = container; box && names.length < 3; box = box.parent) {
    if (/^(html|body)$/.test(box.element.name)) break;
    const name = stableName(box.element);
    if (name !== 'div') names.unshift(name);
  }
  return names.join(' ');
}

export function findItems(
  outline: Outline,
  text: string,
  base: string,
  boilerplate = new Set<unknown>(),
): ListItem[] {
  const entries = chooseEntries(outline, new Names(), boilerplate);
  if (entries.length === 0) return [];
  const placed = place(entries, outline, linesOf(text));
  const hrefOf = ({ link }: Entry): string => link?.box.element.attribs.href?.trim() ?? '';
  // A fragment tells a changelog's entries apart, but on a forum it names the latest post.
  const withFragments = countBy(
    placed.filter((one) => fragmentOf(hrefOf(one))),
    ({ link }) => link?.target,
  );
  const sections = new Map<Box | undefined, string>();

  return placed.map((entry): ListItem => {
    const { record, link, fields, title, isShared } = entry;
    const href = hrefOf(entry);

    const summary = summaryOf(fields, title);
    const fragment = (withFragments.get(link?.target) ?? 0) > 1 ? fragmentOf(href) : '';
    const container = record.boxes[0]?.parent;
    const section = sections.get(container) ?? sectionOf(container);
    sections.set(container, section);
    return {
      ...summary,
      link: link ? absolute(href, base).toWellFormed() : null,
      id: link ? canonicalLink(absolute(withoutTokens(href), base) + fragment) : summary.title,
      lines: entry.lines,
      ...(isShared ? { ownText: fields.map((one) => one.text).join('\n') } : {}),
      section,
    };
  });
}
