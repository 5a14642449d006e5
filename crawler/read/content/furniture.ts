import { isTag, type Element } from 'domhandler';
import { findOne } from 'domutils';
import { writtenText } from '../html/elements.js';
import * as hints from './hints.js';
import { leaveOutsideOfMain } from './main-region.js';
import { isMain, linkShare, measureAll, NOTHING, ownWords, type Measure } from './measure.js';

/**
 * Content is what is left when the furniture is taken away. No one best region is chosen, so a
 * listing, a table or a status page keeps all its parts, and whatever is in doubt stays watched.
 */

const ROLES = /^(navigation|search|menu|menubar|dialog|tooltip|timer)$/;
const isEmailField = ({ name, attribs }: Element): boolean =>
  name === 'input' && /mail/i.test(`${attribs.type ?? ''} ${attribs.name ?? ''}`);

interface Place {
  /** Inside an article or the main region, where a header or an aside belongs to the content. */
  isInside: boolean;
  isBeforeTitle: boolean;
}

class Survey {
  readonly furniture = new Set<Element>();
  private readonly measures: Map<Element, Measure>;
  private readonly page: Measure;
  private isBeforeTitle: boolean;

  constructor(private readonly body: Element) {
    hints.forgetNames();
    this.measures = measureAll(body);
    this.page = this.measure(body);
    this.isBeforeTitle = this.page.hasTitle;
    this.visit(body, false);
    leaveOutsideOfMain(body, this.measures, this.furniture);
  }

  private measure(element: Element): Measure {
    return this.measures.get(element) ?? NOTHING;
  }

  private shownChildren(parent: Element): Element[] {
    return this.measure(parent).shown;
  }

  private visit(parent: Element, isInside: boolean): void {
    const children = this.shownChildren(parent);
    children.forEach((child, index) => {
      if (this.furniture.has(child)) return;
      if (this.isFurniture(child, { isInside, isBeforeTitle: this.isBeforeTitle })) {
        this.furniture.add(child);
      } else if (!this.takeTeasers(child, children, index)) {
        if (child.name === 'h1' && this.measure(child).hasTitle) this.isBeforeTitle = false;
        this.visit(child, isInside || isMain(child) || child.name === 'article');
      }
    });
  }

  private isFurniture(element: Element, { isInside, isBeforeTitle }: Place): boolean {
    const size = this.measure(element);
    const { name, attribs } = element;
    if (size.hasMain) return false;
    const isBulk = ownWords(size) > 0.5 * ownWords(this.page) && ownWords(size) > 600;
    const names = hints.hintsOf(element);
    if (hints.CONSENT.test(names) && !isInside && this.isConsentBanner(element, names)) return true;
    if (size.hasTitle || isBulk) return false;

    const links = linkShare(size);
    if (name === 'nav' || ROLES.test(attribs.role ?? '') || hints.ALWAYS.test(names)) return true;
    if (
      !isInside &&
      (name === 'footer' || attribs.role === 'contentinfo') &&
      !this.isInSection(element)
    )
      return true;
    if (hints.SIGN_UP.test(names) && size.chars < 600 && findOne(isEmailField, element.children))
      return true;
    if (hints.FRAME.test(names) && !(isInside && /footer/.test(names))) return true;
    if (name === 'aside' || attribs.role === 'complementary')
      return links > (isInside ? 0.5 : 0.25) && size.links > 1;

    // Where these are most of the page, they are what the page is about.
    const isMinor = size.chars < 0.5 * this.page.chars;

    if (
      hints.TEASERS.test(names) &&
      size.links > 0 &&
      isMinor &&
      (links > 0.25 || size.links > 2) &&
      (!this.page.hasTitle || !this.isFirstAfterTitle(element))
    )
      return true;
    if (hints.PROMOTION.test(names) && !isInside && isBeforeTitle) return true;
    const isFrame = name === 'header' || attribs.role === 'banner';
    if ((isFrame && !isInside && !this.isInSection(element)) || hints.LINKED.test(names)) {
      const isOutlying = isBeforeTitle || !isInside;
      if (links > (isOutlying ? 0.6 : 0.8) && size.links > 2 && (isMinor || isBeforeTitle))
        return true;
    }
    return this.isUnnamedMenu(element, size, isBeforeTitle);
  }

  /** A box right under the title is the page's subject, even if it is called "trending". */
  private isFirstAfterTitle(element: Element): boolean {
    const siblings =
      element.parent && isTag(element.parent) ? this.shownChildren(element.parent) : [];
    const before = siblings[siblings.indexOf(element) - 1];
    return (
      before !== undefined && this.measure(before).hasTitle && this.measure(before).chars < 150
    );
  }

  private isInSection({ parent }: Element): boolean {
    return (
      parent !== null && isTag(parent) && /^(section|blockquote|li|figure|td)$/.test(parent.name)
    );
  }

  /** A page about cookies has sections with such names, but those have nothing to press. */
  private isConsentBanner(element: Element, names: string): boolean {
    const size = this.measure(element);
    const isNamedBanner = / (banner|bar|notice|popup|modal|dialog|overlay|sdk|consent) /.test(
      names,
    );
    const isMost = size.chars > 0.7 * this.page.chars && size.chars > 1500;
    const asks = size.links > 0 && size.chars < 1000;
    return (
      !size.hasTitle &&
      !isMost &&
      (isNamedBanner || asks) &&
      hints.CONSENT_WORDS.test(writtenText(element))
    );
  }

  /** Short links above the title, or links around the small print. */
  private isUnnamedMenu(element: Element, size: Measure, isBeforeTitle: boolean): boolean {
    if (size.links < 4 || linkShare(size) < 0.6) return false;
    if (isBeforeTitle) return linkShare(size) > 0.8 && size.linkChars / size.links < 25;
    return (
      size.chars < 0.3 * this.page.chars && hints.SMALL_PRINT.test(writtenText(element).slice(-400))
    );
  }

  /** A heading such as "Related articles" goes with the links that follow it. */
  private takeTeasers(heading: Element, siblings: Element[], index: number): boolean {
    const size = this.measure(heading);
    if (
      size.chars > 50 ||
      size.links > 0 ||
      size.hasTitle ||
      !hints.TEASER_HEADING.test(writtenText(heading).trim())
    )
      return false;
    const box = [heading];
    for (const next of siblings.slice(index + 1, index + 30)) {
      const { links, chars, hasTitle, hasMain } = this.measure(next);
      const isTeaser =
        linkShare(this.measure(next)) > 0.5 ||
        (links > 1 && next.name !== 'p' && chars / links < 200);
      if (!isTeaser || hasTitle || hasMain || chars > 0.5 * this.page.chars) break;
      box.push(next);
    }
    if (box.length === 1) return false;
    for (const part of box) this.furniture.add(part);
    return true;
  }
}

/** Menus, footers, cookie banners, promotions and boxes of links to other pages. */
export const furnitureOf = (body: Element): Set<Element> => new Survey(body).furniture;
