import { JSONPathEnvironment, type JSONValue } from 'json-p3';
import { z } from 'zod';
import { LIMITS } from '../../../common/domain/limits.js';
import type { Search } from '../../../common/domain/reading/element-signature.js';
import { failed, FailureError } from '../../../common/domain/reading/failure.js';
import { splitPathLine } from '../../../common/domain/reading/json-line.js';
import { succeeded, type Result } from '../../../common/domain/reading/reading.js';
import type { Task } from '../../../common/domain/reading/request.js';
import { selectorProblem } from '../../../common/domain/reading/selector-problem.js';
import { splitSelector } from '../../../common/domain/reading/selector.js';
import { clip, fold, tidyLines } from '../../../common/domain/text.js';
import { MAX_CHOICES } from '../locate/search.js';
import type { Reader } from '../source.js';
import { isPlainString, jsonOf, printScalar } from './parse.js';

/** RFC 9535: a filter is parsed and interpreted, and never run as code. */
const paths = new JSONPathEnvironment({ maxRecursionDepth: LIMITS.nestingDepth + 2 });
const jsonValue = z.custom<JSONValue>((value) => value !== undefined);

const LINE_BREAKING = /[\p{Cc}\u2028\u2029]/gu;

function childPath(path: string, key: string | number): string {
  if (typeof key === 'number') return `${path}[${key}]`;
  if (!/^[\p{L}_@$][\p{L}\p{N}_@$-]*$/u.test(key)) return `${path}[${JSON.stringify(key)}]`;
  return path ? `${path}.${key}` : key;
}

/** Writes a line per value, `plans[2].price: 10`, with the keys of each object in one fixed order. */
class Flattener {
  readonly lines: string[] = [];
  private size = 0;

  constructor(private readonly excluded: Set<string>) {}

  write(value: unknown, path: string): void {
    if (this.excluded.has(path)) return;
    if (typeof value !== 'object' || value === null) return this.line(path, printScalar(value));
    const entries: [string | number, unknown][] = Array.isArray(value)
      ? [...value.entries()]
      : Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
    if (entries.length === 0) this.line(path, JSON.stringify(value));
    for (const [key, child] of entries) this.write(child, childPath(path, key));
  }

  private line(path: string, value: string): void {
    const line = path ? `${path}: ${value}` : value;
    // Every line repeats its path, so the text can be far longer than the page.
    if ((this.size += line.length) > LIMITS.textBytes) throw new FailureError('text-too-long');
    this.lines.push(line.replace(LINE_BREAKING, ' '));
  }
}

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
  return text ? succeeded({ kind: 'json', title: '', text: '', choices }) : failed('no-parts');
}

export function selectJson(root: unknown, { selector, exclude = [], search }: Task): Result {
  if (search) return searchJson(root, search);
  const isPath = (query: string): boolean => splitSelector(query).language === 'jsonpath';
  if (selector !== null && !isPath(selector))
    return failed('wrong-selector-kind', { detail: 'json' });
  const find = (query: string) =>
    paths.query(query, jsonValue.parse(root)).nodes.map(({ value, location }) => {
      return { value, path: location.reduce<string>(childPath, '') };
    });

  const matches = find(selector ?? '$');
  const [first] = matches;
  if (!first) return failed('no-match', { detail: selector ?? '' });
  const isOneValue = paths.compile(selector ?? '$').singularQuery();
  if (isOneValue && (typeof first.value !== 'object' || first.value === null)) {
    const text = isPlainString(first.value)
      ? tidyLines(first.value).join('\n')
      : printScalar(first.value);
    return succeeded({ kind: 'json', title: '', text });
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
  for (const { value, path } of matches) flattener.write(value, path);
  return succeeded({ kind: 'json', title: '', text: flattener.lines.join('\n') });
}

export const readJson: Reader = (source) => {
  const json = jsonOf(source);
  if (json) return (selection) => selectJson(json.value, selection);
  // Near-JSON (JSON Lines, a trailing comma) is read as text, unless it is truncated.
  const text = source.type.endsWith('json') ? source.text.trim() : '';
  const closing = { '{': '}', '[': ']' }[text.charAt(0)];
  if (closing && !text.endsWith(closing)) throw new FailureError('cut-off');
  return undefined;
};
