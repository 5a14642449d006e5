import { load } from 'cheerio/slim';
import { LIMITS } from '../limits.js';

export type SelectorProblem = 'too-long' | 'invalid';

/** Says why a selector could never match, whatever the page. */
export function selectorProblem(selector: string): SelectorProblem | undefined {
  if (selector.length > LIMITS.selectorChars) return 'too-long';
  // The engine takes these without complaint, and then matches nothing or too much.
  if (/^\s*$|^\s*[/(<]|[>+~]\s*$/.test(selector)) return 'invalid';
  try {
    load('<p></p>').root().find(selector);
    return undefined;
  } catch {
    return 'invalid';
  }
}
