import { isTag, type Document, type Element } from 'domhandler';
import { textContent } from 'domutils';
import { succeeded, type Result } from '../../../common/domain/reading/reading.js';
import type { Selection } from '../../../common/domain/reading/request.js';
import { tidyLine } from '../../../common/domain/text.js';
import { Tree } from '../select/tree.js';
import type { Reader } from '../source.js';
import { parseXml } from './parse.js';

/** Writes a line for each element with text or attributes: `rate currency="USD": 1.08`. */
function write(element: Element, excluded: Set<Element>, lines: string[]): string[] {
  if (excluded.has(element)) return lines;
  const attributes = Object.entries(element.attribs)
    .filter(([name]) => !/^xmlns|^xsi:/.test(name))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]) => ` ${name}="${value}"`)
    .join('');
  const own = tidyLine(textContent(element.children.filter((child) => !isTag(child))));
  if (own || attributes) lines.push(tidyLine(`${element.name}${attributes}${own && `: ${own}`}`));
  for (const child of element.children) if (isTag(child)) write(child, excluded, lines);
  return lines;
}

export function selectXml(document: Document, selection: Selection, url: string): Result {
  const picked = new Tree(document, { base: url, isXml: true }).pick(selection);
  if ('failure' in picked) return picked;
  const lines = picked.matches.flatMap((match) => {
    if (typeof match === 'string') return [match];
    const value = match.children.some(isTag) ? '' : tidyLine(textContent(match));
    return value && selection.selector !== null ? [value] : write(match, picked.excluded, []);
  });
  return succeeded({ kind: 'text', title: '', text: lines.filter(Boolean).join('\n') });
}

/** XML that is neither a feed nor a web page. */
export const readXml: Reader = (source) => {
  const start = source.start.slice(0, 4096);
  const isXml = /^\s*<\?xml/.test(start) || (/[/+]xml$/.test(source.type) && /^\s*</.test(start));
  if (
    !isXml ||
    /<(html|!doctype html|head|body)[\s>]/i.test(start) ||
    source.type.includes('xhtml')
  )
    return undefined;
  const document = parseXml(source.text);
  return (selection) => selectXml(document, selection, source.page.url);
};
