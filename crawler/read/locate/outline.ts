/** A page as a tree of its parts, for the web app's picker. */

import type { Element } from 'domhandler';
import { LIMITS } from '../../../common/domain/limits.js';
import type { Choice } from '../../../common/domain/reading/element-signature.js';
import { clip } from '../../../common/domain/text.js';
import { isBlock } from '../html/elements.js';
import { visibleLines } from '../html/visible-text.js';
import type { Tree } from '../select/tree.js';
import { sectionsOf } from './parts.js';
import { partsInside } from './search.js';
import { positionalSelector, selectorFor } from './selector-for.js';
import { simpleSelectorsOf } from './simple-selectors.js';
import type { TextIndex, TextRange } from './text-index.js';

const MAX_PARTS = 400;
/** Of a long list or table, only the first rows are parts of their own. */
const MAX_CHILDREN = 60;
const TEXT_CHARS = 500;
/** After this, the remaining parts, which are the smallest, get selectors by position. */
const SELECTORS_MS = LIMITS.readMs / 3;

interface Part extends TextRange {
  elements: Element[];
  selector?: string;
}

/** The largest parts first. */
function elementsOf(index: TextIndex): Element[] {
  const found = [index.body];
  for (const element of found) {
    if (found.length >= MAX_PARTS) break;
    const inner = partsInside(index, element).filter(
      (one) => isBlock(one) || simpleSelectorsOf(one).length > 0,
    );
    found.push(...inner.slice(0, Math.min(MAX_CHILDREN, MAX_PARTS - found.length)));
  }
  return found;
}

/** In the page's order. The first is the whole page. */
export function outlineOf(tree: Tree, index: TextIndex): Choice[] {
  const until = performance.now() + SELECTORS_MS;
  const boxes = elementsOf(index).map((element): Part => ({
    start: 0,
    end: 0,
    ...index.ranges.get(element),
    elements: [element],
    selector: performance.now() < until ? selectorFor(tree, element) : positionalSelector(element),
  }));
  const taken = new Set(boxes.map(({ start, end }) => `${start} ${end}`));
  const sections = sectionsOf(index, new Set()).filter(
    ({ start, end }) => !taken.has(`${start} ${end}`),
  );
  const parts = [...boxes, ...sections]
    .filter(({ selector }) => selector && selector.length <= LIMITS.selectorChars)
    .sort((a, b) => a.start - b.start || b.end - a.end);
  return parts.map(({ start, end, elements, selector = '' }, at) => {
    const lines = elements.flatMap((one) => visibleLines(one));
    const parent = parts.findLastIndex(
      (one, other) => other < at && one.start <= start && one.end >= end,
    );
    return {
      selector,
      parent,
      lines: lines.length,
      preview: clip(lines.slice(0, 30).join('\n'), TEXT_CHARS),
    };
  });
}
