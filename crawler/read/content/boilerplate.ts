/**
 * Boilerplate is menus, footers, cookie banners and boxes of links to elsewhere. Content is whatever
 * remains: choosing a single best region would lose notices, side boxes and parts of listings.
 * Anything in doubt is kept.
 */

import { isTag, type Element } from 'domhandler';
import { findOne } from 'domutils';
import { isBlock, isMain, rawText } from '../html/elements.js';
import * as hints from './hints.js';
import { isControl, linkShare, measure, nonLinkChars, type TextStats } from './measure.js';
import { SideBoxFinder } from './side-boxes.js';
import { LIST_LINKS, SubstanceFinder } from './substance.js';

/** Where an element stands, which decides how much it must show to count as content. */
type Place =
  /** In an article or the main region. */
  | 'main'
  /** In a notice or a calendar that was found in one of the places below. */
  | 'kept'
  /** Not known. */
  | 'page'
  /** In a side box or outside the main region. Lists of links are left out. */
  | 'side'
  /** In the site's header. Statements, notices and data stay. */
  | 'header'
  /** As in the header, but text in a submenu is part of the menu. */
  | 'menu'
  /** Only notices stay. */
  | 'footer';

/** Above this, text is not searched for words such as "cookie", which keeps the search linear. */
const SEARCHED_CHARS = 1500;
/** In a header, a lone link this long is an announcement and not a page's name. */
const ANNOUNCEMENT_CHARS = 30;

const isEmailField = ({ name, attribs }: Element): boolean =>
  name === 'input' && /mail/i.test(`${attribs.type ?? ''} ${attribs.name ?? ''}`);

const isDialog = ({ name, attribs }: Element): boolean =>
  name === 'dialog' || /dialog$/.test(attribs.role ?? '');

const isInSection = ({ parent }: Element): boolean =>
  parent !== null &&
  isTag(parent) &&
  (/^(section|blockquote|li|figure|td|aside|form)$/.test(parent.name) || isDialog(parent));

/** A box directly under the title is content, even if its class is "trending". */
const isTitle = (stats?: TextStats): boolean =>
  stats !== undefined && stats.hasTitle && stats.chars < 150;

function mainIn(stats: TextStats): TextStats | undefined {
  if (isMain(stats.element)) return stats;
  const inner = stats.shown.find(({ hasMain }) => hasMain);
  return inner && mainIn(inner);
}

class BoilerplateFinder {
  readonly boilerplate = new Set<Element>();
  private readonly substance = new SubstanceFinder();
  /** The main region, or the whole page if it has none. */
  private readonly main: TextStats;
  /** False if the main region is too small to be where all the content is. */
  private readonly trustsMain: boolean;
  private isBeforeTitle: boolean;
  private keptListDepth = 0;

  constructor(
    private readonly page: TextStats,
    url: string,
  ) {
    const main = mainIn(page);
    this.main = main ?? page;
    this.trustsMain = main !== undefined && nonLinkChars(main) > 0.3 * nonLinkChars(page);
    this.isBeforeTitle = page.hasTitle;
    this.visit(page, isMain(page.element) ? 'main' : 'page');
    new SideBoxFinder(page, url, this.boilerplate, this.substance).mark();
  }

  private visit(parent: TextStats, outer: Place): void {
    const { shown } = parent;
    for (const [index, child] of shown.entries()) {
      const { element } = child;
      if (this.boilerplate.has(element)) continue;
      const place = this.placeOf(child, parent, outer);
      if (this.isBoilerplate(child, shown[index - 1], place, outer)) {
        this.boilerplate.add(element);
      } else if (!this.markTeasers(child, shown, index)) {
        if (element.name === 'h1' && child.hasTitle) this.isBeforeTitle = false;
        if (isControl(element)) continue;
        // The rows of a listing often repeat its name, and each alone would pass for a small box.
        const isList = child.anchors >= LIST_LINKS && !child.hasTitle && !child.hasMain;
        const isKeptList =
          isList && linkShare(child) > 0.6 && hints.TEASERS.test(hints.hintsOf(element));
        this.keptListDepth += Number(isKeptList);
        this.visit(child, this.placeWithin(child, place));
        this.keptListDepth -= Number(isKeptList);
      }
    }
  }

