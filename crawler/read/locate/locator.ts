import type { Element } from 'domhandler';
import type {
  Choice,
  ElementSignature,
  Search,
} from '../../../common/domain/reading/element-signature.js';
import { sectionIn } from '../../../common/domain/reading/section-selector.js';
import { splitSelector } from '../../../common/domain/reading/selector.js';
import { clip } from '../../../common/domain/text.js';
import { attributeLines } from '../html/attribute-lines.js';
import { parentOf } from '../html/elements.js';
import { visibleLines } from '../html/visible-text.js';
import { levelOf } from '../select/section.js';
import type { Tree } from '../select/tree.js';
import { outlineOf } from './outline.js';
import { listsOf, sectionsOf, type Section } from './parts.js';
import { relocate } from './relocate.js';
import { blocksShowing, mainBlocks, narrower, partsInside, wider } from './search.js';
import { selectorFor } from './selector-for.js';
import { headsOf, signatureOf } from './signature.js';
import { simpleSelectorsOf, tagOf } from './simple-selectors.js';
import { TextIndex, type TextRange } from './text-index.js';

const PREVIEW_CHARS = 120;

const titleOf = (heading: Element): string => clip(visibleLines(heading).join(' '), 60);

/** Finds the parts of a page that a user asks for, and builds selectors for them. */
export class Locator {
  private readonly index: TextIndex;

  constructor(
    private readonly tree: Tree,
    body: Element,
  ) {
    this.index = new TextIndex(body);
  }

  search(search: Search, selector: string | null, boilerplate: Set<Element>): Choice[] {
    const { index } = this;
    const [current] = selector === null ? [] : this.elementsOf(selector);
    switch (search.type) {
      case 'text':
      case 'fragment':
        return this.choices(blocksShowing(index, search, boilerplate));
      case 'wider':
        return selector && current ? this.wider(selector, current, boilerplate) : [];
      case 'narrower': {
        if (!selector || !current) return this.choices(mainBlocks(index, boilerplate));
        const parts = sectionIn(selector)
          ? this.elementsOf(selector).filter((one) => index.sizeOf(one) > 0)
          : partsInside(index, current);
        return this.choices(narrower(index, parts, search.text));
      }
      case 'parts':
        return this.parts(boilerplate);
      case 'outline':
        return outlineOf(this.tree, index);
    }
  }

  /** The smallest section or element that holds the watched part and more. */
  private wider(selector: string, current: Element, boilerplate: Set<Element>): Choice[] {
    const { index } = this;
    const sections = sectionsOf(index, boilerplate);
    const { start = 0, end = 0 } =
      sections.find((one) => one.selector === selector) ?? index.ranges.get(current) ?? {};
    const section = sections.findLast(
      (one) => one.start <= start && one.end >= end && one.end - one.start > end - start,
    );
    const element = wider(index, current, end - start);
    const isSmaller = section && (!element || section.end - section.start < index.sizeOf(element));
    return isSmaller ? [this.sectionChoice(section)] : this.choices(element ? [element] : []);
  }

  /** Tables and lists, then sections by their headings, then the blocks that none of those is. */
  private parts(boilerplate: Set<Element>): Choice[] {
    const { index } = this;
    const [lists, sections] = [listsOf(index, boilerplate), sectionsOf(index, boilerplate)];
    const keyOf = (range: TextRange | undefined): string => `${range?.start} ${range?.end}`;
    const blocks = new Map(
      mainBlocks(index, boilerplate).map((one) => [keyOf(index.ranges.get(one)), one]),
    );
    const listed = lists.flatMap(({ element, kind, rows }) => {
      const { start = 0 } = index.ranges.get(element) ?? {};
      const heading = sections.findLast((one) => one.start < start && one.end > start)?.heading;
      blocks.delete(keyOf(index.ranges.get(element)));
      return this.choices([element]).map((one) => ({
        ...one,
        kind,
        rows,
        heading: heading && titleOf(heading),
      }));
    });
    const named = sections.flatMap((section) => {
      const block = blocks.get(keyOf(section));
      blocks.delete(keyOf(section));
      // An id or a class outlasts the words of a heading.
      const selector =
        block && simpleSelectorsOf(block).find((one) => this.tree.query(one).length === 1);
      return { ...this.sectionChoice(section), ...(selector && { selector }) };
    });
    const isInSection = (block: Element): boolean => {
      const { start = 0, end = 0 } = index.ranges.get(block) ?? {};
      return sections.some(
        (one) => levelOf(one.heading) > 1 && one.start <= start && one.end >= end,
      );
    };
    return [
      ...listed,
      ...named,
      ...this.choices([...blocks.values()].filter((one) => !isInSection(one))),
    ];
  }

  private sectionChoice({ heading, elements, selector }: Section): Choice {
    const shown = elements.slice(0, 4).flatMap((one) => visibleLines(one).slice(0, 5));
    return {
      selector,
      preview: clip(shown.join(' · '), PREVIEW_CHARS),
      kind: 'section',
      heading: titleOf(heading),
    };
  }

  signature(selector: string): ElementSignature | undefined {
    return signatureOf(this.index, this.elementsOf(selector));
  }

  /** A new selector for what `selector` used to match or, if uncertain, candidates for the user. */
  repair(
    selector: string,
    signature: ElementSignature,
  ): { selector: string } | { choices: Choice[] } {
    const { attribute } = splitSelector(selector);
    const withAttribute = (query: string): string => (attribute ? `${query} @${attribute}` : query);
    const { sure, likely } = relocate(this.index, signature);
    const found = signature.group
      ? this.groupSelector(signature, signature.group)
      : sure && selectorFor(this.tree, sure);
    if (found && this.tree.query(withAttribute(found)).length > 0)
      return { selector: withAttribute(found) };
    return {
      choices: this.choices(likely).map((choice) => ({
        ...choice,
        selector: withAttribute(choice.selector),
      })),
    };
  }

  /** Repairs a list's selector. The new one must match most of the old rows and few others. */
  private groupSelector(
    { tag }: ElementSignature,
    { count, heads }: NonNullable<ElementSignature['group']>,
  ): string | undefined {
    const oldHeads = new Set(heads.filter(Boolean));
    const rows = [...this.index.ranges.keys()].filter((element) => element.name === tag);
    const row = rows.find((one) => oldHeads.has(headsOf(this.index, [one]).join()));
    const parent = row && parentOf(row);
    if (!row || !parent) return undefined;
    const within = selectorFor(this.tree, parent);
    const byParent = within && `${within}${within.startsWith('/') ? '/' : ' > '}${tagOf(row)}`;

    return [...simpleSelectorsOf(row), byParent, tagOf(row)].find((candidate) => {
      const matches = candidate ? this.elementsOf(candidate) : [];
      const now = new Set(headsOf(this.index, matches));
      const kept = [...oldHeads].filter((head) => now.has(head)).length;
      return (
        kept >= Math.max(2, 0.6 * oldHeads.size) &&
        Math.abs(matches.length - count) <= Math.max(1, 0.3 * count)
      );
    });
  }

  private elementsOf(selector: string): Element[] {
    return this.tree
      .query(splitSelector(selector).query)
      .filter((match) => typeof match !== 'string');
  }

  private choices(elements: Element[]): Choice[] {
    return elements.flatMap((element) => {
      const selector = selectorFor(this.tree, element);
      const lines = visibleLines(element);
      const shown = lines.length > 0 ? lines : attributeLines(element, this.tree, new Set());
      return selector
        ? [{ selector, preview: clip(shown.slice(0, 20).join(' · '), PREVIEW_CHARS) }]
        : [];
    });
  }
}
