import { isTag, type Element } from 'domhandler';
import { findOne } from 'domutils';
import { isMain, rawText } from '../html/elements.js';
import * as hints from './hints.js';
import { namesOf } from './hints.js';
import { linkShare, measure, nonLinkChars, type TextStats } from './measure.js';

/**
 * Content is whatever remains once boilerplate is removed. Choosing a single best region would lose
 * parts of listings, tables and status pages. Anything in doubt is kept.
 */

const ROLES = /^(navigation|search|menu|menubar|dialog|tooltip|timer)$/;
const isEmailField = ({ name, attribs }: Element): boolean =>
  name === 'input' && /mail/i.test(`${attribs.type ?? ''} ${attribs.name ?? ''}`);

/** A box directly under the title is content, even if its class is "trending". */
const isTitle = (stats?: TextStats): boolean =>
  stats !== undefined && stats.hasTitle && stats.chars < 150;

class BoilerplateFinder {
  readonly boilerplate = new Set<Element>();
  private isBeforeTitle: boolean;

  constructor(private readonly page: TextStats) {
    hints.clearNameCaches();
    this.isBeforeTitle = page.hasTitle;
    this.visit(page, false);
    markOutsideMain(page, this.boilerplate);
  }

  /**
   * `isInside` means within an article or the main region, where headers and asides are content.
   */
  private visit({ shown }: TextStats, isInside: boolean): void {
    for (let index = 0, before, child; (child = shown[index]); index++, before = child) {
      const { element } = child;
      if (this.boilerplate.has(element)) continue;
      if (this.isBoilerplate(child, before, isInside)) {
        this.boilerplate.add(element);
      } else if (!this.markTeasers(child, shown, index)) {
        if (element.name === 'h1' && child.hasTitle) this.isBeforeTitle = false;
        this.visit(child, isInside || isMain(element) || element.name === 'article');
      }
    }
  }

  private isBoilerplate(
    stats: TextStats,
    before: TextStats | undefined,
    isInside: boolean,
  ): boolean {
    const { element } = stats;
    const { isBeforeTitle } = this;
    const { name, attribs } = element;
    if (stats.hasMain) return false;
    const isBulk = nonLinkChars(stats) > 0.5 * nonLinkChars(this.page) && nonLinkChars(stats) > 600;
    const names = hints.hintsOf(element);
    if (hints.CONSENT.test(names) && !isInside && this.isConsentBanner(stats, names)) return true;
    if (stats.hasTitle || isBulk) return false;

    const links = linkShare(stats);
    if (name === 'nav' || ROLES.test(attribs.role ?? '') || hints.ALWAYS.test(names)) return true;
    if (
      !isInside &&
      (name === 'footer' || attribs.role === 'contentinfo') &&
      !this.isInSection(element)
    )
      return true;
    if (hints.SIGN_UP.test(names) && stats.chars < 600 && findOne(isEmailField, element.children))
      return true;
    if (hints.FRAME.test(names) && !(isInside && /footer/.test(names))) return true;
    if (name === 'aside' || attribs.role === 'complementary')
      return links > (isInside ? 0.5 : 0.25) && stats.links > 1;

    // Teasers that make up most of the page are its content.
    const isMinor = stats.chars < 0.5 * this.page.chars;

    if (
      hints.TEASERS.test(names) &&
      stats.links > 0 &&
      isMinor &&
      (links > 0.25 || stats.links > 2) &&
      !isTitle(before)
    )
      return true;
    if (hints.PROMOTION.test(names) && !isInside && isBeforeTitle) return true;
    const isFrame = name === 'header' || attribs.role === 'banner';
    if ((isFrame && !isInside && !this.isInSection(element)) || hints.LINKED.test(names)) {
      const isOutlying = isBeforeTitle || !isInside;
      if (links > (isOutlying ? 0.6 : 0.8) && stats.links > 2 && (isMinor || isBeforeTitle))
        return true;
    }
    return this.isUnnamedMenu(stats);
  }