  /** Whatever its tag or name, this is too much of the page to be left out. */
  private isBulk(stats: TextStats): boolean {
    const chars = nonLinkChars(stats);
    return stats.hasMain || (chars > 0.5 * nonLinkChars(this.page) && chars > 600);
  }

  private placeOf(stats: TextStats, parent: TextStats, outer: Place): Place {
    const { element } = stats;
    const { name, attribs } = element;
    const role = attribs.role ?? '';
    if (isMain(element)) return 'main';
    if (outer === 'footer') return this.substance.of(stats).isNotice ? 'kept' : outer;
    if (stats.hasTitle || this.isBulk(stats))
      return name === 'article' || outer === 'main' ? 'main' : 'page';

    if (name === 'nav' || /^(navigation|search|menu|menubar)$/.test(role)) return 'menu';
    if (outer === 'menu' || outer === 'header') return outer;
    const names = hints.hintsOf(element);
    if (outer !== 'main' && this.isFooter(stats, parent, names)) return 'footer';
    const isHeader = (name === 'header' || role === 'banner') && !isInSection(element);
    const isLinked = stats.anchors >= LIST_LINKS && linkShare(stats) > 0.6;
    const isMinor =
      outer === 'main'
        ? stats.chars < 0.5 * this.main.chars
        : this.isBeforeTitle || stats.chars < 0.5 * this.page.chars;
    if (outer !== 'main' && hints.SITE_HEADER.test(names)) return 'header';
    if (outer !== 'main' && isHeader && isLinked && isMinor) return 'header';
    if (name === 'aside' || role === 'complementary') return 'side';
    // In the main region, `product-list--side-bar` is the list that has a side bar.
    const isSide = outer !== 'main' || (isLinked && !hints.MAIN_LIST.test(names));
    if (hints.SIDEBAR.test(names) && isMinor && isSide) return 'side';
    if (hints.MENU.test(names) && isLinked && isMinor) {
      if (outer !== 'main' || this.isBeforeTitle || linkShare(stats) > 0.8) return 'menu';
    }
    if (outer !== 'main' && this.isUnnamedMenu(stats)) return 'menu';
    if (outer !== 'page') return outer;
    if (this.trustsMain && parent.hasMain) return 'side';
    return name === 'article' ? 'main' : outer;
  }

  /** The parts of a notice or a calendar stay together, whatever box it is in. */
  private placeWithin(stats: TextStats, place: Place): Place {
    if (place === 'main' || place === 'page' || place === 'kept') return place;
    const { isKeptWhole } = this.substance.of(stats);
    return isKeptWhole && place !== 'footer' ? 'kept' : place;
  }

  private isFooter(stats: TextStats, parent: TextStats, names: string): boolean {
    const { element } = stats;
    if (element.attribs.role === 'contentinfo' || hints.SITE_FOOTER.test(names)) return true;
    const isNamed = element.name === 'footer' || (names.includes(' footer ') && stats.anchors > 4);
    // A card or a dialog may have a footer too.
    if (isNamed && (parent.hasMain || parent.chars > 0.5 * this.page.chars))
      return !isInSection(element);
    return (
      (isNamed || (stats.links >= 4 && linkShare(stats) >= 0.6 && !this.isBeforeTitle)) &&
      stats.chars < 0.3 * this.page.chars &&
      hints.SMALL_PRINT.test(lastText(stats))
    );
  }

  /** Short links above the title. */
  private isUnnamedMenu(stats: TextStats): boolean {
    const { anchors, links, linkChars } = stats;
    return this.isBeforeTitle && anchors >= 4 && linkShare(stats) > 0.8 && linkChars / links < 25;
  }

