import { splitSelector } from '../../../common/domain/reading/selector.js';

/**
 * Pagebell recognises XPath by a leading `/` or `(`. Adding parentheses does not change the
 * meaning.
 */
export const asXPath = (path: string): string => (/^[/(]/.test(path) ? path : `(${path})`);

const JQ_STEP = /\.([a-z_]\w*)\??|\.("[^"\\]*")\??|\.?\[(-?\d+|"[^"\\]*"|)\]\??|\s*\|\s*(?=\.)/giy;

/** Undefined unless the query is a plain path, such as `.plans[] | .price`. */
export function jqAsJsonPath(query: string): string | undefined {
  if (query === '.') return '$';
  const steps = [...query.matchAll(JQ_STEP)];
  if (!query.startsWith('.') || steps.map(([step]) => step).join('') !== query) return undefined;
  const path = steps.map(([, name, quoted, index = quoted]) => {
    if (name) return `.${name}`;
    return index === undefined ? '' : `[${index || '*'}]`;
  });
  return `$${path.join('')}`;
}

/**
 * Combines selectors into one. Returns undefined if any is undefined or they cannot be combined.
 * The whole page is then watched, because keeping only some selectors would miss changes.
 */
export function unionOf(selectors: (string | undefined)[]): string | undefined {
  const all = [...new Set(selectors)];
  if (!all.every((selector) => selector !== undefined)) return undefined;
  if (all.length <= 1) return all[0];
  const languages = new Set(all.map((selector) => splitSelector(selector).language));
  if (languages.size > 1 || languages.has('jsonpath')) return undefined;
  return all.join(languages.has('css') ? ', ' : ' | ');
}
