/** A JSONPath selector on an HTML page reads the JSON in its scripts, such as JSON-LD. */

import type { Element } from 'domhandler';
import { textContent } from 'domutils';
import { succeeded, type Result } from '../../../common/domain/reading/reading.js';
import type { Task } from '../../../common/domain/reading/request.js';
import { splitSelector } from '../../../common/domain/reading/selector.js';
import { parseJson } from '../json/parse.js';
import { selectJson } from '../json/reader.js';
import type { HtmlPage } from './html-page.js';

const WRAPPER_START = /^(\/[/*] ?)?(<!\[CDATA\[|<!--)( ?\*\/)?/;
const WRAPPER_END = /(\/[/*] ?)?(\]\]>|-->)( ?\*\/)?$|;$/;

/** Tolerates what sites commonly get wrong: a comment around it, and line breaks in strings. */
function jsonIn(script: Element): { value: unknown } | undefined {
  const text = textContent(script).trim().replace(WRAPPER_START, '').replace(WRAPPER_END, '');
  return /^\s*[[{]/.test(text) ? parseJson(text.replace(/[\t\n\r]/g, ' ')) : undefined;
}

/**
 * Each script is a document of its own, so `$` is its root. Undefined if the selector is not a
 * JSONPath, or the page holds no JSON. For a JSONPath, `detailFor` keeps and hashes every script.
 */
export function selectEmbeddedJson(page: HtmlPage, task: Task): Result | undefined {
  if (task.selector === null || splitSelector(task.selector).language !== 'jsonpath')
    return undefined;
  const results = page.elements
    .flatMap((element) => (element.name === 'script' ? (jsonIn(element) ?? []) : []))
    .map(({ value }) => selectJson(value, task, page.base));
  const readings = results.flatMap((result) => (result.type === 'reading' ? [result.reading] : []));
  const [first, second] = readings;
  if (!first) return results[0];
  if (!second) return succeeded({ ...first, title: page.title });
  const text = readings.flatMap((reading) => reading.text || []).join('\n');
  return succeeded({ kind: 'json', title: page.title, text, list: { items: [] } });
}
