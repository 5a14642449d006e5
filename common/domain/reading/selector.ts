export interface Selector {
  language: 'css' | 'xpath' | 'jsonpath';
  query: string;
  /** The `href` of `a.report @href`. */
  attribute?: string;
}

export function splitSelector(selector: string): Selector {
  if (selector.startsWith('$')) return { language: 'jsonpath', query: selector };
  if (/^[/(]/.test(selector)) return { language: 'xpath', query: selector };
  const [, query, attribute] = /^([^]*\S)\s+@([\w:.-]+)$/.exec(selector) ?? [];
  return { language: 'css', query: query ?? selector, attribute };
}
