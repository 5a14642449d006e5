/** Turns the links, pictures and states that a walk has found into those that a reading keeps. */

import { isTag, type Element } from 'domhandler';
import { findOne } from 'domutils';
import type { Feature } from '../../../common/domain/reading/blocks.js';
import { digestOf } from '../../../common/domain/reading/fingerprint.js';
import { clip } from '../../../common/domain/text.js';
import { isBlock, parentOf, rawText } from './elements.js';
import { visibleLines } from './visible-text.js';

export const LABEL_CHARS = 80;
/** Past this many characters, the remaining features of a page are kept as one hash. */
const MAX_FEATURE_CHARS = 2_000_000;

export interface Found extends Feature {
  element: Element;
}

/** Each parent's children are numbered once, so that a seat map of thousands takes linear time. */
const siblingIndexes = new WeakMap<Element, number>();

function siblingIndex(element: Element): number {
  if (!siblingIndexes.has(element)) {
    const counts = new Map<string, number>();
    for (const sibling of element.parent?.children.filter(isTag) ?? []) {
      const name = sibling.name === 'th' ? 'td' : sibling.name;
      const index = counts.get(name) ?? 0;
      counts.set(name, index + 1);
      siblingIndexes.set(sibling, index);
    }
  }
  return siblingIndexes.get(element) ?? 0;
}

/** Asked for each cell of a row, so the answer is kept. */
const withText = new WeakMap<Element, boolean>();

function hasText(element: Element): boolean {
  const found = withText.get(element) ?? rawText(element).trim() !== '';
  withText.set(element, found);
  return found;
}

const columnTitles = new WeakMap<Element, string[]>();

function columnTitle(cell: Element): string {
  const row = parentOf(cell);
  const group = row && parentOf(row);
  const table = group && parentOf(group);
  if (!table) return '';
  if (!columnTitles.has(table)) {
    const cells =
      findOne(({ name }) => name === 'tr', table.children)?.children.filter(isTag) ?? [];
    const isHeader = cells.filter(({ name }) => name === 'td').length <= 1 && cells.length > 2;
    columnTitles.set(
      table,
      cells.map((one) =>
        isHeader && one.name === 'th' ? clip(visibleLines(one).join(' '), LABEL_CHARS) : '',
      ),
    );
  }
  return columnTitles.get(table)?.[siblingIndex(cell)] ?? '';
}

/** Where a feature stands among others with the same label: its column, or its place among its siblings. */
function locate(
  { element, type, label }: Found,
  line: string,
): Pick<Feature, 'label' | 'position'> {
  let own = element;
  for (
    let above;
    own.name !== 'td' && (above = parentOf(own)) && above.children.length < 4;
    own = above
  )
    if (
      above.children.filter(isTag).length > 1 ||
      above.name === 'body' ||
      (label === '' && hasText(above))
    )
      break;
  const cell = [own, parentOf(own)].find((one) => one?.name === 'td');
  if (!cell)
    return {
      label,
      position: type === 'state' && (label === '' || !isBlock(own)) ? siblingIndex(own) : undefined,
    };
  const row = parentOf(cell);
  // A row with no text has no line, so its cells all belong to the line above.
  const rowIndex = row && line && !hasText(row) ? siblingIndex(row) + 1 : 0;
  const position =
    rowIndex * 1e6 + siblingIndex(cell) * 1e3 + (own === cell ? 0 : siblingIndex(own));
  return { label: `${columnTitle(cell)} ${label}`.trim(), position };
}

const byLine = (a: Found, b: Found): number => a.line - b.line;

function featureOf(found: Found, lineText: string): Feature {
  const { line, type, label, value, url } = found;
  const text = lineText.slice(0, 2000);
  const isAmbiguous =
    type !== 'link' &&
    (type === 'picture' || label === '' || text.indexOf(label) !== text.lastIndexOf(label));
  return isAmbiguous
    ? { line, type, value, url, ...locate(found, text) }
    : { line, type, value, url, label };
}

export function finishFeatures(all: Found[], lines: string[]): Feature[] {
  const features: Feature[] = [];
  for (const found of all.toSorted(byLine))
    features.push(featureOf(found, lines[found.line] ?? ''));
  let chars = 0;
  const end = features.findIndex(
    ({ label, value, url = '' }) =>
      (chars += 60 + label.length + value.length + url.length) > MAX_FEATURE_CHARS,
  );
  if (end < 0) return features;
  const rest = features
    .splice(end)
    .map(({ value }) => value)
    .sort();
  return [
    ...features,
    { line: -1, type: 'link', label: '', value: `#${digestOf(rest.join(' '))}` },
  ];
}
