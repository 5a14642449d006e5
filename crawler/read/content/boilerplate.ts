import { isTag, type Element } from 'domhandler';
import { findOne } from 'domutils';
import { isMain, writtenText } from '../html/elements.js';
import * as hints from './hints.js';
import { leaveOutsideOfMain } from './main-region.js';
import { linkShare, measure, ownWords, type Measure } from './measure.js';

/**
 * Content is what is left when the furniture is taken away. No one best region is chosen, so a
 * listing, a table or a status page keeps all its parts, and whatever is in doubt stays watched.
 */

const ROLES = /^(navigation|search|menu|menubar|dialog|tooltip|timer)$/;
const isEmailField = ({ name, attribs }: Element): boolean =>
  name === 'input' && /mail/i.test(`${attribs.type ?? ''} ${attribs.name ?? ''}`);

/** A box right under the title is the page's subject, even if it is called "trending". */
const isTitle = (size?: Measure): boolean =>
  size !== undefined && size.hasTitle && size.chars < 150;

class Survey {
  readonly boilerplate = new Set<Element>();
  private isBeforeTitle: boolean;

  constructor(private readonly page: Measure) {
    hints.forgetNames();
    this.isBeforeTitle = page.hasTitle;
    this.visit(page, false);
    leaveOutsideOfMain(page, this.boilerplate);
  }

  /** `isInside` an article or the main region, a header or an aside belongs to the content. */
  private visit({ shown }: Measure, isInside: boolean): void {
    for (let index = 0, before, child; (child = shown[index]); index++, before = child) {
      const { element } = child;
      if (this.boilerplate.has(element)) continue;
      if (this.isBoilerplate(child, before, isInside)) {
        this.boilerplate.add(element);
      } else if (!this.takeTeasers(child, shown, index)) {
        if (element.name === 'h1' && child.hasTitle) this.isBeforeTitle = false;
        this.visit(child, isInside || isMain(element) || element.name === 'article');
      }
    }
  }

  private isBoilerplate(size: Measure, before: Measure | undefined, isInside: boolean): boolean {
    const { element } = size;
    const { isBeforeTitle } = this;
    const { name, attribs } = element;
    if (size.hasMain) return false;
    const isBulk = ownWords(size) > 0.5 * ownWords(this.page) && ownWords(size) > 600;
    const names = hints.hintsOf(element);
    if (hints.CONSENT.test(names) && !isInside && this.isConsentBanner(size, names)) return true;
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
      !isTitle(before)
    )
      return true;
    if (hints.PROMOTION.test(names) && !isInside && isBeforeTitle) return true;
    const isFrame = name === 'header' || attribs.role === 'banner';
    if ((isFrame && !isInside && !this.isInSection(element)) || hints.LINKED.test(names)) {
      const isOutlying = isBeforeTitle || !isInside;
      if (links > (isOutlying ? 0.6 : 0.8) && size.links > 2 && (isMinor || isBeforeTitle))
        return true;
    }
    return this.isUnnamedMenu(size);
  }

  private isInSection({ parent }: Element): boolean {
    return (
      parent !== null && isTag(parent) && /^(section|blockquote|li|figure|td)$/.test(parent.name)
    );
  }

  /** A page about cookies has sections with such names, but those have nothing to press. */
  private isConsentBanner(size: Measure, names: string): boolean {
    const isNamedBanner = / (banner|bar|notice|popup|modal|dialog|overlay|sdk|consent) /.test(
      names,
    );
    const isMost = size.chars > 0.7 * this.page.chars && size.chars > 1500;
    const asks = size.links > 0 && size.chars < 1000;
    return (
      !size.hasTitle &&
      !isMost &&
      (isNamedBanner || asks) &&
      hints.CONSENT_WORDS.test(writtenText(size.element))
    );
  }

  /** Short links above the title, or links around the small print. */
  private isUnnamedMenu(size: Measure): boolean {
    if (size.links < 4 || linkShare(size) < 0.6) return false;
    if (this.isBeforeTitle) return linkShare(size) > 0.8 && size.linkChars / size.links < 25;
    return (
      size.chars < 0.3 * this.page.chars &&
      hints.SMALL_PRINT.test(writtenText(size.element).slice(-400))
    );
  }

  /** A heading such as "Related articles" goes with the links that follow it. */
  private takeTeasers(size: Measure, siblings: Measure[], index: number): boolean {
    const heading = size.element;
    if (
      size.chars > 50 ||
      size.links > 0 ||
      size.hasTitle ||
      !hints.TEASER_HEADING.test(writtenText(heading).trim())
    )
      return false;
    const box = [heading];
    for (const next of siblings.slice(index + 1, index + 30)) {
      const { links, chars, hasTitle, hasMain } = next;
      const isTeaser =
        linkShare(next) > 0.5 || (links > 1 && next.element.name !== 'p' && chars / links < 200);
      if (!isTeaser || hasTitle || hasMain || chars > 0.5 * this.page.chars) break;
      box.push(next.element);
    }
    if (box.length === 1) return false;
    for (const part of box) this.boilerplate.add(part);
    return true;
  }
}

/** Menus, footers, cookie banners, promotions and boxes of links to other pages. */
export const boilerplateOf = (body: Element): Set<Element> => new Survey(measure(body)).boilerplate;
