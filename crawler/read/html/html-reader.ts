import { load } from 'cheerio/slim';
import { isTag, type Element } from 'domhandler';
import { failed } from '../../../common/check/failure.js';
import type { Result } from '../../../common/check/reading.js';
import type { Selection } from '../../../common/check/request.js';
import { selectorProblem } from '../../../common/check/selector.js';
import { clip, tidyLine } from '../../../common/text.js';
import { parseHtml } from './parse.js';
import { visibleLines } from './visible-text.js';

const TITLE_CHARS = 200;

/** A match inside another match would be read twice. */
function outermost(matches: Element[]): Element[] {
  const all = new Set<unknown>(matches);
  return matches.filter((match) => {
    for (let above = match.parent; above; above = above.parent) if (all.has(above)) return false;
    return true;
  });
}

/** Parses once, and returns a function that reads any selection of the page. */
export function openHtml(html: string): (selection: Selection) => Result {
  const document = parseHtml(html);
  const root = load(document).root();
  const heading = root.find('title').not('svg title').first().text().trim();
  const title = clip(tidyLine(heading || root.find('h1').first().text()), TITLE_CHARS);

  return ({ selector }) => {
    if (selector !== null && selectorProblem(selector)) {
      return failed('bad-selector', { detail: selector });
    }
    const matches = selector === null ? document.children.filter(isTag) : root.find(selector).get();
    if (matches.length === 0) return failed('no-match', { detail: selector ?? '' });
    const text = outermost(matches).flatMap(visibleLines).join('\n');
    return { type: 'reading', reading: { kind: 'html', title, text } };
  };
}