  private isBoilerplate(
    stats: TextStats,
    before: TextStats | undefined,
    place: Place,
    outer: Place,
  ): boolean {
    const { element } = stats;
    if (stats.hasMain || stats.hasTitle) return false;
    const names = hints.hintsOf(element);
    if (outer !== 'main' && this.isConsentBanner(stats, names)) return true;
    if (this.isBulk(stats)) return false;
    // A "job-advertisement" is what a job board is about.
    if (hints.ALWAYS.test(names) && !/ (job|vacancy|stellen|property|classified) /.test(names))
      return true;
    // Among the content, a form named "sign-up" may be the registration that someone waits for.
    const isSignUp = (outer === 'main' ? hints.NEWSLETTER : hints.SIGN_UP).test(names);
    if (isSignUp && stats.chars < 600 && findOne(isEmailField, element.children)) return true;
    if (hints.TEASERS.test(names) && !isTitle(before) && this.isTeaserBox(stats, outer))
      return true;
    if (place === 'main' || place === 'page' || place === 'kept') return false;

    const { hasStatement, hasNotice, hasData } = this.substance.of(stats);
    if (hasNotice) return false;
    if (place === 'footer') return true;
    if (hasData) return false;
    if (place === 'side') return !hasStatement && stats.anchors >= LIST_LINKS;
    if (!hasStatement) return place !== 'header' || !hasAnnouncement(stats);
    return (
      place === 'menu' && stats.links > 1 && (element.name === 'li' || hints.SUBMENU.test(names))
    );
  }

  /** Teasers that make up much of the content are what the page is about. */
  private isTeaserBox(stats: TextStats, outer: Place): boolean {
    const whole = outer === 'main' ? this.main : this.page;
    // A main region of little but links has no article for teasers to stand beside.
    if (outer === 'main' && linkShare(whole) > 0.8) return false;
    return (
      this.keptListDepth === 0 &&
      stats.anchors > 0 &&
      stats.chars < 0.5 * whole.chars &&
      (linkShare(stats) > 0.25 || stats.anchors >= LIST_LINKS) &&
      !this.isMostlyDownloads(stats) &&
      // The "recommended" one among a few plans has a single button, and text of its own.
      !(
        stats.anchors === 1 &&
        outer === 'main' &&
        / recommended /.test(hints.hintsOf(stats.element))
      )
    );
  }

  /** "Related documents" are part of the page, not links to elsewhere. */
  private isMostlyDownloads(stats: TextStats): boolean {
    const { downloads, controls } = this.substance.of(stats);
    return 2 * downloads > controls;
  }

  /**
   * A cookie policy page uses the same class names, so a banner also needs a name such as "popup",
   * or to be short with a link or button.
   */
  private isConsentBanner(stats: TextStats, names: string): boolean {
    const { element, chars, links, anchors } = stats;
    if (!hints.CONSENT.test(names)) {
      const hasButton = links > anchors && chars < SEARCHED_CHARS && linkShare(stats) < 0.5;
      return (
        hasButton &&
        (isDialog(element) || hints.OVERLAY.test(hints.namesOf(element))) &&
        hints.COOKIES.test(rawText(element))
      );
    }
    const isMost = chars > 0.7 * this.page.chars && chars > SEARCHED_CHARS;
    const asks = links > 0 && chars < 1000;
    return (
      !isMost &&
      !this.substance.of(stats).hasAvailability &&
      (asks || isDialog(element) || hints.OVERLAY.test(names)) &&
      hints.CONSENT_WORDS.test(rawText(element))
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
      if (this.isMostlyDownloads(next)) break;
      box.push(next.element);
    }
    if (box.length === 1) return false;
    for (const part of box) this.boilerplate.add(part);
    return true;
  }
}

/** The end of an element's text, found without reading all of it. */
function lastText(stats: TextStats): string {
  const last = stats.shown.at(-1);
  if (stats.chars < SEARCHED_CHARS || !last) return rawText(stats.element).trimEnd().slice(-400);
  return stats.shown
    .slice(-3)
    .map((one) => (one === last || one.chars < SEARCHED_CHARS ? lastText(one) : ''))
    .join(' ');
}

/** A long link with a block to itself, in the header or directly in one of its rows. */
function hasAnnouncement(stats: TextStats): boolean {
  const isAnnouncement = ({ element, links, linkChars }: TextStats): boolean =>
    links === 1 && linkChars >= ANNOUNCEMENT_CHARS && element.name !== 'li';
  return (
    isAnnouncement(stats) || stats.shown.some((one) => isBlock(one.element) && isAnnouncement(one))
  );
}

/** Menus, footers, cookie banners and boxes of links to other pages. */
export const boilerplateOf = (body: Element, url: string): Set<Element> =>
  new BoilerplateFinder(measure(body), url).boilerplate;
