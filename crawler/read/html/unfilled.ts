import type { Element } from 'domhandler';
import { findOne } from 'domutils';
import { emptyMounts, hasScripts } from '../../interstitial/detect.js';
import { isLoadingLine } from '../../interstitial/placeholder.js';
import { ancestorsOf, isHidden, isMain } from './elements.js';
import type { HtmlPage } from './html-page.js';
import { visibleLines } from './visible-text.js';

/** Beside more text than this, what is still loading is a widget, such as an article's comments. */
const MAX_OWN_CHARS = 1500;
/** With more than this outside an empty `main`, the page keeps its content elsewhere. */
const MAX_OUTSIDE_CHARS = 3000;

const isMedia = ({ name }: Element): boolean => /^(img|iframe|video|object|embed)$/.test(name);

/**
 * True if the page's main area waits for scripts that have not run. `text` is what was read of its
 * content, and `excluded` is what the user does not care about.
 */
export function isUnfilled(page: HtmlPage, text: string, excluded: Set<Element>): boolean {
  if (page.source.page.isRendered || text.length > MAX_OUTSIDE_CHARS) return false;
  const isWatched = (element: Element): boolean =>
    ![element, ...ancestorsOf(element)].some(
      (one) => isHidden(one) || excluded.has(one) || page.boilerplate.has(one),
    );
  const isBlank = (main: Element): boolean =>
    visibleLines(main).every(isLoadingLine) && !findOne(isMedia, main.children);

  if (text.length <= MAX_OWN_CHARS) {
    if (text.split('\n').some(isLoadingLine) || emptyMounts(page.tree).some(isWatched))
      return hasScripts(page.tree);
  }
  const mains = page.elements.filter(isMain).filter(isWatched);
  return mains.length > 0 && mains.every(isBlank) && hasScripts(page.tree);
}
