import { splitSelector } from '../../../common/domain/reading/selector.js';

/** We tell XPath by its first character, and brackets change no expression. */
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
 * One selector for all that several match. Undefined if one of them is, or if no one selector can
 * say it: the whole page is then watched, since to keep only some would miss changes.
 */
export function unionOf(selectors: (string | undefined)[]): string | undefined {
  const all = [...new Set(selectors)];
  if (!all.every((selector) => selector !== undefined)) return undefined;
  if (all.length <= 1) return all[0];
  const languages = new Set(all.map((selector) => splitSelector(selector).language));
  if (languages.size > 1 || languages.has('jsonpath')) return undefined;
  return all.join(languages.has('css') ? ', ' : ' | ');
}
