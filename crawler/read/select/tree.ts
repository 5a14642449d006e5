import type { Cheerio } from 'cheerio';
import { load } from 'cheerio/slim';
import { isTag, type Document, type Element } from 'domhandler';
import nthCheck from 'nth-check';
import { failed, FailureError, type Failed } from '../../../common/domain/reading/failure.js';
import type { Selection } from '../../../common/domain/reading/request.js';
import { sectionIn } from '../../../common/domain/reading/section-selector.js';
import { splitSelector } from '../../../common/domain/reading/selector.js';
import { evaluateXPath } from '../../../common/domain/reading/xpath.js';
import { tidyLine } from '../../../common/domain/text.js';
import { absolute } from '../source.js';
import { DomView, viewOf } from './dom-view.js';
import { asBlocks, sectionFrom } from './section.js';

/** An element, or the value of an attribute or a text node. */
export type Match = Element | string;

const LINK_ATTRIBUTES = /^(href|src|action|poster|data|cite|data-src)$/i;

export function hasAncestorIn(elements: Set<unknown>, { parent }: Element): boolean {
  for (let above = parent; above; above = above.parent) if (elements.has(above)) return true;
  return false;
}

/** A parsed document that can be queried with CSS and XPath. */
export class Tree {
  private loaded?: Cheerio<Document>;
  private view?: DomView;

  constructor(
    readonly document: Document,
    private readonly options: { base: string; isXml?: boolean },
  ) {}

  get root(): Cheerio<Document> {
    // Without a doctype, browsers match ids and classes in any letter case.
    const quirksMode = this.document['x-mode'] === 'quirks';
    const options = { xml: this.options.isXml, quirksMode, pseudos: POSITION_PSEUDOS };
    return (this.loaded ??= load(this.document, options).root());
  }

  /** An attribute's value as it is shown: tidy, and absolute if it is a link. */
  value(name: string, written: string): string {
    return tidyLine(LINK_ATTRIBUTES.test(name) ? absolute(written, this.options.base) : written);
  }

  /** All that a selector matches, in the document's order. Values inside `excluded` are left out. */
  query(selector: string, excluded = new Set<Element>()): Match[] {
    const { language, query, attribute } = splitSelector(selector);
    const isKept = (element?: Element): boolean =>
      !element ||
      excluded.size === 0 ||
      !(excluded.has(element) || hasAncestorIn(excluded, element));
    if (language === 'jsonpath') return [];
    const section = sectionIn(query);
    if (section)
      return this.xpath(section.start, () => true)
        .flatMap((start) =>
          typeof start === 'string' ? [] : asBlocks(sectionFrom(start, section.level)),
        )
        .filter(isKept);
    if (language === 'xpath') return this.xpath(query, isKept);

    const elements = this.root.find(query).get().filter(isKept);
    if (attribute === undefined) return elements;
    return elements.flatMap(({ attribs }) => {
      const name = [attribute, attribute.toLowerCase()].find((key) => Object.hasOwn(attribs, key));
      return name === undefined ? [] : [this.value(name, attribs[name] ?? '')];
    });
  }

  /** A selection's outermost matches, and the elements that it excludes. */
  pick({
    selector,
    exclude = [],
  }: Selection): { matches: Match[]; excluded: Set<Element> } | Failed {
    const excluded = new Set(
      exclude.flatMap((one) => this.query(one)).filter((match) => typeof match !== 'string'),
    );
    if (selector === null) return { matches: this.document.children.filter(isTag), excluded };
    if (splitSelector(selector).language === 'jsonpath')
      return failed('wrong-selector-kind', { detail: 'html' });

    const all = this.query(selector, excluded);
    const isAllExcluded = all.length === 0 && excluded.size > 0 && this.query(selector).length > 0;
    // An element that lacks the attribute is still there, and "no attribute" is a value.
    if (all.length === 0 && this.attributeOwners(selector, excluded).length > 0)
      return { matches: [`(no ${/@([\w:.-]+)$/.exec(selector)?.[0] ?? ''})`], excluded };
    if (all.length === 0 && !isAllExcluded) return failed('no-match', { detail: selector });
    const matched = new Set(all);
    const matches = all.filter(
      (match) => typeof match === 'string' || !hasAncestorIn(matched, match),
    );
    return { matches, excluded };
  }

  /** For `#book @disabled` or `//button/@disabled`, the elements whose attribute is asked for. */
  attributeOwners(selector: string, excluded: Set<Element>): Element[] {
    const { language, query, attribute } = splitSelector(selector);
    const owners =
      language === 'xpath' ? /^([^|]*[^/])\/@[\w:.-]+$/.exec(query)?.[1] : attribute && query;
    return owners ? this.query(owners, excluded).filter((match) => typeof match !== 'string') : [];
  }

  private xpath(query: string, isKept: (element?: Element) => boolean): Match[] {
    let found: unknown[] | string;
    const view = (this.view ??= viewOf(this.document));
    try {
      found = evaluateXPath(query, view);
    } catch {
      throw new FailureError('bad-selector', { detail: query });
    }
    if (typeof found === 'string') return [tidyLine(found)];
    return found
      .filter((node) => node instanceof DomView)
      .filter((node) => isKept(node.element ?? node.parentNode?.element))
      .sort((a, b) => a.order - b.order)
      .flatMap((node): Match[] => {
        if (node === view) return this.document.children.filter(isTag);
        return [
          node.element ?? this.value(node.isAttribute ? node.nodeName : '', node.nodeValue ?? ''),
        ];
      });
  }
}

/** An element's zero-based index among all siblings and among those with its tag, from each end. */
interface Position {
  child: number;
  lastChild: number;
  type: number;
  lastType: number;
}

const positions = new WeakMap<Element, Position>();

function positionOf(element: Element): Position | undefined {
  const cached = positions.get(element);
  if (cached) return cached;
  const siblings = element.parent?.children.filter(isTag) ?? [element];
  const [totals, seen] = [new Map<string, number>(), new Map<string, number>()];
  for (const { name } of siblings) totals.set(name, (totals.get(name) ?? 0) + 1);
  siblings.forEach((sibling, child) => {
    const type = seen.get(sibling.name) ?? 0;
    seen.set(sibling.name, type + 1);
    const lastType = (totals.get(sibling.name) ?? 0) - type - 1;
    positions.set(sibling, { child, lastChild: siblings.length - child - 1, type, lastType });
  });
  return positions.get(element);
}

function nth(field: keyof Position): (element: Element, formula?: string | null) => boolean {
  return (element, formula) => nthCheck(formula ?? '')(positionOf(element)?.[field] ?? -1);
}

/**
 * Replaces the CSS engine's versions, which recount siblings for each element and so are quadratic.
 */
const POSITION_PSEUDOS = {
  'nth-child': nth('child'),
  'nth-last-child': nth('lastChild'),
  'nth-of-type': nth('type'),
  'nth-last-of-type': nth('lastType'),
};
