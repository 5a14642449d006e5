import { z } from 'zod';
import type { IgnoreRule } from '../../../../common/domain/noise/ignore-rule.js';
import { splitSelector } from '../../../../common/domain/reading/selector.js';
import { keysSet, recordSchema } from '../fields.js';
import { patternRule } from '../ignore-rules.js';
import { asXPath, jqAsJsonPath } from '../selectors.js';

type Filter = [name: string, options: unknown];

/** The old form is one string: `css:.price,html2text`. */
const chainOf = (text: string): Filter[] =>
  text.split(',').map((step) => {
    const [name = '', ...value] = step.split(':');
    return [name.trim(), value.join(':')];
  });

const stepSchema = z.union([
  z.string().transform((name): Filter[] => [[name, '']]),
  recordSchema.transform((step) => Object.entries(step)),
]);
export const filtersSchema = z
  .union([z.string().transform(chainOf), z.array(stepSchema).transform((steps) => steps.flat())])
  .nullish()
  .transform((filters) => filters ?? []);

/** These turn a page into lines of text, which Pagebell does by itself. */
const IRRELEVANT = new Set([
  ...['', 'html2text', 'strip', 'striplines', 'beautify', 'absolute_links', 'format-json'],
  ...['jsontoyaml', 'format-xml', 'pretty-xml', 'pdf2text', 'pypdf', 'sha1sum', 'sha256sum'],
]);

const withAttribute = (name: string, value: string): string => `[${name}=${JSON.stringify(value)}]`;
const byId = (id: string): string =>
  /^[a-z][\w-]*$/i.test(id) ? `#${id}` : withAttribute('id', id);

/**
 * For each selecting filter: the option that its short form sets, and the conversion to our
 * selector.
 */
const SELECTING_FILTERS = new Map<string, [string, (value: string) => string | undefined]>([
  ['css', ['selector', (css) => css]],
  ['xpath', ['path', asXPath]],
  ['jq', ['query', jqAsJsonPath]],
  ['element-by-id', ['id', byId]],
  ['element-by-class', ['class', (value) => withAttribute('class', value)]],
  ['element-by-style', ['style', (value) => withAttribute('style', value)]],
  ['element-by-tag', ['tag', (tag) => tag]],
]);
const IGNORING_FILTERS = new Map([
  ['grepi', 're'],
  ['delete_lines_containing', 'text'],
]);

/** A second filter selects inside the result of the first. */
function within(outer: string | undefined, inner: string): string | undefined {
  if (!outer) return inner;
  const [language, other] = [outer, inner].map((one) => splitSelector(one).language);
  if (language !== other) return undefined;
  if (language === 'jsonpath') return outer + inner.slice(1);
  if (language === 'xpath') return undefined;
  return [outer, inner].map((css) => (css.includes(',') ? `:is(${css})` : css)).join(' ');
}

interface Filtered {
  selector?: string;
  exclude: string[];
  ignored: IgnoreRule[][];
  lost: string[];
}

const optionsOf = (given: unknown, main: string): Record<string, unknown> =>
  recordSchema.safeParse(given).data ?? { [main]: given };
const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

/** Returns false if the filter cannot be imported. */
function apply(into: Filtered, name: string, given: unknown): boolean {
  const mainOption = IGNORING_FILTERS.get(name);
  if (mainOption) {
    const options = optionsOf(given, mainOption);
    const [re, text] = [textOf(options.re), textOf(options.text)];
    if (re || text) into.ignored.push([text ? { type: 'text', text } : patternRule(re)]);
    return Boolean(re || text);
  }
  const [main, convert] = SELECTING_FILTERS.get(name) ?? [];
  if (!main || !convert) return IRRELEVANT.has(name) && !optionsOf(given, '').password;

  const options = optionsOf(given, main);
  const [picked, ...excludes] = [options[main], ...[options.exclude].flat()]
    .map((value) => textOf(value).trim())
    .map((value) => value && convert(value));
  const selector = picked && within(into.selector, picked);
  if (!selector) return false;
  into.selector = selector;
  into.exclude.push(...excludes.flatMap((one) => (one ? [one] : [])));
  const others = keysSet(options, new Set([main, 'exclude', 'method']));
  into.lost.push(...others.map((option) => `${name}.${option}`));
  return true;
}

export function readFilters(filters: Filter[]): Filtered {
  const filtered: Filtered = { exclude: [], ignored: [], lost: [] };
  for (const [name, given] of filters) {
    // A mistyped step may be a whole command line, so use only its first word as the name.
    const word = name.trim().split(/[\s:]/, 1).join('');
    if (!apply(filtered, word.toLowerCase(), given)) filtered.lost.push(word);
  }
  return filtered;
}
