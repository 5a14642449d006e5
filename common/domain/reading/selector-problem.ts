import { load } from 'cheerio/slim';
import { compile } from 'json-p3';
import { LIMITS } from '../limits.js';
import { splitSelector, type Selector } from './selector.js';
import { checkXPath } from './xpath.js';

type SelectorProblem = 'too-long' | 'invalid';

/** Each throws if the query could never work. */
const CHECKS: Record<Selector['language'], (query: string) => unknown> = {
  css(query) {
    // The engine accepts these, but then matches nothing or too much.
    if (/^\s*$|^\s*[/(<]|[>+~]\s*$/.test(query)) throw new Error('Not a whole selector');
    return load('<p></p>').root().find(query);
  },
  xpath: checkXPath,
  jsonpath: compile,
};

/** Says why a selector could never match, whatever the page. */
export function selectorProblem(selector: string): SelectorProblem | undefined {
  if (selector.length > LIMITS.selectorChars) return 'too-long';
  const { language, query } = splitSelector(selector);
  try {
    CHECKS[language](query);
    return undefined;
  } catch {
    return 'invalid';
  }
}
