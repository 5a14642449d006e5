import { JSONPathEnvironment, type JSONValue } from 'json-p3';
import { z } from 'zod';
import { LIMITS } from '../../../common/domain/limits.js';
import type { Search } from '../../../common/domain/reading/element-signature.js';
import { failed, FailureError } from '../../../common/domain/reading/failure.js';
import { splitPathLine } from '../../../common/domain/reading/json-line.js';
import { succeeded, type Reading, type Result } from '../../../common/domain/reading/reading.js';
import type { Task } from '../../../common/domain/reading/request.js';
import { selectorProblem } from '../../../common/domain/reading/selector-problem.js';
import { splitSelector } from '../../../common/domain/reading/selector.js';
import { clip, fold, tidyLines } from '../../../common/domain/text.js';
import { MAX_CHOICES } from '../locate/search.js';
import type { Reader } from '../source.js';
import { childPath, Flattener, treeOf } from './flatten.js';
import { itemsIn } from './items.js';
import { nextPageIn } from './next-page.js';
import { isPlainString, jsonOf, printScalar } from './parse.js';

/** RFC 9535: a filter is parsed and interpreted, and never run as code. */
const paths = new JSONPathEnvironment({ maxRecursionDepth: LIMITS.nestingDepth + 2 });
const jsonValue = z.custom<JSONValue>((value) => value !== undefined);

const withoutItems = (text: string): Reading => ({
  kind: 'json',
  title: '',
  text,
  list: { items: [] },
});

/** Finds the values that contain the text, and offers their paths as selectors. */
function searchJson(root: unknown, { text = '' }: Search): Result {
  const flattener = new Flattener(new Set());
  flattener.write(root, '');
  const choices = flattener.lines
    .filter((line) => text !== '' && fold(line).includes(fold(text)))
    .slice(0, MAX_CHOICES)
    .map((line) => {
      const path = splitPathLine(line)[0];
      return {
        selector: `$${path.startsWith('[') || !path ? '' : '.'}${path}`,
        preview: clip(line, 120),
      };
    })
    .filter(({ selector }) => !selectorProblem(selector));
  return text ? succeeded({ ...withoutItems(''), choices }) : failed('no-parts');
}

/** `base` is the document's address. Without it, only absolute links are found. */
export function selectJson(
  root: unknown,
  { selector, exclude = [], search }: Task,
  base?: string,
): Result {
  if (search) return searchJson(root, search);
  const isPath = (query: string): boolean => splitSelector(query).language === 'jsonpath';
  if (selector !== null && !isPath(selector))
    return failed('wrong-selector-kind', { detail: 'json' });
  const find = (query: string) =>
    paths.query(query, jsonValue.parse(root)).nodes.map(({ value, location }) => {
      return { value, location, path: location.reduce<string>(childPath, '') };
    });

  const matches = find(selector ?? '$');
  const [first] = matches;
  if (!first) return failed('no-match', { detail: selector ?? '' });
  const isOneValue = paths.compile(selector ?? '$').singularQuery();
  if (isOneValue && (typeof first.value !== 'object' || first.value === null)) {
    const text = isPlainString(first.value)
      ? tidyLines(first.value).join('\n')
      : printScalar(first.value);
    return succeeded(withoutItems(text));
  }

  const flattener = new Flattener(
    new Set(
      exclude
        .filter(isPath)
        .flatMap(find)
        .map(({ path }) => path),
    ),
  );
  // Wildcards return keys in the page's order. Sort them so that reordering is not a change.
  const byPath = new Intl.Collator('en', { numeric: true });
  matches.sort((a, b) => byPath.compare(a.path, b.path));
  const written = matches.flatMap(({ value, location, path }) => {
    const node = flattener.write(value, path);
    return node ? [{ location, node }] : [];
  });
  // `$.jobs[0]` watches a place in the array, so only what is inside it can be a list.
  const tree = isOneValue ? written[0]?.node : treeOf(written);
  const items = tree ? itemsIn(tree, flattener.lines, base) : [];
  const next = base && nextPageIn(root, base);
  return succeeded({
    kind: 'json',
    title: '',
    text: flattener.lines.join('\n'),
    list: next ? { items, next } : { items },
  });
}

export const readJson: Reader = (source) => {
  const json = jsonOf(source);
  if (json) return (selection) => selectJson(json.value, selection, source.page.url);
  // Near-JSON (JSON Lines, a trailing comma) is read as text, unless it is truncated.
  const text = source.type.endsWith('json') ? source.text.trim() : '';
  const closing = { '{': '}', '[': ']' }[text.charAt(0)];
  if (closing && !text.endsWith(closing)) throw new FailureError('cut-off');
  return undefined;
};
