import type { Element } from 'domhandler';
import type {
  Choice,
  ElementSignature,
  Search,
} from '../../../common/domain/reading/element-signature.js';
import { splitSelector } from '../../../common/domain/reading/selector.js';
import { clip } from '../../../common/domain/text.js';
import { attributeLines } from '../html/attribute-lines.js';
import { visibleLines } from '../html/visible-text.js';
import type { Tree } from '../select/tree.js';
import { relocate } from './relocate.js';
import { blocksShowing, mainBlocks, narrower, wider } from './search.js';
import { selectorFor } from './selector-for.js';
import { headsOf, signatureOf } from './signature.js';
import { simpleSelectorsOf, tagOf } from './simple-selectors.js';
import { parentOf, TextIndex } from './text-index.js';

const PREVIEW_CHARS = 120;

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
        return this.choices(current ? wider(index, current) : []);
      case 'narrower':
        if (current) return this.choices(narrower(index, current, search.text));
        return this.choices(mainBlocks(index, boilerplate));
      case 'parts':
        return this.choices(mainBlocks(index, boilerplate));
    }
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