  private isInSection({ parent }: Element): boolean {
    return (
      parent !== null && isTag(parent) && /^(section|blockquote|li|figure|td)$/.test(parent.name)
    );
  }

  /**
   * A cookie policy page uses the same class names, so a banner also needs a name such as "popup",
   * or to be short with a link or button.
   */
  private isConsentBanner(stats: TextStats, names: string): boolean {
    const isNamedBanner = / (banner|bar|notice|popup|modal|dialog|overlay|sdk|consent) /.test(
      names,
    );
    const isMost = stats.chars > 0.7 * this.page.chars && stats.chars > 1500;
    const asks = stats.links > 0 && stats.chars < 1000;
    return (
      !stats.hasTitle &&
      !isMost &&
      (isNamedBanner || asks) &&
      hints.CONSENT_WORDS.test(rawText(stats.element))
    );
  }

  /**
   * Detects a menu with no helpful class name: short links above the title, or links beside a
   * copyright notice.
   */
  private isUnnamedMenu(stats: TextStats): boolean {
    if (stats.links < 4 || linkShare(stats) < 0.6) return false;
    if (this.isBeforeTitle) return linkShare(stats) > 0.8 && stats.linkChars / stats.links < 25;
    return (
      stats.chars < 0.3 * this.page.chars &&
      hints.SMALL_PRINT.test(rawText(stats.element).slice(-400))
    );
  }

  /** Marks a heading such as "Related articles", and the links after it, as boilerplate. */
  private markTeasers(stats: TextStats, siblings: TextStats[], index: number): boolean {
    const heading = stats.element;
    if (
      stats.chars > 50 ||
      stats.links > 0 ||
      stats.hasTitle ||
      !hints.TEASER_HEADING.test(rawText(heading).trim())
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
export const boilerplateOf = (body: Element): Set<Element> =>
  new BoilerplateFinder(measure(body)).boilerplate;

/** Outside the main region, a text this long is more likely a notice than a label. */
const NOTICE_CHARS = 200;

function mainIn(stats: TextStats): TextStats | undefined {
  if (isMain(stats.element) && stats.chars > 0) return stats;
  for (const inner of stats.shown) {
    const main = inner.hasMain ? mainIn(inner) : undefined;
    if (main) return main;
  }
  return undefined;
}

function keptChars(stats: TextStats, boilerplate: Set<Element>): number {
  if (boilerplate.has(stats.element)) return 0;
  let words = nonLinkChars(stats);
  for (const inner of stats.shown) words += keptChars(inner, boilerplate) - nonLinkChars(inner);
  return words;
}

/**
 * Marks everything but the main region, titles and notices as boilerplate. Returns true if the
 * whole element was marked.
 */
function markOutside(stats: TextStats, boilerplate: Set<Element>): boolean {
  const { element } = stats;
  if (boilerplate.has(element)) return true;
  const isAlert =
    /^(alert|status)$/.test(element.attribs.role ?? '') ||
    / (alert|notice|incident|status|warning|hero) /.test(namesOf(element));
  const isNotice = element.name === 'p' && nonLinkChars(stats) > NOTICE_CHARS;
  if (isMain(element) || isAlert || isNotice || (stats.hasTitle && !stats.hasMain)) return false;
  let isAllMarked = !stats.hasMain;
  for (const inner of stats.shown) if (!markOutside(inner, boilerplate)) isAllMarked = false;
  if (isAllMarked) boilerplate.add(element);
  return isAllMarked;
}

/**
 * If the page has a main region that holds most of its content, marks what is outside it as
 * boilerplate, except titles and notices.
 */
function markOutsideMain(body: TextStats, boilerplate: Set<Element>): void {
  const main = mainIn(body);
  if (!main) return;
  const inside = keptChars(main, boilerplate);
  if (inside + main.linkChars / 2 >= keptChars(body, boilerplate) - inside)
    markOutside(body, boilerplate);
}
